package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// The search of a clique has baseBreadth starts at effort 1 or less, and
// breadthPerDoubling more each time the effort doubles. The starts are ranked, so
// further ones add less and less.
const baseBreadth, breadthPerDoubling = 2, 2

// stratifier gives graphs their best strata. It remembers each clique's.
type stratifier struct {
	problem *problem
	gains   *moves.Gains
	known   map[uint64]boxes.Best // by cliqueKey
}

func newStratifier(p *problem) *stratifier {
	return &stratifier{problem: p, gains: moves.NewGains(p.scorer), known: map[uint64]boxes.Best{}}
}

// stratify returns a graph with the best strata found for each of its cliques, or else with
// some that are offered. For the best plain graph, this is the paper's starting point.
func (s *stratifier) stratify(ctx context.Context, graph *chordal.Graph, offered []boxes.Found, progress func(float64)) (state, error) {
	if s.problem.space == nil {
		return plainState(s.gains, graph), nil
	}
	tree, _ := graph.Cliques(nil)
	bests, err := s.searchCliques(ctx, graph, tree, offered, progress)
	if err != nil {
		return state{}, err
	}
	chosen, conflicting := peelable(tree, bests)
	plain, _ := s.gains.Total(graph)
	best, z := newState(graph, plain, chosen), newNormalizer(s.problem)
	// The strata that call for Z are added where they pay.
	slices.SortStableFunc(conflicting, func(a, b int) int {
		return cmp.Compare(shortfall(chosen[b], bests[b]), shortfall(chosen[a], bests[a]))
	})
	var left unweighed
	tries := triesPerIntegral * z.left
	for try, i := range conflicting {
		before, weighed := chosen[i], false
		if try < tries {
			chosen[i] = bests[i].Any
			next := newState(graph, plain, chosen)
			next.correction = z.correction(ctx, next)
			if weighed = !math.IsInf(next.correction, -1); next.score() > best.score() {
				best = next
			} else {
				chosen[i] = before
			}
		}
		if !weighed {
			left.cliques, left.gain = left.cliques+1, left.gain+shortfall(before, bests[i])
		}
	}
	best.unweighed = left
	return best, ctx.Err()
}

// triesPerIntegral limits the cliques that are tried with Z. Each takes a pass over the graph, though not all need an integral.
const triesPerIntegral = 3

// searchCliques returns the best strata of each clique of a graph's tree.
func (s *stratifier) searchCliques(ctx context.Context, graph *chordal.Graph, tree []chordal.Clique, offered []boxes.Found, progress func(float64)) ([]boxes.Best, error) {
	p := s.problem
	keys, bests := make([]uint64, len(tree)), make([]boxes.Best, len(tree))
	finders := make([]*boxes.Finder, parallel.Workers(len(tree), p.options.Threads))
	breadth := baseBreadth + int(breadthPerDoubling*math.Log2(max(1, p.options.Effort)))
	offers := map[uint64]boxes.Found{}
	for _, c := range offered {
		offers[p.scorer.Keys.Set(c.Nodes())] = c
	}
	err := parallel.Watch(ctx, len(tree), p.options.Threads, progress, func(worker, i int) error {
		nodes := slices.Sorted(slices.Values(tree[i].Nodes))
		keys[i] = p.cliqueKey(graph, nodes)
		var known bool
		if bests[i], known = s.known[keys[i]]; !known {
			if finders[worker] == nil {
				finders[worker] = p.space.NewFinder()
			}
			bests[i] = finders[worker].Clique(nodes, p.eligibleIn(graph, nodes), breadth)
		}
		if c, has := offers[p.scorer.Keys.Set(nodes)]; has {
			bests[i].Offer(c)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, key := range keys {
		s.known[key] = bests[i]
	}
	return bests, nil
}
