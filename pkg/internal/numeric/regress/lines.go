package regress

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Line is the regression of one variable on another, given some more.
type Line struct {
	// Error is White's standard error of the Slope, which holds under uneven noise.
	Slope, Error float64
	// Noise is the standard deviation around the line.
	Noise float64
}

// Lines returns that of a on b and that of b on a. It reports false if the given
// variables explain either wholly, or leave too few samples.
func Lines(a, b []float64, given [][]float64) ([2]Line, bool) {
	basis := On(given...)
	u, okU := basis.Residual(a)
	v, okV := basis.Residual(b)
	freedom := float64(len(a) - len(basis) - 2)
	if !okU || !okV || freedom < 1 {
		return [2]Line{}, false
	}
	r := floats.Dot(u, v)
	on := func(y, x []float64, lengthY, lengthX float64) Line {
		scale, variance := lengthY/lengthX, 0.0
		for i := range x {
			score := x[i] * (y[i] - r*x[i])
			variance += score * score
		}
		return Line{r * scale, math.Sqrt(variance*float64(len(x))/freedom) * scale, lengthY * math.Sqrt(max(0, 1-r*r)/freedom)}
	}
	// The residuals have length 1, and these are their lengths in the data's units.
	lengthU, lengthV := floats.Dot(u, a), floats.Dot(v, b)
	return [2]Line{on(u, v, lengthU, lengthV), on(v, u, lengthV, lengthU)}, true
}
