package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/salvage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// jointSlack is how far a state's estimate may lie below the best joint fit so far, for it to be fitted too.
// More would fit more states that seldom win.
const jointSlack = 1

// finish fits the best of some states jointly, with and without strata.
func (p *problem) finish(ctx context.Context, states []state, gains *moves.Gains, w *walked) (*Result, error) {
	var plainStates []state
	for _, s := range states {
		plainStates = append(plainStates, plainState(gains, s.graph))
	}
	best := slices.MaxFunc(plainStates, compareStates)
	plain, err := p.fit(ctx, best)
	if err != nil {
		return nil, err
	}
	result := &Result{Plain: plain, MinBlock: p.options.MinBlock, Visited: w.visited}
	// Model has edges of its own even if no strata win, as only they get posteriors.
	result.Model = new(*plain)
	result.Model.Variables, result.Model.Edges = slices.Clone(plain.Variables), slices.Clone(plain.Edges)
	var lost []string
	winner := best
	slices.SortStableFunc(states, func(a, b state) int { return compareStates(b, a) })
	for _, s := range slices.CompactFunc(states, func(a, b state) bool { return compareStates(a, b) == 0 }) {
		if len(s.cliques) == 0 || p.emptyScore+s.score()+jointSlack < result.Model.Score.Total {
			continue
		}
		model, loss, err := salvage.Fit(ctx, p.given, p.model(s), p.options.Penalty)
		if err != nil {
			return nil, err
		}
		if model.Score.Total > result.Model.Score.Total+moves.Tiny {
			result.Model, winner = model, s
		}
		// The first state that loses strata is the best of them.
		if lost == nil {
			lost = prose.LostStrata("The search", loss.Edges, loss.Cliques, loss.Causes)
		}
	}
	result.Notes = append(lost, p.limitNotes(winner)...)
	for i, e := range result.Model.Edges {
		a, _ := slices.BinarySearch(p.names, e.A)
		b, _ := slices.BinarySearch(p.names, e.B)
		result.Model.Edges[i].Posterior = new(w.posterior(a, b))
	}
	return result, ctx.Err()
}

// fit returns the joint fit of a state.
func (p *problem) fit(ctx context.Context, s state) (*sggm.Model, error) {
	return sggm.Fit(ctx, p.given, p.model(s), p.options.Penalty)
}

// model returns the structure of a state, with variables and edges in the order of the given data.
func (p *problem) model(s state) *sggm.Model {
	model, position := &sggm.Model{}, map[string]int{}
	for i, name := range p.given.Names {
		model.Variables, position[name] = append(model.Variables, sggm.Variable{Name: name}), i
	}
	stratified := map[[2]int][]sggm.Box{}
	for _, c := range s.cliques {
		for i, parent := range c.Parents {
			if len(c.Strata[i]) > 0 {
				stratified[[2]int{min(parent, c.Hub), max(parent, c.Hub)}] = p.namedBoxes(c.Parents, c.Strata[i])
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
	return model
}

// namedBoxes returns a stratum with its bounds by the names of the variables.
func (p *problem) namedBoxes(parents []int, stratum []strata.Box) []sggm.Box {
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
