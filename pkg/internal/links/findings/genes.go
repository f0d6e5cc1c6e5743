package findings

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// genes ranks the named genes.
func (d Data) genes(ctx context.Context, names []string, threads int) (genes, error) {
	selected, err := d.Genes.Select(names)
	if err != nil {
		return nil, err
	}
	ranked := make([]variable, len(names))
	err = parallel.For(ctx, len(names), threads, func(_, i int) error {
		ranked[i] = newGene(selected.Columns[i], d.Zeros[names[i]])
		return nil
	})
	if err == nil {
		share(ranked)
	}
	all := make(genes, len(names))
	for i, name := range names {
		all[name] = ranked[i]
	}
	return all, err
}

// withQuantity returns the genes and a column of numbers, in the samples that have both.
func (g genes) withQuantity(column expression.Covariate) (genes, variable) {
	keep, known := mark(len(column.Numbers), column.Has), make(genes, len(g))
	for name, v := range g {
		known[name] = v.where(keep)
	}
	return known, newVariable(lists.Keep(column.Numbers, keep))
}

// genes holds a subset's genes by name.
type genes map[string]variable

func (g genes) link(t Test) link {
	l := link{a: g[t.A], b: g[t.B]}
	for _, name := range t.Given {
		l.given = append(l.given, g[name])
	}
	return l
}

// only returns some of the genes.
func (g genes) only(names []string) genes {
	part := make(genes, len(names))
	for _, name := range names {
		part[name] = g[name]
	}
	return part
}
