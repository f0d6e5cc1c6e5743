package evidence

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
)

// slopeContrast compares each end's slope on the other inside and outside the
// stratum, and returns z^2/2 for the one that differs less. Noise in one end
// lowers the correlation but leaves that end's slope as it is, so this tells a
// link that vanishes from one that is drowned.
//
// It works on the data's own scale, because ranks flatten a slope where the noise is large.
// Where a side has no slope it returns 0: the stratum is then reported with a p-value of 1.
func (t stratumTest) slopeContrast() float64 {
	in, okIn := t.where(func(i int) bool { return t.inside[i] }).slopes()
	out, okOut := t.where(func(i int) bool { return !t.inside[i] }).slopes()
	if !okIn || !okOut {
		return 0
	}
	z := math.Inf(1)
	for end := range in {
		z = min(z, math.Abs(in[end].Slope-out[end].Slope)/math.Hypot(in[end].Error, out[end].Error))
	}
	if math.IsNaN(z) {
		return 0
	}
	return z * z / 2
}

func (t stratumTest) slopes() ([2]regress.Line, bool) { return regress.Lines(t.a, t.b, t.neighbours) }
