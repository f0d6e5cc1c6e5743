// Package regress removes from a variable what some others explain linearly.
//
// It uses the modified Gram-Schmidt method, which can pass over a predictor that is
// constant or collinear. For k predictors and n samples, a basis takes time in
// proportion to k^2 n, and a residual to k n.
package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Basis is an orthonormal basis of some centred predictors.
type Basis [][]float64

// On returns the basis of the predictors, less any that the earlier ones explain.
func On(predictors ...[]float64) Basis { return Basis(nil).And(predictors...) }

// And returns the basis of b's predictors and some more.
func (b Basis) And(predictors ...[]float64) Basis { return slices.Clip(b).extend(predictors, ownScale) }

// Fitted returns the least-squares fit of y on the basis and a constant.
func (b Basis) Fitted(y []float64) []float64 {
	fitted := slices.Repeat([]float64{stat.Mean(y, nil)}, len(y))
	for _, q := range b {
		floats.AddScaled(fitted, floats.Dot(y, q), q)
	}
	return fitted
}

// Residual returns y less its least-squares fit on the basis and a constant,
// scaled to length 1, so that the dot product of two residuals is their
// correlation. It reports false if nothing of y remains.
func (b Basis) Residual(y []float64) ([]float64, bool) { return b.residual(y, ownScale) }

// PartialCorrelation returns the correlation of a and b given some other variables,
// or NaN if nothing remains of either. All are standardised over a set of samples,
// of which these may be only a part.
func PartialCorrelation(a, b []float64, given ...[]float64) float64 {
	basis := Basis(nil).extend(given, standardScale)
	u, okU := basis.residual(a, standardScale)
	v, okV := basis.residual(b, standardScale)
	if !okU || !okV {
		return math.NaN()
	}
	return max(-1, min(1, floats.Dot(u, v)))
}

// measure returns the length of a residual, and whether it is more than rounding
// error. before is the length that the variable had about its mean.
//
// The two measures round a length differently, and stored results show its last bit.
type measure func(residual []float64, before float64) (length float64, remains bool)

const (
	// minLengthShare is the share of its own length that a variable must keep.
	minLengthShare = 1e-9
	// minMeanSquare is the share of its overall variance that a standardised variable must keep.
	minMeanSquare = 1e-10
)

// ownScale is for variables in any units, whose squares might overflow.
func ownScale(residual []float64, before float64) (float64, bool) {
	length := floats.Norm(residual, 2)
	return length, length > minLengthShare*before
}

// standardScale is for standardised variables. It also refuses one that is nearly
// constant in these samples, though it varies in others.
func standardScale(residual []float64, _ float64) (float64, bool) {
	square := floats.Dot(residual, residual)
	return math.Sqrt(square), square > minMeanSquare*float64(len(residual))
}

func (b Basis) extend(predictors [][]float64, m measure) Basis {
	for _, x := range predictors {
		if r, ok := b.residual(x, m); ok {
			b = append(b, r)
		}
	}
	return b
}

func (b Basis) residual(y []float64, m measure) ([]float64, bool) {
	if len(y) == 0 || floats.Min(y) == floats.Max(y) {
		return nil, false
	}
	r := slices.Clone(y)
	floats.AddConst(-stat.Mean(r, nil), r)
	before := floats.Norm(r, 2)
	for _, q := range b {
		floats.AddScaled(r, -floats.Dot(r, q), q)
	}
	length, remains := m(r, before)
	if !remains {
		return nil, false
	}
	floats.Scale(1/length, r)
	return r, true
}
