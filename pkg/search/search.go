package search

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Run searches for the stratified graph of the data that scores best.
//
// It finds the best plain graph, lets the graph change to suit its strata, and
// runs the paper's chain from the best of those, which gives the posteriors.
func Run(ctx context.Context, data sggm.Data, o Options) (*Result, error) {
	p, err := newProblem(ctx, data, o)
	if err != nil {
		return nil, err
	}
	searchPlain := p.searchSmall
	if len(p.names) > patch.Size {
		searchPlain = p.searchLarge
	}
	plain, err := searchPlain(ctx, func(done float64) { p.report(0.5 * done) })
	if err != nil {
		return nil, err
	}
	states, err := p.candidates(ctx, plain.graph)
	if err != nil {
		return nil, err
	}
	p.report(0.85)
	w := p.newWalker(slices.MaxFunc(states, compareStates))
	if err := w.walk(ctx, p.scaled(max(leastWalk, walkSteps*len(p.names)))); err != nil {
		return nil, err
	}
	result, err := p.finish(ctx, append(states, w.state()), w)
	if err != nil {
		return nil, err
	}
	result.Notes = p.notes(append(plain.collinear, w.refused...))
	for _, score := range plain.scores {
		result.ChainScores = append(result.ChainScores, p.empty+score)
	}
	p.report(1)
	return result, nil
}

func (p *problem) report(done float64) {
	if p.Progress != nil {
		p.Progress(done)
	}
}

// compareStates orders states by score, and takes scores that differ by rounding as equal.
func compareStates(a, b state) int {
	switch difference := a.score() - b.score(); {
	case difference > tiny:
		return 1
	case difference < -tiny:
		return -1
	}
	return 0
}

// candidates returns the plain graph, that graph with strata, and graphs chosen for their strata.
func (p *problem) candidates(ctx context.Context, plain *chordal.Graph) ([]state, error) {
	s := stratifier{newGains(p), map[uint64]boxes.Best{}}
	score, _ := s.total(plain)
	states := []state{{graph: plain, sum: score}}
	if p.space == nil {
		return states, nil
	}
	graphs, err := p.chooseForStrata(ctx, plain)
	if err != nil {
		return nil, err
	}
	p.report(0.75)
	for _, graph := range append([]*chordal.Graph{plain}, graphs...) {
		next, err := s.stratify(ctx, graph)
		if err != nil {
			return nil, err
		}
		states = append(states, next)
	}
	return states, nil
}

// jointSlack is how far a joint fit is taken to pass the search's estimate at most.
const jointSlack = 1

// finish fits the best of some states jointly, with and without strata.
func (p *problem) finish(ctx context.Context, states []state, w *walker) (*Result, error) {
	var bare []state
	for _, s := range states {
		score, _ := w.total(s.graph)
		bare = append(bare, state{graph: s.graph, sum: score})
	}
	best := slices.MaxFunc(bare, compareStates)
	plain, err := p.fit(ctx, best)
	if err != nil {
		return nil, err
	}
	result := &Result{Plain: plain, MinBlock: p.MinBlock, Visited: len(w.visits.seen)}
	if result.Model, err = p.fit(ctx, best); err != nil {
		return nil, err
	}
	slices.SortStableFunc(states, func(a, b state) int { return compareStates(b, a) })
	for _, s := range slices.CompactFunc(states, func(a, b state) bool { return compareStates(a, b) == 0 }) {
		if len(s.cliques) == 0 || p.empty+s.score()+jointSlack < result.Model.Score.Total {
			continue
		}
		// A state whose joint fit fails gives way to the next.
		if model, err := p.fit(ctx, s); err == nil && model.Score.Total > result.Model.Score.Total+tiny {
			result.Model = model
		}
	}
	for i, e := range result.Model.Edges {
		a, _ := slices.BinarySearch(p.names, e.A)
		b, _ := slices.BinarySearch(p.names, e.B)
		posterior := w.visits.asNow(newEdge(a, b))
		if !w.graph.Has(a, b) {
			posterior = 1 - posterior
		}
		result.Model.Edges[i].Posterior = &posterior
	}
	return result, ctx.Err()
}

// Cost estimates the work of a search, in units that serve only to compare searches.
func Cost(variables, samples int, o Options) float64 {
	d := float64(variables)
	return o.withDefaults(samples).Effort * d * min(d, patch.Size) * float64(500+samples)
}
