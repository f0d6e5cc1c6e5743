package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// state is a stratified graph.
type state struct {
	graph   *chordal.Graph
	cliques []boxes.Found
	// sum is the plain graph's score above the empty one, plus each clique's own
	// gain. correction is what Z adds to it.
	sum, correction float64
}

// newState keeps those of cliques that gain anything.
func newState(graph *chordal.Graph, plain float64, cliques []boxes.Found) state {
	s := state{graph: graph, sum: plain}
	for _, c := range cliques {
		if c.Gain > tiny {
			s.cliques, s.sum = append(s.cliques, c), s.sum+c.Gain
		}
	}
	return s
}

// score is the search's estimate of the score above the empty graph.
func (s state) score() float64 { return s.sum + s.correction }

// strataKey is the same for equal strata, whichever end of a single edge is the hub.
func (p *problem) strataKey(c strata.Clique) (key uint64) {
	for i, stratum := range c.Strata {
		for _, box := range stratum {
			sides := p.edgeKey(c.Parents[i], c.Hub)
			for axis, side := range box {
				if side != strata.Everything() {
					sides += dice.Mix(dice.Mix(p.keys[c.Parents[axis]]+math.Float64bits(side.Low)) + math.Float64bits(side.High))
				}
			}
			key += dice.Mix(sides)
		}
	}
	return key
}

func (p *problem) emptyState() state { return state{graph: chordal.New(len(p.names))} }

func (s state) structure() likelihood.Structure {
	structure := likelihood.Structure{Graph: s.graph}
	for _, c := range s.cliques {
		structure.Cliques = append(structure.Cliques, c.Clique)
	}
	return structure
}

// fit returns the joint fit of a state, with variables and edges in the order of the given data.
func (p *problem) fit(ctx context.Context, s state) (*sggm.Model, error) {
	model, position := &sggm.Model{}, map[string]int{}
	for i, name := range p.given.Names {
		model.Variables, position[name] = append(model.Variables, sggm.Variable{Name: name}), i
	}
	stratified := map[[2]int][]sggm.Box{}
	for _, c := range s.cliques {
		for i, parent := range c.Parents {
			if len(c.Strata[i]) > 0 {
				stratified[[2]int{min(parent, c.Hub), max(parent, c.Hub)}] = p.named(c.Parents, c.Strata[i])
			}
		}
	}
	for a, b := range s.graph.Edges() {
		e := sggm.Edge{A: p.names[a], B: p.names[b], Stratum: stratified[[2]int{a, b}]}
		if position[e.A] > position[e.B] {
			e.A, e.B = e.B, e.A
		}
		model.Edges = append(model.Edges, e)
	}
	slices.SortFunc(model.Edges, func(x, y sggm.Edge) int {
		return cmp.Or(cmp.Compare(position[x.A], position[y.A]), cmp.Compare(position[x.B], position[y.B]))
	})
	return sggm.Fit(ctx, p.given, model, p.Penalty)
}

func (p *problem) named(parents []int, stratum []strata.Box) []sggm.Box {
	var named []sggm.Box
	for _, box := range stratum {
		bounds := sggm.Box{}
		for axis, side := range box {
			if side != strata.Everything() {
				bounds[p.names[parents[axis]]] = sggm.Interval(side)
			}
		}
		named = append(named, bounds)
	}
	return named
}
