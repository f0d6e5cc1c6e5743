// Package boxes finds the best strata of one clique.
//
// Given the parameters, the log-likelihood is a sum over samples, so the best
// interval on one axis is a run of samples with the largest sum of weights. The
// finder alternates such scans with exact fits of the clique on its own. A scan
// takes time in proportion to the samples, as each variable is sorted only once.
//
// A rise is a change in log-likelihood. A gain is a rise less the cost of the boxes.
package boxes

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
)

const (
	// MaxClique is the most nodes in a clique that is searched for strata. The
	// coarse scan keeps a bit for each of them in 32 bits.
	MaxClique = 32
	// bins is the resolution of the coarse scan: about 3% of the samples. More bins
	// would start a polish nearer the best bounds, and slow every scan.
	bins = 32
)

// Space holds the data with the places where a bound may lie. It is safe for concurrent use.
type Space struct {
	data        *gauss.Table
	correlation func(a, b int) float64
	minBlock    int
	axes        []func() *axis
}

// axis is one variable in sorted order.
type axis struct {
	order []int32 // the samples, ascending
	// bound[i] lies midway between sorted samples i-1 and i. It is NaN where they are tied.
	bound []float64
	bin   []uint8           // for each sample
	edges [bins + 1]float64 // the bounds of the bins, some of which are empty
}

// NewSpace returns the space of strata whose blocks hold at least minBlock samples.
func NewSpace(data *gauss.Table, correlation func(a, b int) float64, minBlock int) *Space {
	s := &Space{data: data, correlation: correlation, minBlock: minBlock}
	for _, column := range data.Raw {
		s.axes = append(s.axes, sync.OnceValue(func() *axis { return newAxis(column) }))
	}
	return s
}

func newAxis(column []float64) *axis {
	n := len(column)
	a := &axis{order: make([]int32, n), bound: make([]float64, n+1), bin: make([]uint8, n)}
	for s := range a.order {
		a.order[s] = int32(s)
	}
	slices.SortFunc(a.order, func(s, t int32) int { return cmp.Or(cmp.Compare(column[s], column[t]), cmp.Compare(s, t)) })
	a.bound[0], a.bound[n] = math.Inf(-1), math.Inf(1)
	for i := 1; i < n; i++ {
		below, above := column[a.order[i-1]], column[a.order[i]]
		a.bound[i] = below/2 + above/2
		if !(below < a.bound[i] && a.bound[i] < above) {
			a.bound[i] = math.NaN()
		}
	}
	a.edges[0] = math.Inf(-1)
	bin := 0
	for i, s := range a.order {
		for ; bin < i*bins/n && !math.IsNaN(a.bound[i]); bin++ {
			a.edges[bin+1] = a.bound[i]
		}
		a.bin[s] = uint8(bin)
	}
	for ; bin < bins; bin++ {
		a.edges[bin+1] = math.Inf(1)
	}
	return a
}

// between returns the bound nearest the middle of sorted positions from to to, or NaN if all are ties.
func (a *axis) between(from, to int) float64 {
	middle := (from + to) / 2
	for step := 0; middle+step <= to; step++ {
		if x := a.bound[middle+step]; !math.IsNaN(x) {
			return x
		}
		if x := a.bound[max(from, middle-step)]; !math.IsNaN(x) {
			return x
		}
	}
	return math.NaN()
}

// Snap moves a bound on variable v midway between the observed values around it,
// or to infinity if it lies beyond them all.
func (s *Space) Snap(v int, x float64) float64 {
	a, column := s.axes[v](), s.data.Raw[v]
	i := sort.Search(len(column), func(i int) bool { return column[a.order[i]] > x })
	for math.IsNaN(a.bound[i]) {
		i++
	}
	return a.bound[i]
}

// Fits reports whether a clique of k nodes can have strata at all.
func (s *Space) Fits(k int) bool {
	return k >= 3 && k <= MaxClique && 2*s.minSamples(k) <= s.data.Samples
}

// minSamples returns the fewest samples in a block of a clique of k nodes.
func (s *Space) minSamples(k int) int { return max(s.minBlock, k+1) }

// boxCost returns what one box costs the score in a clique of k nodes.
func (s *Space) boxCost(k int) float64 { return float64(k-2) * math.Log(float64(s.data.Samples)) }
