package evidence

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/regress"
)

// slopeContrast compares each end's slope on the other inside and outside the
// stratum, and returns z^2/2 for the one that differs less. Noise in one end
// lowers the correlation but leaves that end's slope as it is, so this tells a
// link that vanishes from one that is drowned.
//
// It works on the data's own scale, because ranks flatten a slope where the noise is large.
func (t stratumTest) slopeContrast() float64 {
	in, okIn := t.where(func(i int) bool { return t.inside[i] }).slopes()
	out, okOut := t.where(func(i int) bool { return !t.inside[i] }).slopes()
	if !okIn || !okOut {
		return 0
	}
	z := math.Inf(1)
	for end := range in {
		z = min(z, math.Abs(in[end].value-out[end].value)/math.Hypot(in[end].error, out[end].error))
	}
	if math.IsNaN(z) {
		return 0
	}
	return z * z / 2
}

type slope struct{ value, error float64 }

// slopes returns that of each end on the other, given the neighbours. The
// standard errors are White's, which hold under uneven noise.
func (t stratumTest) slopes() ([2]slope, bool) {
	basis := regress.On(t.neighbours...)
	u, okU := basis.Residual(t.a)
	v, okV := basis.Residual(t.b)
	freedom := len(t.a) - len(basis) - 2
	if !okU || !okV || freedom < 1 {
		return [2]slope{}, false
	}
	r := floats.Dot(u, v)
	on := func(y, x []float64, scale float64) slope {
		variance := 0.0
		for i := range x {
			score := x[i] * (y[i] - r*x[i])
			variance += score * score
		}
		return slope{r * scale, math.Sqrt(variance*float64(len(x))/float64(freedom)) * scale}
	}
	// The residuals have length 1, and these are their lengths in the data's units.
	lengthU, lengthV := floats.Dot(u, t.a), floats.Dot(v, t.b)
	return [2]slope{on(u, v, lengthU/lengthV), on(v, u, lengthV/lengthU)}, true
}
