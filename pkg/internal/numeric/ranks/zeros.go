package ranks

import (
	"math"
	"slices"
	"sort"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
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

// Zeros marks the samples in which a gene may have failed to be measured, or returns nil if there are none. Every test goes
// by it. recorded are the TiedZeros from before preprocessing moved them apart. Without any, the values must show them. No value may be missing.
func Zeros(x []float64, recorded []bool) []bool {
	if slices.Contains(recorded, true) {
		return recorded
	}
	// A pile of zeros ends, while the low tail of a skewed gene goes on.
	if piled := floor(x, 0.5); piled != nil {
		return piled
	}
	return TiedZeros(x)
}

// CrowdedFloor marks the samples at the very bottom of a gene's range if they are many, as in a skewed gene, or returns nil.
func CrowdedFloor(x []float64) []bool { return floor(x, math.Inf(1)) }

// floor marks the values near the least one, unless the next range of the same width holds more than a share of their number.
func floor(x []float64, share float64) []bool {
	least := max(minZeros, int(minZeroShare*float64(len(x))))
	if len(x) < least {
		return nil
	}
	sorted := lists.Pick(x, Ascending(x))
	limit := sorted[0] + floorWidth*(sorted[3*len(x)/4]-sorted[0])
	countUpTo := func(bound float64) int { return sort.Search(len(x), func(i int) bool { return sorted[i] > bound }) }
	pile := countUpTo(limit)
	if next := countUpTo(2*limit-sorted[0]) - pile; pile < least || float64(next) > share*float64(pile) {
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
