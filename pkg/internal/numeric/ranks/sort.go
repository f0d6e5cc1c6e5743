package ranks

import (
	"cmp"
	"math"
	"slices"
)

// maxInserted is the most values of a bucket that are sorted by insertion.
const maxInserted = 24

// Ascending returns the indices of x from its least value up, and of equal values in their order.
//
// It deals the values into buckets of equal width, as many as there are values. That leaves
// little to sort, unless a few values lie far from the rest.
func Ascending(x []float64) []int {
	order, low, high := make([]int, len(x)), math.Inf(1), math.Inf(-1)
	for i, value := range x {
		order[i], low, high = i, min(low, value), max(high, value)
	}
	compare := func(i, j int) int { return cmp.Or(cmp.Compare(x[i], x[j]), cmp.Compare(i, j)) }
	scale := float64(len(x)) / (high - low)
	if !(scale > 0 && scale < math.Inf(1)) {
		slices.SortFunc(order, compare)
		return order
	}
	ends := make([]int32, len(x)+2)
	for _, value := range x {
		ends[int((value-low)*scale)+1]++
	}
	for b := 1; b < len(ends); b++ {
		ends[b] += ends[b-1]
	}
	for i, value := range x {
		end := &ends[int((value-low)*scale)]
		order[*end] = i
		*end++
	}
	from := int32(0)
	for _, to := range ends {
		if to-from > maxInserted {
			slices.SortFunc(order[from:to], compare)
		}
		from = to
	}
	for i, sample := range order {
		for ; i > 0 && x[order[i-1]] > x[sample]; i-- {
			order[i] = order[i-1]
		}
		order[i] = sample
	}
	return order
}
