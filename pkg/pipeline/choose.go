package pipeline

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/genesets"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/subsets"
)

const (
	defaultTop        = 1000
	defaultSubsetSize = 30
	oneGraphUpTo      = 100

	// The names of the subsets that no gene set names.
	allGenes   = "all"
	namedGenes = "genes"

	// These reasons can apply to thousands of genes, and call for no warning.
	notInTop  = "not among the most variable genes (--top)"
	notInData = "in a gene set, but not in the data"
)

// chooser picks the genes and subsets of a dataset while it is preprocessed.
type chooser struct {
	*dataset
	unusable map[string]bool
}

// screen leaves out of all subsets the genes that fail the filter at this stage.
func (c *chooser) screen(ctx context.Context, stage string) error {
	reasons, err := expression.Filter{MaxMissing: c.options.MaxMissing, MaxTied: c.options.MaxTied}.Reasons(ctx, c.Matrix, c.threads)
	var names []string
	for g, reason := range reasons {
		if name := c.Genes[g]; reason != "" && !c.unusable[name] {
			c.unusable[name] = true
			c.omit(omission.Gene, name, reason+stage)
			names = append(names, name)
		}
	}
	if len(names) > 0 {
		c.warn("left out %s as constant, nearly constant or too often missing%s (see --max-tied and --max-missing): %s", prose.Count(len(names), "gene"), stage, prose.SomeOf(names))
	}
	return err
}

// usable returns those of the names that passed the filter.
func (c *chooser) usable(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return c.unusable[name] })
}

// keepNamed leaves only these genes, in this order, and returns their places.
func (c *chooser) keepNamed(names []string) map[string]int {
	before := lists.Places(c.Genes)
	genes := make([]int, len(names))
	for i, name := range names {
		genes[i] = before[name]
	}
	c.keepGenes(genes)
	return lists.Places(names)
}

func genesOf(all []subset) (genes []string) {
	for _, s := range all {
		genes = append(genes, s.Genes...)
	}
	return lists.Distinct(genes)
}

// adjustOnly drops all other genes and then adjusts these, some of which may not survive it.
func (c *chooser) adjustOnly(ctx context.Context, names []string) error {
	c.keepNamed(c.usable(names))
	if err := c.adjust(ctx); err != nil || c.slopes == nil {
		return err
	}
	return c.screen(ctx, " once the covariates are regressed out")
}

// fromSets makes a subset of each gene set. With strict, every name must be in the data.
func (c *chooser) fromSets(ctx context.Context, sets []genesets.Set, strict bool) ([]subset, error) {
	index := geneid.NewIndex(c.Genes, c.description.Aliases)
	var all []subset
	var absent, ambiguous []string
	for _, set := range sets {
		names := lists.Distinct(set.Genes)
		match := index.Match(names)
		absent, ambiguous = append(absent, match.Absent...), append(ambiguous, match.Ambiguous...)
		all = append(all, subset{Name: set.Name, Requested: len(names), Found: len(names) - len(match.Absent) - len(match.Ambiguous), Genes: lists.Pick(c.Genes, match.Genes)})
	}
	absent, ambiguous = lists.Distinct(absent), lists.Distinct(ambiguous)
	if strict {
		if err := c.refuseUnmatched(index, absent, ambiguous); err != nil {
			return nil, err
		}
	}
	for _, name := range absent {
		c.omit(omission.Gene, name, notInData)
	}
	for _, name := range ambiguous {
		c.omit(omission.Gene, name, "in a gene set, but could mean any of "+prose.SomeOf(lists.Pick(c.Genes, index.Find(name))))
	}
	if len(ambiguous) > 0 {
		c.warn("left out %s in the gene sets that could each mean several genes: %s", prose.Count(len(ambiguous), "name"), prose.SomeOf(ambiguous))
	}
	examples := prose.SomeOf(c.Genes)
	if err := c.adjustOnly(ctx, genesOf(all)); err != nil {
		return nil, err
	}

	var chosen []subset
	var skipped []string
	var found, requested int
	for _, s := range all {
		found, requested = found+s.Found, requested+s.Requested
		if s.Genes = c.usable(s.Genes); len(s.Genes) >= subsets.MinGenes {
			chosen = append(chosen, s)
			continue
		}
		skipped = append(skipped, s.Name)
		c.omit(omission.GeneSet, s.Name, fmt.Sprintf("%d of its %s found in the data and %d usable; a graph needs %d", s.Found, prose.Count(s.Requested, "gene"), len(s.Genes), subsets.MinGenes))
	}
	switch {
	case len(chosen) == 0 && len(absent) > 0:
		return nil, fault.Inputf("no gene set has %d usable genes in %s, which has %s but not %s: use the same kind of id in both, and check the orientation with inspect",
			subsets.MinGenes, c.uri, examples, prose.SomeOf(absent))
	case len(chosen) == 0:
		return nil, c.tooFewGenes()
	case len(skipped) > 0:
		c.warn("skipped %s with fewer than %d usable genes in the data: %s", prose.Count(len(skipped), "gene set"), subsets.MinGenes, prose.SomeOf(skipped))
	}
	c.log.Info("matched the gene sets", "sets", len(sets), "names", requested, "found", found)
	return chosen, nil
}

// refuseUnmatched is for names that must each be one gene.
func (d *dataset) refuseUnmatched(index *geneid.Index, absent, ambiguous []string) error {
	switch {
	case len(absent) > 0:
		return fault.Inputf("%s has no gene %s (its genes are %s): check the spelling, and the orientation with inspect", d.uri, prose.SomeOf(absent), prose.SomeOf(d.Genes))
	case len(ambiguous) > 0:
		return fault.Inputf("%s: %q could mean any of %s: use one of these names", d.uri, ambiguous[0], prose.SomeOf(lists.Pick(d.Genes, index.Find(ambiguous[0]))))
	}
	return nil
}

func (c *chooser) tooFewGenes() error {
	var reasons []string
	for _, o := range c.leftOut {
		if o.Kind == omission.Gene && c.unusable[o.Name] {
			reasons = append(reasons, fmt.Sprintf("%s (%s)", o.Name, o.Reason))
		}
	}
	if len(reasons) == 0 {
		return fault.Inputf("%s: a graph needs %d genes or more: give more, and check the orientation with inspect", c.uri, subsets.MinGenes)
	}
	return fault.Inputf("%s: fewer than %d usable genes remain without %s: give more, or see --max-tied and --max-missing", c.uri, subsets.MinGenes, prose.SomeOf(reasons))
}

// fromData makes one subset, or co-expression modules, of the most variable genes.
func (c *chooser) fromData(ctx context.Context, o SubsetOptions) ([]subset, error) {
	if o.SubsetSize == Auto {
		if o.SubsetSize = defaultSubsetSize; len(c.usable(c.Genes)) <= oneGraphUpTo {
			o.SubsetSize = 0
		}
	}
	if o.Top == Auto {
		o.Top = defaultTop
	}
	if err := c.adjustOnly(ctx, c.mostVariable(o.Top)); err != nil {
		return nil, err
	}
	c.keepNamed(c.usable(c.Genes))
	if len(c.Genes) < subsets.MinGenes {
		return nil, c.tooFewGenes()
	}
	if o.SubsetSize == 0 || len(c.Genes) <= o.SubsetSize {
		return []subset{{Name: allGenes, Genes: c.Genes}}, nil
	}

	modules, err := subsets.Modules(ctx, c.Matrix, o.SubsetSize, c.threads)
	if err != nil {
		return nil, err
	}
	var all []subset
	for i, name := range lists.Numbered("module-", len(modules)) {
		all = append(all, subset{Name: name, Genes: lists.Pick(c.Genes, modules[i])})
	}
	placed := lists.Places(genesOf(all))
	for _, name := range c.Genes {
		if _, ok := placed[name]; !ok {
			c.omit(omission.Gene, name, "left over when the modules were full (--subset-size)")
		}
	}
	return all, nil
}

// mostVariable returns the top usable genes by variance, or all if top is zero, in the matrix's order.
func (c *chooser) mostVariable(top int) []string {
	usable := c.usable(c.Genes)
	if top == 0 || top >= len(usable) {
		return usable
	}
	variances := make([]float64, len(c.Genes))
	for g, name := range c.Genes {
		if _, variances[g] = c.Moments(g); c.unusable[name] {
			variances[g] = math.Inf(-1)
		}
	}
	order := lists.Descending(variances)
	for _, name := range c.usable(lists.Pick(c.Genes, slices.Sorted(slices.Values(order[top:])))) {
		c.omit(omission.Gene, name, notInTop)
	}
	c.log.Info("kept the most variable genes; --top sets how many", "kept", top, "of", len(usable))
	return lists.Pick(c.Genes, slices.Sorted(slices.Values(order[:top])))
}

// trimmed drops the spaces and empty entries of a list that a person typed.
func trimmed(names []string) (clean []string) {
	for _, name := range names {
		if name = strings.TrimSpace(name); name != "" {
			clean = append(clean, name)
		}
	}
	return clean
}
