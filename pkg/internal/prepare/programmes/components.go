package programmes

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"gonum.org/v1/gonum/mat"
)

const (
	// spare is how many more directions are followed than are wanted, which speeds up the last of those.
	spare = 8
	// The iteration ends when no wanted variance gains more than settled of itself, or after mostRounds.
	settled, mostRounds = 1e-6, 100
)

// leadingComponents returns up to so many principal components of some centred vectors, the largest first, each with length 1.
// It is subspace iteration from a fixed start, so it takes time in proportion to the values, and gives the same result on any threads.
func leadingComponents(ctx context.Context, vectors [][]float64, wanted, threads int) ([][]float64, error) {
	n, rng := len(vectors[0]), rand.New(rand.NewPCG(1, 1))
	directions := make([][]float64, wanted+spare)
	for i := range directions {
		directions[i] = lists.Map(lists.Sequence(n), func(int) float64 { return rng.Float64() })
	}
	var before []float64
	for round := 0; ; round++ {
		basis := regress.On(directions...)
		k := len(basis)
		if k == 0 {
			return nil, nil
		}
		loadings := make([][]float64, k)
		directions = directions[:k]
		parts := parallel.Workers(k, threads)
		err := parallel.For(ctx, parts, threads, func(_, part int) error {
			from, to := part*k/parts, (part+1)*k/parts
			products := make([]float64, (to-from)*len(vectors))
			simd.Dots(products, basis[from:to], vectors)
			for i := from; i < to; i++ {
				loadings[i] = products[(i-from)*len(vectors):][:len(vectors)]
				clear(directions[i])
			}
			simd.AddScaled(directions[from:to], vectors, products)
			return nil
		})
		if err != nil {
			return nil, err
		}
		variances, rotation, err := rotate(loadings)
		if err != nil {
			return nil, err
		}
		variances = variances[:min(wanted, len(variances))]
		if round == mostRounds || slices.EqualFunc(variances, before, func(now, then float64) bool { return now-then <= settled*now }) {
			components := lists.Map(variances, func(float64) []float64 { return make([]float64, n) })
			simd.AddScaled(components, basis, rotation)
			return components, nil
		}
		before = variances
	}
}

// rotate returns the variances along the principal axes of some directions, the largest first, and those axes row by row.
func rotate(loadings [][]float64) (variances, axes []float64, err error) {
	k := len(loadings)
	products := make([]float64, k*k)
	simd.Dots(products, loadings, loadings)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(k, products), true) {
		return nil, nil, errors.New("the principal components of the genes could not be computed")
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for i, variance := range slices.Backward(eigen.Values(nil)) {
		// A direction outside the span of the vectors has only rounding error.
		if len(variances) == 0 || variance > 1e-9*variances[0] {
			variances, axes = append(variances, variance), append(axes, mat.Col(nil, i, &vectors)...)
		}
	}
	return variances, axes, nil
}
