package main

import (
	"math"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// The twin fits every graph of one more edge, and takes the best.
func TestGreedyForwardAgreesWithFittingEveryEdge(t *testing.T) {
	data, penalty := dataOf(factorMatrix(10, 200, 10, 3), 0, 10), sggm.Penalty{Gamma: 0.5}
	structure, err := greedyForward(data, penalty)
	if err != nil {
		t.Fatal(err)
	}
	score := func(edges []sggm.Edge) float64 {
		m, err := sggm.Fit(t.Context(), data, &sggm.Model{Variables: structure.Variables, Edges: edges}, penalty)
		if err != nil {
			return math.Inf(-1)
		}
		return m.Score.Total
	}
	var edges []sggm.Edge
	best := score(nil)
	for size := -1; size < len(edges); {
		size = len(edges)
		for i, a := range data.Names {
			for _, b := range data.Names[:i] {
				next := append(slices.Clone(edges[:size]), sggm.Edge{A: a, B: b})
				if s := score(next); s > best {
					edges, best = next, s
				}
			}
		}
	}
	if got := score(structure.Edges); len(edges) <= 10 || !(math.Abs(got-best) < 1e-6) {
		t.Errorf("%d edges score %g, and the twin's %d score %g", len(structure.Edges), got, len(edges), best)
	}
}
