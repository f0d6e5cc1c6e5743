// Package ranks replaces values by their ranks or normal scores, and finds the
// values that pile up at the bottom of a gene's range.
package ranks

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Ascending returns the indices of x from its least value up.
func Ascending(x []float64) []int {
	order := lists.Sequence(len(x))
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
	return order
}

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
	scores := Places(x, order)
	for i, place := range scores {
		scores[i] = distuv.UnitNormal.Quantile(place)
	}
	return scores
}

// Hinge returns max(0, x - at), the term that lets a regression on x bend there.
func Hinge(x []float64, at float64) []float64 {
	hinge := make([]float64, len(x))
	for i, value := range x {
		hinge[i] = max(0, value-at)
	}
	return hinge
}
