package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

// Pair is the residuals of two variables, as Design.Residuals has them, but made only for a few samples at a time.
// Many pairs on the same long terms can so take turns at the samples that are in the processor's cache.
type Pair struct {
	// Correlation is that of the residuals in all samples.
	Correlation float64

	// Each residual is a sum of the terms and the two variables, with its own weights.
	vectors, parts [][]float64
	weights        []float64
}

// Pair needs only inner products. It reports false if nothing remains of a variable.
func (d Design) Pair(a, b []float64) (*Pair, bool) {
	ys, k := [][]float64{a, b}, len(d.terms)
	all, left := d.products(ys, d.terms), d.products(ys, ys)
	coordinates := [2][]float64{all[:k], all[k:]}
	d.forward(coordinates[0])
	d.forward(coordinates[1])
	p := &Pair{Correlation: left[1] - simd.Dot(coordinates[0], coordinates[1]), vectors: slices.Concat(d.terms, ys), parts: make([][]float64, k+2)}
	for i, x := range coordinates {
		whole := left[3*i]
		square := whole - simd.Dot(x, x)
		if !(square > minSquareShare*whole) {
			return nil, false
		}
		d.backward(x, -1)
		weights, scale := slices.Concat(x, []float64{float64(1 - i), float64(i)}), 1/math.Sqrt(square)
		floats.Scale(scale, weights)
		p.Correlation, p.weights = p.Correlation*scale, append(p.weights, weights...)
	}
	return p, true
}

// Residuals fills u and v, which have one length, with those of the samples from a first one on.
func (p *Pair) Residuals(u, v []float64, first int) {
	for i, x := range p.vectors {
		p.parts[i] = x[first:][:len(u)]
	}
	clear(u)
	clear(v)
	simd.AddScaled([][]float64{u, v}, p.parts, p.weights)
}
