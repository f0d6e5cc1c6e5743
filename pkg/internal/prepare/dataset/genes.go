package dataset

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Index returns an index of the genes that the matrix holds at present.
func (d *Dataset) Index() *geneid.Index { return geneid.NewIndex(d.Genes, d.Description.Aliases) }

// Find returns the gene that each of a model's names means.
func (d *Dataset) Find(names []string) ([]int, error) {
	return d.find(d.avoidingUnusable(d.Index(), names), names)
}

// avoidingUnusable lets a model's names pass over unusable twins. A gene that has
// exactly such a name is the model's gene, whatever its values are here.
func (d *Dataset) avoidingUnusable(index *geneid.Index, names []string) *geneid.Index {
	const fewSamples = 5 // among fewer, any gene may happen to be constant
	isNamed := lists.Among(names)
	return index.Avoiding(func(g int) bool {
		if isNamed(d.Genes[g]) {
			return false
		}
		if len(d.Samples) < fewSamples {
			return !slices.ContainsFunc(d.Gene(g), func(v float64) bool { return v != 0 && !math.IsNaN(v) })
		}
		return !quality.IsUsable(d.Matrix, g)
	})
}

func (d *Dataset) find(index *geneid.Index, names []string) ([]int, error) {
	match := index.Match(names)
	if err := d.RefuseUnmatched(index, match.Absent, match.Ambiguous); err != nil {
		return nil, err
	}
	genes := make([]int, len(names))
	for i, name := range names {
		genes[i] = index.Find(name)[0]
		if len(match.Genes) < len(names) && slices.Contains(genes[:i], genes[i]) {
			return nil, fault.Inputf("%s: the model's %q and %q both mean the gene %q: give each a row of its own", d.URI, names[slices.Index(genes, genes[i])], name, d.Genes[genes[i]])
		}
	}
	return genes, nil
}

// RefuseUnmatched is for names that must each be one gene.
func (d *Dataset) RefuseUnmatched(index *geneid.Index, absent, ambiguous []string) error {
	switch {
	case len(absent) > 0:
		return fault.Inputf("%s has no gene %s (its genes are %s): check the spelling, and the orientation with inspect", d.URI, prose.SomeOf(absent), prose.SomeOf(d.Genes))
	case len(ambiguous) > 0:
		return fault.Inputf("%s: %q could mean any of %s: use one of these names", d.URI, ambiguous[0], prose.SomeOf(lists.Pick(d.Genes, index.Find(ambiguous[0]))))
	}
	return nil
}
