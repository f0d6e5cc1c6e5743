package expression

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Log2 replaces each value x by log2(x + 1). If a value is -1 or less, it
// changes nothing and names the first.
func Log2(ctx context.Context, m *Matrix, threads int) error {
	if i := slices.IndexFunc(m.Values, func(x float64) bool { return x <= -1 }); i >= 0 {
		return fault.Inputf("gene %q is %g in sample %q, which has no log2(x + 1): data with negative values are usually on a log scale already, so leave out the transform",
			m.Genes[i/len(m.Samples)], m.Values[i], m.Samples[i%len(m.Samples)])
	}
	// Most counts are small, and looking their logarithm up is faster than computing it.
	const mostCounts = 1 << 15
	ofCount := make([]float64, min(mostCounts, len(m.Values)/16))
	for count := range ofCount {
		ofCount[count] = math.Log2(float64(count) + 1)
	}
	return parallel.For(ctx, len(m.Genes), threads, func(_, g int) error {
		values := m.Gene(g)
		for s, x := range values {
			if count := int(x); uint(count) < uint(len(ofCount)) && float64(count) == x {
				values[s] = ofCount[count]
			} else {
				values[s] = math.Log2(x + 1)
			}
		}
		return nil
	})
}

// RankNormal replaces each value by its normal score within its gene: the
// standard normal quantile at r/(n + 1), where r is its rank among the gene's n
// values. Tied values share their mean rank.
func RankNormal(ctx context.Context, m *Matrix, threads int) error {
	sorters := make([]sorter, parallel.Workers(len(m.Genes), threads))
	return parallel.For(ctx, len(m.Genes), threads, func(worker, g int) error {
		s, values := &sorters[worker], m.Gene(g)
		s.rank(values)
		for i, rank := range values {
			if !math.IsNaN(rank) {
				values[i] = normalScore(rank, len(s.sorted))
			}
		}
		return nil
	})
}

// MapToNormal gives new values of a gene the scores that RankNormal gave its
// reference values, which must be sorted, present and at least one. Between two
// reference values the rank is interpolated, and beyond them all it is half a
// rank further out than the last.
func MapToNormal(values, reference []float64) {
	n := len(reference)
	for s, x := range values {
		if math.IsNaN(x) {
			continue
		}
		rank := meanRank(reference, x)
		if i, tied := slices.BinarySearch(reference, x); !tied && i > 0 && i < n {
			low, high := reference[i-1], reference[i]
			rank = interpolate([]float64{meanRank(reference, low), meanRank(reference, high)}, (x/2-low/2)/(high/2-low/2))
		}
		values[s] = normalScore(rank, n)
	}
}

// normalScore takes a rank from 0.
func normalScore(rank float64, n int) float64 {
	return distuv.UnitNormal.Quantile((rank + 1) / float64(n+1))
}
