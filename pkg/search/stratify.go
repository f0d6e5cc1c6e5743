package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/moves"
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

// stratify returns a graph with the best strata found for each of its cliques.
// For the best plain graph, this is the paper's starting point.
func (s *stratifier) stratify(ctx context.Context, graph *chordal.Graph) (state, error) {
	bests, err := s.searchCliques(ctx, graph)
	if err != nil {
		return state{}, err
	}
	// One stratified edge in each clique never calls for Z. More are added where they pay.
	surplus := func(b boxes.Best) float64 { return b.Any.Gain - max(0, b.Single.Gain) }
	slices.SortStableFunc(bests, func(a, b boxes.Best) int { return cmp.Compare(surplus(b), surplus(a)) })
	chosen := make([]boxes.Found, len(bests))
	for i, b := range bests {
		chosen[i] = b.Single
	}
	plain, _ := s.gains.Total(graph)
	best, z := newState(graph, plain, chosen), newNormalizer(s.problem)
	for i, b := range bests {
		if surplus(b) <= moves.Tiny {
			break
		}
		chosen[i] = b.Any
		next := newState(graph, plain, chosen)
		next.correction = z.correction(ctx, next)
		if next.score() > best.score() {
			best = next
		} else {
			chosen[i] = b.Single
		}
	}
	return best, ctx.Err()
}

// searchCliques returns the best strata of those cliques of a graph that gain anything.
func (s *stratifier) searchCliques(ctx context.Context, graph *chordal.Graph) ([]boxes.Best, error) {
	p := s.problem
	tree, _ := graph.Cliques(nil)
	keys, bests := make([]uint64, len(tree)), make([]boxes.Best, len(tree))
	finders := make([]*boxes.Finder, parallel.Workers(len(tree), p.options.Threads))
	breadth := baseBreadth + int(breadthPerDoubling*math.Log2(max(1, p.options.Effort)))
	err := parallel.For(ctx, len(tree), p.options.Threads, func(worker, i int) error {
		nodes := slices.Sorted(slices.Values(tree[i].Nodes))
		keys[i] = cliqueKey(p.scorer.Keys, graph, nodes)
		var known bool
		if bests[i], known = s.known[keys[i]]; !known {
			if finders[worker] == nil {
				finders[worker] = p.space.NewFinder()
			}
			bests[i] = finders[worker].Clique(nodes, eligibleIn(graph, nodes), breadth)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, key := range keys {
		s.known[key] = bests[i]
	}
	return slices.DeleteFunc(bests, func(b boxes.Best) bool { return b.Any.Gain <= moves.Tiny }), nil
}
