// Package regress removes from a variable what some others explain linearly.
package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A variable counts as explained when less than this share of its length remains.
const explained = 1e-9

// Basis is an orthonormal basis of some centred predictors.
type Basis [][]float64

// On returns the basis of the predictors by Gram and Schmidt's method, which
// simply passes over a constant or collinear predictor.
func On(predictors ...[]float64) Basis {
	var basis Basis
	for _, x := range predictors {
		if r, ok := basis.Residual(x); ok {
			basis = append(basis, r)
		}
	}
	return basis
}

// Residual returns y less its least-squares fit on the basis and a constant,
// scaled to length 1, so that the dot product of two residuals is their
// correlation. It reports false if nothing of y remains.
func (b Basis) Residual(y []float64) ([]float64, bool) {
	if len(y) == 0 || floats.Min(y) == floats.Max(y) {
		return nil, false
	}
	r := slices.Clone(y)
	floats.AddConst(-stat.Mean(r, nil), r)
	before := floats.Norm(r, 2)
	for _, q := range b {
		floats.AddScaled(r, -floats.Dot(r, q), q)
	}
	after := floats.Norm(r, 2)
	if math.IsNaN(after) || after <= explained*before {
		return nil, false
	}
	floats.Scale(1/after, r)
	return r, true
}
