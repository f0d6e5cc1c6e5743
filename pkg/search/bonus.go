package search

import (
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

const (
	// A move is expected to add at most bonusHeadroom more than the largest bonus so far, or than
	// maxExpected. Larger bonuses are so rare that scans are better spent on moves that lose little.
	bonusHeadroom, maxExpected = 2, 3
	// thoroughCost is about how many quick scans take as long as a thorough search.
	thoroughCost = 25
	// thoroughBreadth is the least: a bonus only steers, and the graphs that win are searched again.
	thoroughBreadth = 1
)

// strataBonus is the anneal.Bonus that lets a chain see strata. A clique's bonus is
// the largest gain that one box gives one of its eligible edges or, if that is
// positive and thorough is set, what a thorough search of the clique gains.
type strataBonus struct {
	problem *problem
	keys    moves.Keys
	space   *boxes.Space
	finder  *boxes.Finder
	known   map[uint64]float64 // by edge and clique
	shared  *sync.Map          // the same for all chains, which spares scans and changes no result
	// largest is the largest bonus seen.
	largest  float64
	thorough bool
	// budget is what is left for further scans. A quick scan of an edge costs 1 for each common neighbour.
	budget int
	// giveUpAt is the budget at which the scans end early.
	giveUpAt int

	left, right, joined []int // scratch space
}

func newStrataBonus(p *problem, shared *sync.Map) *strataBonus {
	return &strataBonus{problem: p, keys: p.scorer.Keys, space: p.space, finder: p.space.NewFinder(), known: map[uint64]float64{}, shared: shared}
}

// Max returns the most that one move is expected to add to the bonus.
func (s *strataBonus) Max() float64 { return bonusHeadroom + min(s.largest, maxExpected) }

// Edge returns how much higher the bonus of a graph is with the edge {a, b} than without.
//
// The edge forms one clique. On either side it may swallow the clique that holds
// an end and the common neighbours, or put some of its edges into a separator.
func (s *strataBonus) Edge(g *chordal.Graph, a, b int, common []int) float64 {
	present := g.Has(a, b)
	if present {
		g.Flip(a, b)
	}
	s.left, s.right = s.side(s.left[:0], g, a, common), s.side(s.right[:0], g, b, common)
	change := -s.ofClique(g, s.left) - s.ofClique(g, s.right)
	g.Flip(a, b)
	s.joined = moves.Insert(moves.Insert(append(s.joined[:0], common...), a), b)
	change += s.ofClique(g, s.joined)
	for _, clique := range [...][]int{s.left, s.right} {
		if len(clique) > len(common)+1 {
			change += s.ofClique(g, clique)
		}
	}
	if !present {
		g.Flip(a, b)
	}
	return change
}

// side appends to dst the clique of end and common, if an edge from end to one of common lies in it alone.
func (s *strataBonus) side(dst []int, g *chordal.Graph, end int, common []int) []int {
	for _, v := range common {
		if dst = g.Common(dst[:0], end, v); g.Complete(dst) {
			return moves.Insert(moves.Insert(dst, end), v)
		}
	}
	return dst[:0]
}

// ofClique returns the bonus of a maximal clique, whose nodes are ascending.
func (s *strataBonus) ofClique(g *chordal.Graph, nodes []int) float64 {
	if !s.space.Fits(len(nodes)) {
		return 0
	}
	best, clique, eligible := 0.0, s.keys.Set(nodes), s.problem.eligibleIn(g, nodes)
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			if eligible(a, b) {
				best = max(best, s.cached(clique+s.keys.Edge(a, b), len(nodes)-2, func() float64 { return s.finder.Edge(nodes, a, b).Gain }))
			}
		}
	}
	if !s.thorough || best == 0 {
		return best
	}
	// The complement keeps this key apart from that of a clique's only eligible edge.
	return max(best, s.cached(^s.problem.cliqueKey(g, nodes), thoroughCost*(len(nodes)-2), func() float64 {
		return s.finder.Clique(nodes, s.problem.eligibleIn(g, nodes), thoroughBreadth).Any.Gain
	}))
}

// cached returns the gain that scan finds. It charges the budget the first time
// that this chain asks, even if another has scanned, so that timing changes nothing.
func (s *strataBonus) cached(key uint64, cost int, scan func() float64) float64 {
	if gain, known := s.known[key]; known {
		return gain
	}
	stored, known := s.shared.Load(key)
	if !known {
		stored = scan()
		s.shared.Store(key, stored)
	}
	gain := stored.(float64)
	s.known[key], s.largest, s.budget = gain, max(s.largest, gain), s.budget-cost
	return gain
}

// Spent reports whether the budget for scans is used up, or scans seem to be in vain.
func (s *strataBonus) Spent() bool { return s.budget <= max(0, s.giveUpAt) }

// Total returns the sum of a decomposable graph's bonuses.
func (s *strataBonus) Total(g *chordal.Graph) float64 {
	tree, _ := g.Cliques(nil)
	sum := 0.0
	for _, c := range tree {
		sum += s.ofClique(g, slices.Sorted(slices.Values(c.Nodes)))
	}
	return sum
}
