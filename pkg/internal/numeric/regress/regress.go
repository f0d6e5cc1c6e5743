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

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

// Basis is an orthonormal basis of some centred predictors.
type Basis [][]float64

// On returns the basis of the predictors, less any that the earlier ones explain.
func On(predictors ...[]float64) Basis { return Basis(nil).extend(predictors, ownScale) }

// Residual returns y less its least-squares fit on the basis and a constant,
// scaled to length 1, so that the dot product of two residuals is their
// correlation. It reports false if nothing of y remains.
func (b Basis) Residual(y []float64) ([]float64, bool) { return b.residual(y, ownScale) }

// Residuals returns the Residual of two variables, if both have one.
func (b Basis) Residuals(x, y []float64) (u, v []float64, ok bool) {
	u, okU := b.Residual(x)
	v, okV := b.Residual(y)
	return u, v, okU && okV
}

// Len returns the number of predictors that count.
func (b Basis) Len() int { return len(b) }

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
type measure func(residual []float64, before float64) (length float64, remains bool)

const (
	// minLengthShare is the share of its own length that a variable must keep.
	minLengthShare = 1e-9
	// minMeanSquare is the share of its overall variance that a standardised variable must keep.
	minMeanSquare = 1e-10
)

// ownScale is for variables in any units, whose squares might overflow.
func ownScale(residual []float64, before float64) (float64, bool) {
	length := norm(residual)
	return length, length > minLengthShare*before
}

// standardScale is for standardised variables. It also refuses one that is nearly
// constant in these samples, though it varies in others.
func standardScale(residual []float64, _ float64) (float64, bool) {
	square := simd.Dot(residual, residual)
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
	if !slices.ContainsFunc(y, func(x float64) bool { return x != y[0] }) {
		return nil, false
	}
	r := slices.Clone(y)
	floats.AddConst(-stat.Mean(r, nil), r)
	before := norm(r)
	for _, q := range b {
		floats.AddScaled(r, -simd.Dot(r, q), q)
	}
	length, remains := m(r, before)
	if !remains {
		return nil, false
	}
	floats.Scale(1/length, r)
	return r, true
}

// norm returns the length of x. Only if its squares might overflow or vanish does it take the slow way.
func norm(x []float64) float64 {
	if square := simd.Dot(x, x); square > 1e-200 && square < 1e200 {
		return math.Sqrt(square)
	}
	return floats.Norm(x, 2)
}
