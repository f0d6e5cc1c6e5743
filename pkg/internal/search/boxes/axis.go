package boxes

import (
	"math"
	"sort"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
)

// axis is one variable in sorted order.
type axis struct {
	column []float64
	sorted []sortedSample
	place  []int32 // for each sample, in sorted

	bin    []uint8           // for each sample
	edges  [bins + 1]float64 // the bounds of the bins, some of which are empty
	counts [bins]int32
}

type sortedSample struct {
	sample int32
	// level counts the places up to this one where a bound fits, so tied samples share it.
	level int32
}

func newAxis(column []float64) *axis {
	n := len(column)
	a := &axis{column: column, sorted: make([]sortedSample, n), place: make([]int32, n), bin: make([]uint8, n)}
	a.edges[0] = math.Inf(-1)
	bin, level := 0, int32(0)
	for i, s := range ranks.Ascending(column) {
		a.sorted[i].sample = int32(s)
		if bound := a.bound(i); !math.IsNaN(bound) {
			for level++; (bin+1)*n <= i*bins; bin++ {
				a.edges[bin+1] = bound
			}
		}
		a.sorted[i].level, a.place[s], a.bin[s] = level, int32(i), uint8(bin)
		a.counts[bin]++
	}
	for ; bin < bins; bin++ {
		a.edges[bin+1] = math.Inf(1)
	}
	return a
}

func (a *axis) value(place int) float64 { return a.column[a.sorted[place].sample] }

// bound returns the value midway between sorted samples i-1 and i. It is NaN where they are tied.
func (a *axis) bound(i int) float64 {
	switch i {
	case 0:
		return math.Inf(-1)
	case len(a.sorted):
		return math.Inf(1)
	}
	below, above := a.value(i-1), a.value(i)
	if middle := below/2 + above/2; below < middle && middle < above {
		return middle
	}
	return math.NaN()
}

// between returns the bound nearest the middle of sorted positions from to to, or NaN if all are ties.
func (a *axis) between(from, to int) float64 {
	middle := (from + to) / 2
	for step := 0; middle+step <= to; step++ {
		if x := a.bound(middle + step); !math.IsNaN(x) {
			return x
		}
		if x := a.bound(max(from, middle-step)); !math.IsNaN(x) {
			return x
		}
	}
	return math.NaN()
}

// Snap moves a bound on variable v midway between the observed values around it,
// or to infinity if it lies beyond them all.
func (s *Space) Snap(v int, x float64) float64 {
	a := s.axes[v]()
	i := sort.Search(len(a.sorted), func(i int) bool { return a.value(i) > x })
	if i > 0 && i < len(a.sorted) {
		level := a.sorted[i-1].level
		i += sort.Search(len(a.sorted)-i, func(j int) bool { return a.sorted[i+j].level > level })
	}
	return a.bound(i)
}
