package search

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// The progress that is reported at the end of each stage. These are rough shares
// of the time, and steer nothing.
const (
	plainDone      = 0.45
	chooseDone     = 0.75
	stratifiedDone = 0.85
	walkDone       = 0.95
)

// Run searches for the stratified graph of the data that scores best. It is a
// heuristic, in five stages:
//
//  1. Simulated annealing finds the best plain graph.
//  2. Annealing goes on with a bonus for the cliques that would gain from strata.
//  3. Each clique of those graphs gets its best strata.
//  4. The paper's Markov chain walks on from the best of them, and gives the posteriors.
//  5. The best models are fitted jointly, and the best fit is returned.
//
// Cost estimates the work. A panic in one of the search's goroutines reaches the
// caller's, where it can be recovered.
func Run(ctx context.Context, data sggm.Data, o Options) (*Result, error) {
	p, err := newProblem(ctx, data, o)
	if err != nil {
		return nil, err
	}
	plain, err := anneal.Search(ctx, p.scorer, anneal.Options{
		Effort: p.effort, Seed: p.options.Seed, Threads: p.options.Threads,
		Progress: parallel.Between(p.report, 0, plainDone),
	})
	if err != nil {
		return nil, err
	}
	s := newStratifier(p)
	states, err := p.candidates(ctx, s, plain.Graph)
	if err != nil {
		return nil, err
	}
	p.report(stratifiedDone)
	w, err := p.walk(ctx, slices.MaxFunc(states, compareStates), parallel.Between(p.report, stratifiedDone, walkDone))
	if err != nil {
		return nil, err
	}
	p.report(walkDone)
	// The cliques that the walk has changed are searched too, and the strata of the districts are put together.
	last, err := s.stratify(ctx, w.best.graph, w.best.cliques, nil)
	if err != nil {
		return nil, err
	}
	if !p.hasDistricts() {
		w.best.unweighed = last.unweighed
		states = append(states, w.best)
	}
	result, err := p.finish(ctx, append(states, last), s.gains, w)
	if err != nil {
		return nil, err
	}
	if o.Impute {
		if err := gaps.Remeasure(result.Model, data); err != nil {
			return nil, err
		}
	}
	result.Notes = append(p.notes(append(plain.Collinear, w.collinear...)), result.Notes...)
	for _, score := range plain.ChainScores {
		result.ChainScores = append(result.ChainScores, p.emptyScore+score)
	}
	p.report(1)
	return result, nil
}

// candidates returns the plain graph, and with strata the graphs that were chosen for them. A small plain graph gets
// strata too. A large one never wins, as some part of it is always better for having been chosen.
func (p *problem) candidates(ctx context.Context, s *stratifier, plain *chordal.Graph) ([]state, error) {
	states := []state{plainState(s.gains, plain)}
	if p.space == nil {
		return states, nil
	}
	graphs, err := p.chooseForStrata(ctx, plain, parallel.Between(p.report, plainDone, chooseDone))
	if err != nil {
		return nil, err
	}
	p.report(chooseDone)
	var progress func(float64)
	if p.hasDistricts() {
		progress = parallel.Between(p.report, chooseDone, stratifiedDone)
	} else {
		graphs = slices.Insert(graphs, 0, plain)
	}
	for _, graph := range graphs {
		next, err := s.stratify(ctx, graph, nil, progress)
		if err != nil {
			return nil, err
		}
		states = append(states, next)
	}
	return states, nil
}

// graphWork stands for the moves on the graph, which never revisit the samples. It
// counts them as much as scanning this many samples for strata.
const graphWork = 500

// Cost estimates the work of a search, in units that serve only to compare searches.
func Cost(variables, samples int, o Options) float64 {
	d := float64(variables)
	return o.withDefaults(samples).Effort * d * min(d, anneal.MaxSmall) * float64(graphWork+samples)
}
