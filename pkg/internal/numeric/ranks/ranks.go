// Package ranks replaces values by their ranks or normal scores, and finds the
// values that pile up at the bottom of a gene's range.
package ranks

import (
	"math"
	"sync/atomic"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/stat/distuv"
)

// Places returns each value's place in (0, 1), given the order from Ascending.
// Tied values share their mean place.
func Places(x []float64, order []int) []float64 {
	places := make([]float64, len(x))
	for lo := 0; lo < len(x); {
		hi := lo + 1
		for hi < len(x) && x[order[hi]] == x[order[lo]] {
			hi++
		}
		for _, i := range order[lo:hi] {
			places[i] = float64(lo+hi) / float64(2*len(x))
		}
		lo = hi
	}
	return places
}

// NormalScores replaces each value by the standard normal quantile of its place,
// given the order from Ascending.
func NormalScores(x []float64, order []int) []float64 {
	scores, untied := make([]float64, len(x)), untiedScores(len(x))
	for lo := 0; lo < len(x); {
		hi := lo + 1
		for hi < len(x) && x[order[hi]] == x[order[lo]] {
			hi++
		}
		score := untied[(lo+hi)/2]
		if (hi-lo)%2 == 0 {
			score = distuv.UnitNormal.Quantile(float64(lo+hi) / float64(2*len(x)))
		}
		for ; lo < hi; lo++ {
			scores[order[lo]] = score
		}
	}
	return scores
}

// recentScores holds the results of untiedScores, as most genes have the same number of samples.
var recentScores [16]atomic.Pointer[[]float64]

// untiedScores returns the normal scores of n different values, ascending.
func untiedScores(n int) []float64 {
	slot := &recentScores[n%len(recentScores)]
	if known := slot.Load(); known != nil && len(*known) == n {
		return *known
	}
	scores := make([]float64, n)
	for i := range scores {
		scores[i] = distuv.UnitNormal.Quantile(float64(2*i+1) / float64(2*n))
	}
	slot.Store(&scores)
	return scores
}

// Hinge returns max(0, x - at), the term that lets a regression on x bend there.
func Hinge(x []float64, at float64) []float64 { return HingeTo(make([]float64, len(x)), x, at) }

// HingeTo is Hinge in the memory of dst.
func HingeTo(dst, x []float64, at float64) []float64 {
	dst = dst[:len(x)]
	for i, value := range x {
		// Half of a number and its size is exact, and takes no branch.
		dst[i] = (value - at + math.Abs(value-at)) / 2
	}
	return dst
}

// ScoresOrZero returns the normal scores of some values, with 0 for a missing one.
func ScoresOrZero(values []float64) []float64 {
	present := lists.Marked(lists.Map(values, func(x float64) bool { return !math.IsNaN(x) }))
	known, scores := lists.Pick(values, present), make([]float64, len(values))
	for i, score := range NormalScores(known, Ascending(known)) {
		scores[present[i]] = score
	}
	return scores
}
