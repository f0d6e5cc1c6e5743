package search

import (
	"context"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Each new clique that this stage meets must be scanned for strata, which costs
// far more than a flip. Larger budgets try more graphs, and take longer.
const (
	// strataChains is the fewest chains whose graphs can be blended. They share their scans.
	strataChains = 2
	// quickScansPerNode and thoroughScansPerNode are how much one chain may scan in
	// its two passes, in the units of strataBonus.budget.
	quickScansPerNode, thoroughScansPerNode = 400, 300
	// A graph beyond anneal.MaxSmall nodes has one chain, with the budgets of a share of its nodes. That gives
	// up some gain from strata for time. A district gets more, to make up for the moves that its boundary rules out.
	mediumGraphOneIn, districtOneIn = 4, 2
	// A small graph has the budgets of at least minNodes, as its scans repeat and are cheap.
	minNodes = 24
	// A pass ends once it has spent one part in patienceOneIn of its scans without finding a better
	// graph. The chain ends if one part in noStratumBudgetDivisor finds no stratum at all.
	patienceOneIn, noStratumBudgetDivisor = 3, 6
	// regionsPerNode ends a pass that meets few new cliques, and so never spends its scans.
	regionsPerNode = 2
	// In the first pass, one region in reheatOneIn follows a reheat, which reaches
	// graphs that single flips do not.
	reheatOneIn = 4
	// A region is small, so that its flips meet the same cliques again and again,
	// and most bonuses come from the cache.
	regionNodes, regionStepsPerNode = 16, 100
	// A region cools from regionHot, at which an edge that gains nothing still comes and goes, and so
	// can lead to a clique with strata, to regionCold, at which a flip that loses a point is rare.
	regionHot, regionCold = 2.5, 0.3
	// Where the graph is one region, the first chain exhausts the graphs nearby. The others
	// start from wideHot, and so find the large gains that lie several such edges away.
	wideHot = 4.5
)

// chooseForStrata anneals on from the best plain graph with each clique's bonus
// in the score, and returns the graphs that are best along the way.
func (p *problem) chooseForStrata(ctx context.Context, plain *chordal.Graph, progress func(float64)) ([]*chordal.Graph, error) {
	var scans sync.Map
	if len(p.names) > anneal.MaxSmall {
		oneIn := mediumGraphOneIn
		if p.hasDistricts() {
			oneIn = districtOneIn
		}
		choose := func(d district) *chordal.Graph {
			chain := anneal.NewPinnedChain(d.scorer, random.ForStage(p.options.Seed, random.StrataStage, d.number), d.pinned)
			graphs := d.annealWithBonus(ctx, chain, d.start, new(sync.Map), len(d.names)/oneIn, regionHot)
			return graphs[len(graphs)-1]
		}
		if !p.hasDistricts() {
			return []*chordal.Graph{choose(district{problem: p, start: plain})}, ctx.Err()
		}
		graph, err := p.inDistricts(ctx, plain, progress, choose)
		return []*chordal.Graph{graph}, err
	}
	chains, found := make([]*anneal.Chain, strataChains), make([][]*chordal.Graph, strataChains)
	err := parallel.For(ctx, len(chains), p.options.Threads, func(_, i int) error {
		chains[i] = anneal.NewChain(p.scorer, random.ForStage(p.options.Seed, random.StrataStage, i))
		hot := regionHot
		if i > 0 && len(p.names) <= regionNodes {
			hot = wideHot
		}
		found[i] = p.annealWithBonus(ctx, chains[i], plain, &scans, max(minNodes, len(p.names)), hot)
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
// graph of each. The first scans for single boxes, and the second thoroughly. Its budgets are those of so many nodes.
func (p *problem) annealWithBonus(ctx context.Context, chain *anneal.Chain, graph *chordal.Graph, scans *sync.Map, nodes int, hot float64) (graphs []*chordal.Graph) {
	small := len(p.names) <= anneal.MaxSmall && p.pinned == nil
	bonus := newStrataBonus(p, scans)
	chain.SetBonus(bonus)
	for _, scansPerNode := range []int{quickScansPerNode, thoroughScansPerNode} {
		chain.Restart(graph)
		bonus.budget = p.effort.Scale(scansPerNode * nodes)
		patience := bonus.budget / patienceOneIn
		if bonus.giveUpAt = bonus.budget - patience; bonus.largest == 0 {
			bonus.giveUpAt = bonus.budget - bonus.budget/noStratumBudgetDivisor
		}
		for region := 1; region <= p.effort.Scale(regionsPerNode*nodes) && !bonus.Spent() && ctx.Err() == nil; region++ {
			before := chain.Score()
			if small && !bonus.thorough && region%reheatOneIn == 0 {
				chain.Reheat()
			}
			focus := chain.Region(regionNodes)
			if chain.Cool(ctx, focus, regionStepsPerNode*len(focus), hot, regionCold); chain.Score() > before+moves.Tiny {
				bonus.giveUpAt = bonus.budget - patience
			}
		}
		graph, bonus.thorough = chain.Graph().Clone(), true
		if graphs = append(graphs, graph); bonus.largest == 0 {
			break
		}
	}
	return graphs
}
