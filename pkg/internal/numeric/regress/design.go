package regress

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

// minSquareShare is the share of its sum of squares that a term, or a variable, must keep
// once the earlier terms are taken out. Less may be the rounding error of their products.
const minSquareShare = 1e-11

// Design is a regression on a constant and some terms, by the Cholesky factor of their inner products.
// Unlike a Basis it never copies a term, and designs can share their products. That costs precision, so it
// is for variables whose mean and spread are both near 1 or less, such as normal scores.
type Design struct {
	terms  [][]float64 // the constant first
	factor [][]float64 // row i has i+1 entries
	known  *Products
	// Scratch has the memory of its fits and residuals.
	Scratch *Scratch
}

// Products remembers the inner products among some long vectors, for designs in any goroutines. It changes no result.
type Products struct {
	constant []float64
	among    map[*float64]bool
	values   sync.Map // by the two vectors' first elements
}

// NewProducts returns the memory for some vectors of so many samples.
func NewProducts(samples int, vectors [][]float64) *Products {
	p := &Products{constant: slices.Repeat([]float64{1}, samples), among: map[*float64]bool{}}
	for _, x := range append(slices.Clip(vectors), p.constant) {
		p.among[&x[0]] = true
	}
	return p
}

// NewDesign returns the regression on a constant alone. known and scratch may be nil.
func NewDesign(samples int, known *Products, scratch *Scratch) Design {
	d := Design{factor: [][]float64{{math.Sqrt(float64(samples))}}, known: known, Scratch: scratch}
	if known != nil {
		d.terms = [][]float64{known.constant}
		return d
	}
	d.terms = [][]float64{scratch.Vector(samples)}
	for s := range samples {
		d.terms[0][s] = 1
	}
	return d
}

// Bare returns the regression on the constant alone, in the same samples.
func (d Design) Bare() Design { return Design{d.terms[:1], d.factor[:1], d.known, d.Scratch} }

// Len returns the number of terms, without the constant.
func (d Design) Len() int { return len(d.terms) - 1 }

// products returns that of xs[i] and ys[j] at i*len(ys)+j.
func (d Design) products(xs, ys [][]float64) []float64 {
	all := make([]float64, len(xs)*len(ys))
	if d.known == nil || len(all) == 0 || slices.ContainsFunc(xs, func(x []float64) bool { return !d.known.among[&x[0]] }) {
		simd.Dots(all, xs, ys)
		return all
	}
	for i := range all {
		x, y := xs[i/len(ys):][:1], ys[i%len(ys):][:1]
		key := [2]*float64{&x[0][0], &y[0][0]}
		if value, known := d.known.values.Load(key); known {
			all[i] = value.(float64)
		} else if simd.Dots(all[i:i+1], x, y); d.known.among[key[1]] {
			d.known.values.Store(key, all[i])
		}
	}
	return all
}

// forward overwrites a vector's products with the terms by its coordinates on their orthonormal basis.
func (d Design) forward(x []float64) {
	for i, row := range d.factor {
		for j, l := range row[:i] {
			x[i] -= l * x[j]
		}
		x[i] /= row[i]
	}
}

// And returns the design with more terms, less any that the earlier ones explain.
func (d Design) And(terms ...[]float64) Design {
	terms = slices.DeleteFunc(slices.Clone(terms), func(x []float64) bool {
		return len(x) == 0 || slices.ContainsFunc(d.terms, func(own []float64) bool { return &own[0] == &x[0] })
	})
	old := len(d.terms)
	withOld := d.products(terms, d.terms)
	d.terms, d.factor = append(make([][]float64, 0, old+len(terms)), d.terms...), append(make([][]float64, 0, old+len(terms)), d.factor...)
	for i, x := range terms {
		last := len(d.terms)
		row := append(withOld[i*old:(i+1)*old:(i+1)*old], d.products(terms[i:i+1], append(d.terms, x)[old:])...)
		d.forward(row)
		left := row[last]
		for _, l := range row[:last] {
			left -= l * l
		}
		if left > minSquareShare*row[last] {
			row[last] = math.Sqrt(left)
			d.terms, d.factor = append(d.terms, x), append(d.factor, row)
		}
	}
	return d
}

// slopes returns those of each of ys on all terms, times a sign.
func (d Design) slopes(ys [][]float64, sign float64) []float64 {
	k, slopes := len(d.terms), d.products(ys, d.terms)
	for y := range ys {
		x := slopes[y*k : (y+1)*k]
		d.forward(x)
		d.backward(x, sign)
	}
	return slopes
}

// backward overwrites a vector's coordinates by its slopes on the terms, times a sign.
func (d Design) backward(x []float64, sign float64) {
	for i, row := range slices.Backward(d.factor) {
		x[i] /= row[i]
		for j, l := range row[:i] {
			x[j] -= l * x[i]
		}
		x[i] *= sign
	}
}

// Fitted returns the least-squares fits of two variables.
func (d Design) Fitted(a, b []float64) [2][]float64 {
	fits := [2][]float64{d.Scratch.Vector(len(a)), d.Scratch.Vector(len(b))}
	clear(fits[0])
	clear(fits[1])
	simd.AddScaled(fits[:], d.terms, d.slopes([][]float64{a, b}, 1))
	return fits
}

// Residuals is Basis.Residual for two variables.
func (d Design) Residuals(a, b []float64) (u, v []float64, ok bool) {
	ys, residuals := [][]float64{a, b}, [][]float64{append(d.Scratch.Vector(len(a))[:0], a...), append(d.Scratch.Vector(len(b))[:0], b...)}
	simd.AddScaled(residuals, d.terms, d.slopes(ys, -1))
	for i, r := range residuals {
		square := simd.Dot(r, r)
		if !(square > minSquareShare*simd.Dot(ys[i], ys[i])) {
			return nil, nil, false
		}
		floats.Scale(1/math.Sqrt(square), r)
	}
	return residuals[0], residuals[1], true
}
