// Package rewiring tests whether the links of a gene, or of a subset, change with a context on the whole.
//
// In a few hundred samples a single link is too noisy to pass a test, although many links may each change a little. So a gene's links with
// its most correlated partners are pooled. Each gets a z-score from the samples' pulls, given no other gene, and the
// statistic is the sum of their squares. Its distribution by chance follows from giving each sample, or subject, a random sign.
package rewiring

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Options say what is tested besides the cohort's programmes and columns.
type Options struct {
	// Subsets have only genes of the cohort's data.
	Subsets []Subset
	// Each gene of Focus is also tested against each of the Modulators, which have all samples of the cohort. Their zeros are among its own.
	Focus      []string
	Modulators sggm.Data
	// DropoutErrors, unless it is nil, has those of each programme's scores. They are taken out of the genes with the programme.
	DropoutErrors [][]float64
	// Threads changes no result.
	Threads int
}

// Test returns a row for each pool and context. The cohort's data have all samples of the analysis, with their gaps.
func Test(ctx context.Context, c caveats.Cohort, o Options) (*Table, error) {
	genes, err := prepareGenes(ctx, c, o.Threads)
	if err != nil {
		return nil, err
	}
	t := &Table{Genes: c.Data.Genes.Names}
	if t.Pools, err = choosePools(ctx, t.Genes, genes, o.Subsets, o.Threads); err != nil {
		return nil, err
	}
	order := byPartners(t.Pools)
	for i, column := range slices.Concat(c.Data.Programmes, c.Data.Contexts) {
		kind, d := findings.Column, newDesign(column, nil, c.Data.Subjects)
		if i < len(c.Data.Programmes) {
			kind = findings.Programme
		}
		if i < len(o.DropoutErrors) {
			d.terms = append(d.terms, o.DropoutErrors[i])
		}
		own, rows := newTester(c, genes, d, column.Name, kind), make([]Row, len(t.Pools))
		err := parallel.For(ctx, len(rows), o.Threads, func(_, turn int) error {
			pool := order[turn]
			rows[pool] = own.test(t.Pools[pool])
			rows[pool].Pool, rows[pool].Context = pool, i
			return nil
		})
		if err != nil {
			return nil, err
		}
		t.Contexts, t.Rows = append(t.Contexts, own.context), append(t.Rows, rows...)
	}
	if err := t.testModulators(ctx, c, genes, o); err != nil {
		return nil, err
	}
	t.correct()
	return t, nil
}

// testModulators adds the rows of the genes in focus.
func (t *Table) testModulators(ctx context.Context, c caveats.Cohort, genes []gene, o Options) error {
	if len(o.Focus) == 0 {
		return nil
	}
	first := len(t.Contexts)
	for _, name := range o.Modulators.Names {
		t.Contexts = append(t.Contexts, Context{Name: name, Kind: findings.Gene})
	}
	for _, focus := range o.Focus {
		// A tester has room for each of its genes, so it gets only those of the pool.
		place := slices.Index(t.Genes, focus)
		members := append([]int{place}, lists.Map(t.Pools[place].Links, func(ends [2]int32) int { return int(ends[1]) })...)
		own, rows := lists.Pick(genes, members), make([]Row, len(o.Modulators.Names))
		err := parallel.For(ctx, len(rows), o.Threads, func(_, i int) error {
			name, pool := o.Modulators.Names[i], Pool{}
			for partner := 1; partner < len(members); partner++ {
				// The link with the context itself is replaced by one that cannot be measured.
				if pool.Links = append(pool.Links, [2]int32{0, int32(partner)}); t.Genes[members[partner]] == name {
					pool.Links[partner-1][1] = 0
				}
			}
			if name != focus {
				d := newDesign(expression.Covariate{Numbers: o.Modulators.Columns[i]}, c.Data.Zeros[name], c.Data.Subjects)
				rows[i] = newTester(c, own, d, name, findings.Gene).test(pool)
			}
			rows[i].Pool, rows[i].Context = place, first+i
			return nil
		})
		if err != nil {
			return err
		}
		t.Rows = append(t.Rows, slices.DeleteFunc(rows, func(r Row) bool { return t.Contexts[r.Context].Name == focus })...)
	}
	return nil
}
