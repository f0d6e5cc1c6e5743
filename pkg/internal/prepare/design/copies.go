// Package design warns of the features of a study that fake findings: samples that are not independent,
// columns that cannot be told apart, and libraries of unequal size. It changes no value.
package design

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

const (
	// Samples are compared in at most mostGenes, and in fewer if that would take more than mostValues. In under fewestGenes any two can look alike.
	mostGenes, fewestGenes, mostValues = 500, 5, 1 << 22
	// mostAsked is how many samples are searched for their copies.
	mostAsked = 200
	// Near copies differ by a mean square of at most nearCopy, where unrelated samples differ by 2, and all
	// other samples lie at least leastGap times as far. A set holds at most one in largestSet of the samples.
	nearCopy, leastGap, largestSet = 1.2, 1.6, 5
	// chanceGap is how seldom chance may give a sample such a gap. Few genes need a wider one for that.
	chanceGap = 1e-3
	// A subtype can stand as far apart from the other samples. So it takes fewestSets sets, unless one differs by closeCopy at most.
	fewestSets, closeCopy = 4, 0.4
	// leastCopied is the share of the samples with copies from which they matter.
	leastCopied = 0.05
)

// someGenes returns the values of the genes by which samples are compared.
func someGenes(m *expression.Matrix) [][]float64 {
	return lists.Map(lists.Spaced(lists.Sequence(len(m.Genes)), max(4*fewestGenes, min(mostGenes, mostValues/len(m.Samples)))), m.Gene)
}

// nearCopies returns the share of the samples that have a near copy in another subject, and the closest such set.
func nearCopies(profiles [][]float64, of *subjects.Index) (share float64, example []int) {
	genes := float64(len(profiles[0]))
	if genes < fewestGenes {
		return 0, nil
	}
	// Among points that are spread over some dimensions, a ratio of squared distances passes x with the chance x^(-dimensions/2).
	gap, closest := max(leastGap, math.Pow(chanceGap, -2/genes)), math.Inf(1)
	asked, squares := lists.Scattered(len(profiles), mostAsked), lists.Map(profiles, func(p []float64) float64 { return simd.Dot(p, p) })
	firsts := map[int]bool{} // of the sets
	for _, s := range asked {
		distances := make([]float64, len(profiles))
		for i, other := range profiles {
			distances[i] = max(0, squares[s]+squares[i]-2*simd.Dot(profiles[s], other)) / genes
		}
		set := setOf(distances, gap)
		if !slices.ContainsFunc(set, func(other int) bool { return of.Of(other) != of.Of(s) }) {
			continue
		}
		firsts[slices.Min(set)] = true
		if share += 1 / float64(len(asked)); distances[set[len(set)-1]] < closest {
			closest, example = distances[set[len(set)-1]], slices.Sorted(slices.Values(set))
		}
	}
	if len(firsts) < fewestSets && closest > closeCopy {
		return 0, nil
	}
	return share, example
}

// setOf returns a sample and its near copies, the nearest first, given its distances from all samples. It returns nil if it has none.
func setOf(distances []float64, gap float64) (set []int) {
	const rounding = 1e-9
	order := ranks.Ascending(distances)
	for size := 2; size*largestSet <= len(order) && distances[order[size-1]] <= nearCopy; size++ {
		if distances[order[size]] > gap*distances[order[size-1]]+rounding {
			set = order[:size]
		}
	}
	return set
}
