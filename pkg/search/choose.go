package search

import (
	"context"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
)

const (
	strataChains = 2
	// scanBudget and deepBudget are how much one chain scans for each node, first
	// for single boxes and then for interacting strata.
	scanBudget, deepBudget = 600, 400
	// strataTurns is how many regions a chain anneals for each node. One in reheatShare is redrawn first.
	strataTurns, reheatShare = 2, 4
	// The flips for each node of a region, and their starting temperature.
	strataSteps, strataHot = 100, 1.5
)

// chooseForStrata anneals on from the best plain graph with each clique's bonus
// in the score, and returns the graphs that are best along the way.
func (p *problem) chooseForStrata(ctx context.Context, plain *chordal.Graph) ([]*chordal.Graph, error) {
	var shared sync.Map
	d := len(p.names)
	if d > patch.Size {
		w := newAnnealer(p, p.stream(strataStage))
		return w.suitStrata(ctx, plain, &shared, d/4, func() {}), ctx.Err()
	}
	all, found := make([]*chain, strataChains), make([][]*chordal.Graph, strataChains)
	err := parallel.For(ctx, len(all), p.Threads, func(_, i int) error {
		all[i] = newChain(p, p.stream(strataStage, i), patch.Graph{})
		found[i] = all[i].suitStrata(ctx, plain, &shared, d, all[i].reheat)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	var graphs []*chordal.Graph
	for i, c := range all {
		graphs = append(graphs, found[i]...)
		all[0].blend(c.annealer)
	}
	return append(graphs, all[0].graph), nil
}

// suitStrata returns the best graph under quick bonuses, and the best after that
// under deep ones. Its budgets are those of size nodes.
func (w *annealer) suitStrata(ctx context.Context, graph *chordal.Graph, shared *sync.Map, size int, reheat func()) (graphs []*chordal.Graph) {
	w.bonus = newBonuses(w.problem, shared)
	for _, budget := range []int{scanBudget, deepBudget} {
		w.restart(graph)
		w.bonus.budget = w.scaled(budget * size)
		for turn := 1; turn <= w.scaled(strataTurns*size) && !w.bonus.spent() && ctx.Err() == nil; turn++ {
			if !w.bonus.deep && turn%reheatShare == 0 {
				reheat()
			}
			focus := w.region(16)
			w.cool(ctx, focus, strataSteps*len(focus), strataHot, 0.3)
		}
		graph, w.bonus.deep = w.graph.Clone(), true
		graphs = append(graphs, graph)
	}
	return graphs
}
