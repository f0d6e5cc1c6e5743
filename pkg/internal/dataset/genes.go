package dataset

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Index returns an index of the genes that the matrix holds at present.
func (d *Dataset) Index() *geneid.Index { return geneid.NewIndex(d.Genes, d.Description.Aliases) }

// Find returns the gene that each name means.
func (d *Dataset) Find(names []string) ([]int, error) { return d.find(d.Index(), names) }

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
