package expression

import (
	"context"
	"sort"
)

// Distributions asks [Learn] for each sample's quantiles on either side of normalization. They
// are those of [SampleQuantiles], and take no time beyond that of the normalization.
type Distributions struct {
	// Probabilities lie in [0, 1].
	Probabilities []float64
	// Before and After have a list for each sample that Learn keeps. After is nil without normalization.
	Before, After [][]float64
}

// SampleQuantiles returns each sample's quantiles at the given probabilities,
// which lie in [0, 1]. A sample without values has nil.
func SampleQuantiles(ctx context.Context, m *Matrix, probabilities []float64, threads int) ([][]float64, error) {
	quantiles := make([][]float64, len(m.Samples))
	return quantiles, eachSample(ctx, m, threads, false, func(s *sorter, _, sample int, values []float64) {
		s.sort(values)
		quantiles[sample] = quantilesOf(s.sorted, probabilities)
	})
}

func quantilesOf(sorted, probabilities []float64) (quantiles []float64) {
	if len(sorted) == 0 {
		return nil
	}
	for _, p := range probabilities {
		quantiles = append(quantiles, interpolate(sorted, p*float64(len(sorted)-1)))
	}
	return quantiles
}

// rankPair has the ranks of the two values that a quantile lies between, and its share of the way from one to the other.
// Normalization keeps the order of a sample's values, so they give that quantile afterwards too.
type rankPair struct{ below, above, share float64 }

func ranksAround(sorted, probabilities []float64) (pairs []rankPair) {
	last := len(sorted) - 1
	if last < 0 {
		return nil
	}
	for _, p := range probabilities {
		position := p * float64(last)
		i := min(int(position), last)
		pairs = append(pairs, rankPair{meanRank(sorted, sorted[i]), meanRank(sorted, sorted[min(i+1, last)]), position - float64(i)})
	}
	return pairs
}

// meanRank counts from 0. A value that is not in sorted lies halfway between its neighbours.
func meanRank(sorted []float64, x float64) float64 {
	above := sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
	return float64(sort.SearchFloat64s(sorted, x)+above-1) / 2
}
