package search

import (
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

// state is a stratified graph.
type state struct {
	graph   *chordal.Graph
	cliques []boxes.Found
	// sum is the plain graph's score above the empty one, plus each clique's own
	// gain. correction is what Z adds to it.
	sum, correction float64
	// unweighed is what was left out because its Z was beyond the budget.
	unweighed unweighed
}

// unweighed counts cliques that have better strata than they got, and sums what those would gain before Z.
type unweighed struct {
	cliques int
	gain    float64
}

// newState adds to a graph with the given plain score the strata that gain anything.
func newState(graph *chordal.Graph, plain float64, cliques []boxes.Found) state {
	s := state{graph: graph, sum: plain}
	for _, c := range cliques {
		if c.Gain > moves.Tiny {
			s.cliques, s.sum = append(s.cliques, c), s.sum+c.Gain
		}
	}
	return s
}

// score is the search's estimate of the score above the empty graph.
func (s state) score() float64 { return s.sum + s.correction }

// compareStates orders states by score, and takes scores that differ by rounding as equal.
func compareStates(a, b state) int {
	switch difference := a.score() - b.score(); {
	case difference > moves.Tiny:
		return 1
	case difference < -moves.Tiny:
		return -1
	}
	return 0
}

// plainState returns the state of a decomposable graph without strata.
func plainState(gains *moves.Gains, graph *chordal.Graph) state {
	score, _ := gains.Total(graph)
	return state{graph: graph, sum: score}
}

func (p *problem) emptyState() state { return state{graph: chordal.New(len(p.names))} }

func (s state) structure() likelihood.Structure {
	structure := likelihood.Structure{Graph: s.graph}
	for _, c := range s.cliques {
		structure.Cliques = append(structure.Cliques, c.Clique)
	}
	return structure
}
