package search

import (
	"context"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// The walk takes walkStepsPerNode, and at least minWalkSteps. A longer one visits
// more models, and so gives better posteriors.
const walkStepsPerNode, minWalkSteps = 300, 5000

// walked is what the walk found.
type walked struct {
	// best is the best state that it visited. In a graph with districts it has neither a score nor Z.
	best state
	// posteriors holds those of the edges that it flipped. All others are as in best throughout.
	posteriors map[moves.Edge]float64
	visited    int
	collinear  [][]int
}

// walk takes the walk from a state. Each district of a large graph has its own, as its models combine with any of the others'.
func (p *problem) walk(ctx context.Context, start state, progress func(float64)) (*walked, error) {
	all := &walked{posteriors: map[moves.Edge]float64{}}
	if !p.hasDistricts() {
		w := newWalker(p, start, random.ForStage(p.options.Seed, random.WalkStage))
		err := w.walk(ctx, p.effort.Scale(max(minWalkSteps, walkStepsPerNode*len(p.names))))
		all.add(w, p.scorer.Nodes())
		all.best = w.state()
		return all, err
	}
	byHub := make([][]boxes.Found, len(p.names))
	for _, c := range start.cliques {
		byHub[c.Hub] = append(byHub[c.Hub], c)
	}
	var mu sync.Mutex
	graph, err := p.inDistricts(ctx, start.graph, progress, func(d district) *chordal.Graph {
		plain, _ := moves.NewGains(d.scorer).Total(d.start)
		w := newWalker(d.problem, newState(d.start, plain, d.strataIn(byHub)), random.ForStage(p.options.Seed, random.WalkStage, d.number))
		_ = w.walk(ctx, p.effort.Scale(walkStepsPerNode*len(d.nodes))) // it fails only if ctx ends, which inDistricts reports
		mu.Lock()
		defer mu.Unlock()
		all.add(w, d.nodes)
		return w.graph
	})
	all.best.graph = graph
	return all, err
}

// add enters a finished walk on some nodes.
func (all *walked) add(w *walker, nodes []int) {
	for e := range w.visits.edges {
		a, b := e.Ends()
		all.posteriors[moves.NewEdge(nodes[a], nodes[b])] = w.edgePosterior(a, b)
	}
	for _, c := range w.cliques {
		found := *c
		found.Clique = c.Renumbered(func(v int) int { return nodes[v] })
		all.best.cliques = append(all.best.cliques, found)
	}
	for _, set := range w.gains.Collinear() {
		all.collinear = append(all.collinear, lists.Pick(nodes, set))
	}
	all.visited += len(w.visits.seen)
}

// posterior returns the probability of the edge {a, b} among the models visited.
func (all *walked) posterior(a, b int) float64 {
	if p, flipped := all.posteriors[moves.NewEdge(a, b)]; flipped {
		return p
	}
	if all.best.graph.Has(a, b) {
		return 1
	}
	return 0
}
