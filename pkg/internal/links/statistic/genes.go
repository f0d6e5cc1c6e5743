package statistic

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Genes holds a subset's genes by name.
type Genes map[string]Variable

// Rank ranks the named genes.
func (d Data) Rank(ctx context.Context, names []string, threads int) (Genes, error) {
	selected, err := d.Genes.Select(names)
	if err != nil {
		return nil, err
	}
	ranked := make([]Variable, len(names))
	err = parallel.For(ctx, len(names), threads, func(_, i int) error {
		ranked[i] = NewGene(selected.Columns[i], d.Zeros[names[i]], d.Subjects)
		return nil
	})
	if err == nil {
		share(ranked)
	}
	all := make(Genes, len(names))
	for i, name := range names {
		all[name] = ranked[i]
	}
	return all, err
}

// Link returns that of a test.
func (g Genes) Link(t findings.Test) Link {
	l := Link{A: g[t.A], B: g[t.B]}
	for _, name := range t.Given {
		l.Given = append(l.Given, g[name])
	}
	return l
}

// Only returns some of the genes.
func (g Genes) Only(names []string) Genes {
	part := make(Genes, len(names))
	for _, name := range names {
		part[name] = g[name]
	}
	return part
}

// WithQuantity returns the genes and a column of numbers, in the samples that have both.
func (g Genes) WithQuantity(column expression.Covariate) (Genes, Variable) {
	keep, known := lists.Marks(len(column.Numbers), column.Has), make(Genes, len(g))
	for name, v := range g {
		known[name] = v.where(keep)
	}
	return known, NewVariable(lists.Keep(column.Numbers, keep))
}
