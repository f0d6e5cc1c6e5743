package evidence

import (
	"fmt"
	"slices"
	"sort"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// pair names an edge whichever way round it is written.
type pair struct{ a, b string }

func pairOf(e sggm.Edge) pair { return pair{min(e.A, e.B), max(e.A, e.B)} }

// hypothesis is the claim that the link within one pair of genes is constant,
// however many subsets put it to the test.
type hypothesis struct {
	contexts map[string]bool // the distinct sets of common neighbours
	tested   []*Edge
}

// pValue is the edge's p-value after Bonferroni's correction for the pair's other contexts.
func (h *hypothesis) pValue(e *Edge) float64 {
	return min(1, *e.PValue*float64(len(h.contexts)))
}

// Adjust sets the q-value of every tested stratum in a run, and returns the
// number of gene pairs that could have carried one. assessments[i] must be that
// of models[i]; a nil in either is skipped.
//
// Benjamini and Hochberg's procedure runs over those pairs, and a pair without a
// stratum has p = 1. Overlapping subsets share their samples, so a pair counts
// once however often it is found.
func Adjust(models []*sggm.Model, assessments []*Assessment) int {
	hypotheses := gatherHypotheses(models, assessments)
	var least []float64
	for _, h := range hypotheses {
		p := 1.0
		for _, e := range h.tested {
			p = min(p, h.pValue(e))
		}
		least = append(least, p)
	}
	slices.Sort(least)

	// beyond[i] is the least estimated false discovery rate of any cut-off from least[i] up.
	m := len(least)
	beyond := append(pvalue.QValues(least, m), 1)
	// A stratum is judged by its own p-value, so that a weak one cannot borrow
	// from a strong one that the same pair has in another subset.
	for _, h := range hypotheses {
		for _, e := range h.tested {
			p := h.pValue(e)
			rank := sort.Search(m, func(i int) bool { return least[i] > p })
			e.QValue = new(min(beyond[rank], p*float64(m)/float64(rank)))
		}
	}
	return m
}

func gatherHypotheses(models []*sggm.Model, assessments []*Assessment) map[pair]*hypothesis {
	hypotheses := map[pair]*hypothesis{}
	for s := range min(len(models), len(assessments)) {
		if models[s] == nil || assessments[s] == nil {
			continue
		}
		for i := range min(len(models[s].Edges), len(assessments[s].Edges)) {
			e := &assessments[s].Edges[i]
			if len(e.Neighbours) == 0 {
				continue
			}
			key := pairOf(models[s].Edges[i])
			h := hypotheses[key]
			if h == nil {
				h = &hypothesis{contexts: map[string]bool{}}
				hypotheses[key] = h
			}
			h.contexts[fmt.Sprintf("%q", e.Neighbours)] = true
			if e.PValue != nil {
				h.tested = append(h.tested, e)
			}
		}
	}
	return hypotheses
}
