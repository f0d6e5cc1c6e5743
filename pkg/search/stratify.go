package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
)

// stratifier gives graphs their best strata. It remembers each clique's.
type stratifier struct {
	*gains
	known map[uint64]boxes.Best // by clique and eligible edges
}

// stratify returns a graph with the best strata found for each of its cliques.
// For the best plain graph, this is the paper's starting point.
func (s *stratifier) stratify(ctx context.Context, graph *chordal.Graph) (state, error) {
	bests, err := s.bests(ctx, graph)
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
	plain, _ := s.total(graph)
	best, z := newState(graph, plain, chosen), s.newNormalizer()
	for i, b := range bests {
		if surplus(b) <= tiny {
			break
		}
		chosen[i] = b.Any
		next := newState(graph, plain, chosen)
		if next.correction = z.correction(ctx, next); next.score() > best.score() {
			best = next
		} else {
			chosen[i] = b.Single
		}
	}
	return best, ctx.Err()
}

// bests searches the cliques of a graph, and returns the outcomes that gain anything.
func (s *stratifier) bests(ctx context.Context, graph *chordal.Graph) ([]boxes.Best, error) {
	tree, _ := graph.Cliques(nil)
	keys, bests := make([]uint64, len(tree)), make([]boxes.Best, len(tree))
	finders := make([]*boxes.Finder, parallel.Workers(len(tree), s.Threads))
	breadth := 2 + int(2*math.Log2(max(1, s.Effort)))
	err := parallel.For(ctx, len(tree), s.Threads, func(worker, i int) error {
		nodes := slices.Sorted(slices.Values(tree[i].Nodes))
		keys[i] = s.cliqueKey(graph, nodes)
		var known bool
		if bests[i], known = s.known[keys[i]]; !known {
			if finders[worker] == nil {
				finders[worker] = s.space.NewFinder()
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
	return slices.DeleteFunc(bests, func(b boxes.Best) bool { return b.Any.Gain <= tiny }), nil
}

// eligibleIn tells which edges of a maximal clique lie in no other.
func eligibleIn(g *chordal.Graph, nodes []int) boxes.Eligible {
	return func(a, b int) bool { return g.CountCommon(a, b) == len(nodes)-2 }
}

// cliqueKey identifies a maximal clique with its eligible edges.
func (p *problem) cliqueKey(g *chordal.Graph, nodes []int) uint64 {
	key, eligible := p.setKey(nodes), eligibleIn(g, nodes)
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			if eligible(a, b) {
				key += p.edgeKey(a, b)
			}
		}
	}
	return key
}
