package expression

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// minShared is the least share of the training genes on which new samples can be
// quantile-normalized. Among fewer, a gene's rank no longer means what it did.
const minShared = 0.8

// Apply preprocesses the new samples in m as the training samples were, and leaves
// only the given genes, in that order. It learns nothing from m, so each sample's
// result is independent of the others. Missing values stay missing.
//
// Names must match exactly. With quantile normalization m must be the whole
// matrix: at least 80% of the training genes. Other genes and covariates are ignored.
func (r *Recipe) Apply(ctx context.Context, m *Matrix, genes []string, covariates []Covariate, threads int) error {
	if err := r.Validate(genes); err != nil {
		return fmt.Errorf("the recipe cannot be applied: %w; use it as it was written, with a release that is as new", err)
	}
	if err := m.validate(); err != nil {
		return err
	}
	rows, err := r.rowsNeeded(m, genes)
	if err != nil {
		return err
	}
	var terms [][]float64
	if r.Covariates != nil {
		if terms, err = predictors(r.Covariates.Terms, covariates, m.Samples); err != nil {
			return err
		}
	}
	m.KeepGenes(rows)
	return r.inOrder(ctx, m, threads, stepFuncs{
		normalize: func() (err error) {
			if r.Quantiles != nil {
				err = MapToQuantiles(ctx, m, r.Quantiles.Target, threads)
			}
			m.KeepGenes(lists.Sequence(len(genes)))
			return err
		},
		rankNormal: func() error {
			return parallel.For(ctx, len(genes), threads, func(_, g int) error {
				MapToNormal(m.Gene(g), r.Ranks[genes[g]])
				return nil
			})
		},
		regress: func() error {
			for t, values := range terms {
				for g, gene := range genes {
					floats.AddScaled(m.Gene(g), -r.Covariates.Slopes[gene][t], values)
				}
			}
			return nil
		},
	})
}

// rowsNeeded returns the rows of the given genes, and then those of the other
// genes that the training samples were normalized on.
func (r *Recipe) rowsNeeded(m *Matrix, genes []string) ([]int, error) {
	places := lists.Places(m.Genes)
	var rows []int
	for _, gene := range genes {
		row, ok := places[gene]
		if !ok {
			return nil, fault.Inputf("the matrix has no gene %q: check its spelling and the matrix's orientation", gene)
		}
		rows = append(rows, row)
	}
	if len(lists.Distinct(rows)) < len(rows) {
		return nil, fault.Usagef("a gene is asked for twice: name each once")
	}
	if r.Quantiles == nil {
		return rows, nil
	}
	if r.NeedsQuantiles() {
		return nil, fault.Usagef("the recipe keeps its normalization in the quantiles.json of its run: pass that file to LoadQuantiles first")
	}
	var shared []int
	for _, gene := range lists.Distinct(r.Quantiles.Genes) {
		if row, ok := places[gene]; ok {
			shared = append(shared, row)
		}
	}
	if training := len(r.Quantiles.Genes); float64(len(shared)) < minShared*float64(training) {
		return nil, fault.Inputf("the matrix has %d of the %d genes that the training data were quantile-normalized on, too few to repeat that: give the whole matrix", len(shared), training)
	}
	return lists.Distinct(append(rows, shared...)), nil
}
