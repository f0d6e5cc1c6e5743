package quality

import (
	"math"
	"slices"
)

const (
	// A tie is large from this share of a gene's samples, and from leastTied samples.
	tiedShare, leastTied = 0.1, 10
	// It stands out if it holds standsOut times as many samples as the value below it, and as the one above.
	// In counts and in rounded numbers, the values beside a common one are common too.
	standsOut = 5
)

// LargeTie returns how many samples share one value of a gene other than its lowest, if they are
// so many that it was probably filled in or capped. Otherwise it returns 0.
func LargeTie(values []float64) (samples int) {
	least := max(leastTied, int(math.Ceil(tiedShare*float64(len(values)))))
	if !mayRepeat(values, least) {
		return 0
	}
	var sizes []int // of each distinct value, ascending
	sorted := ascending(values)
	for i, x := range sorted {
		if i == 0 || x != sorted[i-1] {
			sizes = append(sizes, 0)
		}
		sizes[len(sizes)-1]++
	}
	sizes = append(sizes, 0)
	for i := 1; i < len(sizes)-1; i++ {
		if sizes[i] >= least && sizes[i] >= standsOut*max(sizes[i-1], sizes[i+1]) {
			samples = max(samples, sizes[i])
		}
	}
	return samples
}

// mayRepeat spares most genes their sorting: it is false only if no value above the lowest occurs so many times.
func mayRepeat(values []float64, times int) bool {
	lowest := math.Inf(1)
	for _, x := range values {
		if x < lowest {
			lowest = x
		}
	}
	var buckets [256]int
	for _, x := range values {
		if x > lowest {
			// Adding 0 gives -0 the bits of 0, and the odd factor mixes all bits into the first eight.
			buckets[math.Float64bits(x+0)*0x9E3779B97F4A7C15>>56]++
		}
	}
	return slices.Max(buckets[:]) >= times
}
