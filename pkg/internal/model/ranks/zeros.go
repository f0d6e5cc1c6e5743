package ranks

import (
	"math"
	"slices"
)

const (
	// floorWidth is how near to a gene's least value a zero must lie, as a share
	// of the way to the upper quartile. Normalization moves zeros a little apart.
	floorWidth = 0.03
	// A gene has zeros if at least this share of the samples lies there, and at
	// least minZeros. A few values lie near the least one in any gene.
	minZeroShare = 0.02
	minZeros     = 4
)

// Zeros marks the samples that pile up at or near a gene's least value, which
// may be failed measurements. It returns nil if none do. No value may be missing.
func Zeros(x []float64) []bool {
	least := max(minZeros, int(minZeroShare*float64(len(x))))
	if len(x) < least {
		return nil
	}
	sorted := slices.Sorted(slices.Values(x))
	limit := sorted[0] + floorWidth*(sorted[3*len(x)/4]-sorted[0])
	if sorted[least-1] > limit {
		return nil
	}
	return upTo(x, limit)
}

// TiedZeros marks the samples that share a gene's least value exactly, or returns
// nil if they are very few. It passes over missing values.
func TiedZeros(x []float64) []bool {
	least, count := math.Inf(1), 0
	for _, value := range x {
		if value < least {
			least, count = value, 0
		}
		if value == least {
			count++
		}
	}
	if count < minZeros {
		return nil
	}
	return upTo(x, least)
}

func upTo(x []float64, limit float64) []bool {
	marks := make([]bool, len(x))
	for i, value := range x {
		marks[i] = value <= limit
	}
	return marks
}
