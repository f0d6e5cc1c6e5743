package sentences

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// The sentences show the names that they are given. So they get copies of the results in which each gene has its label.

// Labelled returns such a copy of a finding.
func Labelled(f findings.Finding, names *symbols.Table) findings.Finding {
	f.A, f.B, f.Given, f.Context = names.Label(f.A), names.Label(f.B), names.Labels(f.Given), ContextLabel(f.Context, f.Kind, names)
	return f
}

// ContextLabel leaves a column or a programme its name.
func ContextLabel(context string, kind findings.Kind, names *symbols.Table) string {
	if kind != findings.Gene {
		return context
	}
	return names.Label(context)
}

// LabelledTally returns such a copy of a tally.
func LabelledTally(t findings.Tally, names *symbols.Table) findings.Tally {
	t.Context, t.Twin.Gene = ContextLabel(t.Context, t.Kind, names), names.Label(t.Twin.Gene)
	return t
}

// Labelled returns such a copy of the link.
func (l Link) Labelled(names *symbols.Table) Link {
	l.A, l.B, l.Stratum, l.Evidence.Neighbours = names.Label(l.A), names.Label(l.B), labelledBoxes(l.Stratum, names), names.Labels(l.Evidence.Neighbours)
	return l
}

func labelledBoxes(boxes []sggm.Box, names *symbols.Table) []sggm.Box {
	return lists.Map(boxes, func(box sggm.Box) sggm.Box {
		labelled := sggm.Box{}
		for gene, side := range box {
			labelled[names.Label(gene)] = side
		}
		return labelled
	})
}

func labelledRewiring(t rewiring.Table, names *symbols.Table) *rewiring.Table {
	t.Genes, t.Pools, t.Contexts = names.Labels(t.Genes), slices.Clone(t.Pools), slices.Clone(t.Contexts)
	for i, pool := range t.Pools {
		if !pool.IsSubset {
			t.Pools[i].Name = names.Label(pool.Name)
		}
	}
	for i, c := range t.Contexts {
		t.Contexts[i].Name = ContextLabel(c.Name, c.Kind, names)
	}
	return &t
}
