package expression

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// A direction of the covariates with less than this share of the largest one's variance is collinear.
	collinear = 1e-11
	// A gene that keeps less than this share of its variance keeps only rounding errors.
	explained = 1e-16
)

// RegressOut subtracts from each gene its least-squares fit on the covariates,
// and returns the slopes: one row for each gene, one column for each covariate.
//
// covariates[c][s] is covariate c in sample s. Each must be finite and have mean
// zero, so that a gene keeps its level. They may be collinear. A gene is fitted
// on the samples that have it, and becomes constant if nothing of it remains.
func RegressOut(ctx context.Context, m *Matrix, covariates [][]float64, threads int) ([][]float64, error) {
	d := newDesign(covariates, len(m.Samples))
	complete, err := pseudoInverse(d.gram)
	if err != nil {
		return nil, err
	}
	slopes := make([][]float64, len(m.Genes))
	return slopes, parallel.For(ctx, len(m.Genes), threads, func(_, g int) error {
		values := m.Gene(g)
		mean, before := m.Moments(g)
		fitted, err := d.fit(values, mean, complete)
		if err != nil {
			return err
		}
		slopes[g] = fitted
		for c, slope := range fitted {
			floats.AddScaled(values, -slope, covariates[c])
		}
		if level, after := m.Moments(g); after < explained*before {
			for s, x := range values {
				if !math.IsNaN(x) {
					values[s] = level
				}
			}
		}
		return nil
	})
}

// design holds a row for each sample: the covariates, scaled to variance 1, and then a constant.
type design struct {
	rows   *mat.Dense
	scales []float64
	gram   *mat.SymDense
}

func newDesign(covariates [][]float64, samples int) design {
	d := design{mat.NewDense(samples, len(covariates)+1, nil), make([]float64, len(covariates)), &mat.SymDense{}}
	for c, values := range covariates {
		if norm := floats.Norm(values, 2); norm > 0 {
			d.scales[c] = math.Sqrt(float64(samples)) / norm
		}
		for s, x := range values {
			d.rows.Set(s, c, x*d.scales[c])
		}
	}
	for s := range samples {
		d.rows.Set(s, len(covariates), 1)
	}
	d.gram.SymOuterK(1, d.rows.T())
	return d
}

// fit returns one gene's slopes. inverse is that of the Gram matrix of all samples.
func (d design) fit(values []float64, mean float64, inverse *mat.Dense) ([]float64, error) {
	products := make([]float64, len(d.scales)+1)
	var gram *mat.SymDense
	for s, x := range values {
		if !math.IsNaN(x) {
			floats.AddScaled(products, x-mean, d.rows.RawRowView(s))
			continue
		}
		if gram == nil {
			gram = mat.NewSymDense(len(products), nil)
			gram.CopySym(d.gram)
		}
		gram.SymRankOne(gram, -1, d.rows.RowView(s))
	}
	if gram != nil {
		var err error
		if inverse, err = pseudoInverse(gram); err != nil {
			return nil, err
		}
	}
	slopes := make([]float64, len(d.scales))
	for c, scale := range d.scales {
		slopes[c] = scale * floats.Dot(inverse.RawRowView(c), products)
	}
	return slopes, nil
}

func pseudoInverse(gram *mat.SymDense) (*mat.Dense, error) {
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, true) {
		return nil, errors.New("the covariates' cross products have no eigenvalues")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	inverse := mat.NewDense(len(values), len(values), nil)
	for i, value := range values {
		if value > collinear*max(1, floats.Max(values)) {
			inverse.RankOne(inverse, 1/value, vectors.ColView(i), vectors.ColView(i))
		}
	}
	return inverse, nil
}
