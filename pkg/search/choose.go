package search

import (
	"context"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/anneal"
	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Each new clique that this stage meets must be scanned for strata, which costs
// far more than a flip. Larger budgets try more graphs, and take longer.
const (
	// strataChains is the fewest chains whose graphs can be blended. They share their scans.
	strataChains = 2
	// A graph beyond anneal.MaxSmall nodes has one chain, with the budgets of one
	// node in largeGraphOneIn. That gives up some gain from strata for time.
	largeGraphOneIn = 4
	// quickScansPerNode and thoroughScansPerNode are how much one chain may scan in
	// its two passes, in the units of strataBonus.budget.
	quickScansPerNode, thoroughScansPerNode = 600, 400
	// regionsPerNode ends a pass that meets few new cliques, and so never spends its scans.
	regionsPerNode = 2
	// In the first pass, one region in reheatOneIn follows a reheat, which reaches
	// graphs that single flips do not.
	reheatOneIn = 4
	// A region is small, so that its flips meet the same cliques again and again,
	// and most bonuses come from the cache.
	regionNodes, regionStepsPerNode = 16, 100
	// A region cools from regionHot, at which a flip that loses a few points is still
	// often made, to regionCold, at which it is not.
	regionHot, regionCold = 1.5, 0.3
)

// chooseForStrata anneals on from the best plain graph with each clique's bonus
// in the score, and returns the graphs that are best along the way.
func (p *problem) chooseForStrata(ctx context.Context, plain *chordal.Graph) ([]*chordal.Graph, error) {
	var scans sync.Map
	if len(p.names) > anneal.MaxSmall {
		chain := anneal.NewChain(p.scorer, dice.ForStage(p.options.Seed, dice.StrataStage))
		return p.annealWithBonus(ctx, chain, plain, &scans), ctx.Err()
	}
	chains, found := make([]*anneal.Chain, strataChains), make([][]*chordal.Graph, strataChains)
	err := parallel.For(ctx, len(chains), p.options.Threads, func(_, i int) error {
		chains[i] = anneal.NewChain(p.scorer, dice.ForStage(p.options.Seed, dice.StrataStage, i))
		found[i] = p.annealWithBonus(ctx, chains[i], plain, &scans)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	var graphs []*chordal.Graph
	for i, chain := range chains {
		graphs = append(graphs, found[i]...)
		chains[0].Blend(chain)
	}
	return append(graphs, chains[0].Graph()), nil
}

// annealWithBonus runs a chain from a graph in two passes, and returns the best
// graph of each. The first scans for single boxes, and the second thoroughly.
func (p *problem) annealWithBonus(ctx context.Context, chain *anneal.Chain, graph *chordal.Graph, scans *sync.Map) (graphs []*chordal.Graph) {
	nodes, small := len(p.names), len(p.names) <= anneal.MaxSmall
	if !small {
		nodes /= largeGraphOneIn
	}
	bonus := newStrataBonus(p, scans)
	chain.SetBonus(bonus)
	for _, scansPerNode := range []int{quickScansPerNode, thoroughScansPerNode} {
		chain.Restart(graph)
		bonus.budget = p.effort.Scale(scansPerNode * nodes)
		for region := 1; region <= p.effort.Scale(regionsPerNode*nodes) && !bonus.Spent() && ctx.Err() == nil; region++ {
			if small && !bonus.thorough && region%reheatOneIn == 0 {
				chain.Reheat()
			}
			focus := chain.Region(regionNodes)
			chain.Cool(ctx, focus, regionStepsPerNode*len(focus), regionHot, regionCold)
		}
		graph, bonus.thorough = chain.Graph().Clone(), true
		graphs = append(graphs, graph)
	}
	return graphs
}
