package subsets

import (
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// matchedSets are the gene sets in the matrix's own names.
type matchedSets struct {
	sets []Subset
	// absent lists the names that are not in the data, and examples some that are.
	absent   []string
	examples string
}

func (c *Chooser) matchSets() error {
	d := c.data
	index := d.Index().Avoiding(func(g int) bool { return c.unusable[d.Genes[g]] })
	var sets []Subset
	var absent, ambiguous []string
	for _, set := range c.request.Sets {
		names := lists.Distinct(set.Genes)
		match := index.Match(names)
		absent, ambiguous = append(absent, match.Absent...), append(ambiguous, match.Ambiguous...)
		sets = append(sets, Subset{Name: set.Name, Requested: len(names), Found: len(names) - len(match.Absent) - len(match.Ambiguous), Genes: lists.Pick(d.Genes, match.Genes)})
	}
	absent, ambiguous = lists.Distinct(absent), lists.Distinct(ambiguous)
	if c.request.Strict {
		if err := d.RefuseUnmatched(index, absent, ambiguous); err != nil {
			return err
		}
	}
	c.omitAll(absent, remarks.NotInData, "in a gene set, but not in the data")
	for _, name := range ambiguous {
		d.Remarks.Omit(remarks.Gene, name, "in a gene set, but could mean any of "+prose.SomeOf(lists.Pick(d.Genes, index.Find(name))))
	}
	if len(ambiguous) > 0 {
		d.Remarks.Warn("left out %s in the gene sets that could each mean several genes: %s", prose.Count(len(ambiguous), "name"), prose.SomeOf(ambiguous))
	}
	c.matched = matchedSets{sets, absent, prose.SomeOf(d.Genes)}
	return nil
}

// fromSets makes a subset of each gene set that still has enough usable genes.
func (c *Chooser) fromSets() ([]Subset, error) {
	d := c.data
	var chosen []Subset
	var skipped []string
	var found, requested int
	for _, s := range c.matched.sets {
		found, requested = found+s.Found, requested+s.Requested
		s.Genes = c.usable(s.Genes)
		if len(s.Genes) >= MinGenes {
			chosen = append(chosen, s)
			continue
		}
		skipped = append(skipped, s.Name)
		d.Remarks.Omit(remarks.GeneSet, s.Name, fmt.Sprintf("%d of its %s found in the data and %d usable; a graph needs %d", s.Found, prose.Count(s.Requested, "gene"), len(s.Genes), MinGenes))
	}
	switch {
	case len(chosen) == 0 && len(c.matched.absent) > 0:
		return nil, fault.Inputf("no gene set has %d usable genes in %s, which has %s but not %s: use the same kind of id in both, and check the orientation with inspect",
			MinGenes, d.URI, c.matched.examples, prose.SomeOf(c.matched.absent))
	case len(chosen) == 0:
		return nil, c.tooFewGenes()
	case len(skipped) > 0:
		d.Remarks.Warn("skipped %s with fewer than %d usable genes in the data: %s", prose.Count(len(skipped), "gene set"), MinGenes, prose.SomeOf(skipped))
	}
	d.Remarks.Log.Info("matched the gene sets", "sets", len(c.matched.sets), "names", requested, "found", found)
	return chosen, nil
}
