package quality

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Floor is a value that lies far below all others, as a mark for "not measured" does.
type Floor struct {
	Value float64
	Count int
	// Next is where the other values begin.
	Next float64
}

// FindFloor looks for zeros, or repeats of another least value such as -999, that a wide gap parts from the rest.
// The rest must be the majority: where most values are zero, as in single cells, zero is a measurement. It returns nil if there is none.
func FindFloor(m *expression.Matrix) *Floor {
	const (
		most       = 1 << 15
		leastCount = 3 // of a value other than zero
		// The gap is measured in interquartile ranges of the other values, up to all but the lowest stray thousandth of them.
		leastGap, stray = 2, 0.001
	)
	f, genes := leastValue(m)
	n := len(m.Samples)
	some := ascending(lists.Map(lists.Scattered(len(genes)*n, most), func(i int) float64 { return m.Gene(genes[i/n])[i%n] }))
	rest := slices.DeleteFunc(slices.Clone(some), func(x float64) bool { return x == f.Value })
	if 2*len(rest) <= len(some) || f.Value != 0 && f.Count < leastCount {
		return nil
	}
	f.Next = quantile(rest, stray)
	scale := func(x float64) float64 { return x }
	if f.Value == 0 && isSkewed(rest) {
		scale = math.Log1p
	}
	spread := scale(quantile(rest, 0.75)) - scale(quantile(rest, 0.25))
	isSmallCount := isWhole(f.Next) && f.Next-f.Value == 1
	if spread > 0 && scale(f.Next)-scale(f.Value) > leastGap*spread && !isSmallCount {
		return &f
	}
	return nil
}

// leastValue returns that of the genes which vary, and those genes. One that is zero throughout is off, and has no gaps.
func leastValue(m *expression.Matrix) (f Floor, genes []int) {
	f.Value = math.Inf(1)
	for g := range m.Genes {
		least, count, present := math.Inf(1), 0, 0
		for _, x := range m.Gene(g) {
			if x < least {
				least, count = x, 0
			}
			if x == least {
				count++
			}
			if isPresent(x) {
				present++
			}
		}
		if count == present {
			continue
		}
		if genes = append(genes, g); least < f.Value {
			f = Floor{Value: least}
		}
		if least == f.Value {
			f.Count += count
		}
	}
	return f, genes
}
