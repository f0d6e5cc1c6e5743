package search

import (
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
)

// bonuses lets graph moves see strata. A clique's bonus is the largest gain that
// one box gives one of its eligible edges or, if that is positive and deep is
// set, what a thorough search of the clique gains. A nil *bonuses gives none.
type bonuses struct {
	*problem
	finder *boxes.Finder
	known  map[uint64]float64 // by edge and clique
	shared *sync.Map          // the same for all chains, which spares scans and changes no result
	// largest is the largest bonus seen, which stands in for a bound on the next.
	largest float64
	deep    bool
	// budget is what is left for further scans, each counted by its clique's size.
	budget int

	left, right, joined []int
}

func newBonuses(p *problem, shared *sync.Map) *bonuses {
	return &bonuses{problem: p, finder: p.space.NewFinder(), known: map[uint64]float64{}, shared: shared}
}

// hope returns how much the bonuses might add to a flip whose ends have the given common neighbours.
func (s *bonuses) hope(common []int) float64 {
	if s == nil || len(common) == 0 {
		return 0
	}
	return 2 + s.largest
}

// ofEdge returns how much higher the bonuses of a graph are with the edge {a, b}
// than without. Both graphs are decomposable; g is either, and is left as it was.
//
// The edge forms one clique. On either side it may swallow the clique that holds
// an end and the common neighbours, or put some of its edges into a separator.
func (s *bonuses) ofEdge(g *chordal.Graph, a, b int, common []int) float64 {
	if s == nil || len(common) == 0 {
		return 0
	}
	present := g.Has(a, b)
	if present {
		g.Flip(a, b)
	}
	s.left, s.right = s.side(s.left[:0], g, a, common), s.side(s.right[:0], g, b, common)
	change := -s.ofClique(g, s.left) - s.ofClique(g, s.right)
	g.Flip(a, b)
	s.joined = insert(insert(append(s.joined[:0], common...), a), b)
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
func (s *bonuses) side(dst []int, g *chordal.Graph, end int, common []int) []int {
	for _, v := range common {
		if dst = g.Common(dst[:0], end, v); g.Complete(dst) {
			return insert(insert(dst, end), v)
		}
	}
	return dst[:0]
}

// ofClique returns the bonus of a maximal clique, whose nodes are ascending.
func (s *bonuses) ofClique(g *chordal.Graph, nodes []int) float64 {
	if !s.space.Fits(len(nodes)) {
		return 0
	}
	best, clique, eligible := 0.0, s.setKey(nodes), eligibleIn(g, nodes)
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			if eligible(a, b) {
				best = max(best, s.recall(clique+s.edgeKey(a, b), len(nodes)-2, func() float64 { return s.finder.Edge(nodes, a, b).Gain }))
			}
		}
	}
	if !s.deep || best == 0 {
		return best
	}
	return max(best, s.recall(^s.cliqueKey(g, nodes), thoroughCost*(len(nodes)-2), func() float64 {
		return s.finder.Clique(nodes, eligibleIn(g, nodes), 1).Any.Gain
	}))
}

// thoroughCost is about how many quick scans take as long as a thorough search.
const thoroughCost = 25

// recall returns the gain that scan finds, and charges the budget the first time.
func (s *bonuses) recall(key uint64, cost int, scan func() float64) float64 {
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

// spent reports whether the budget for scans is used up.
func (s *bonuses) spent() bool { return s != nil && s.budget <= 0 }

// total returns the sum of a decomposable graph's bonuses.
func (s *bonuses) total(g *chordal.Graph) float64 {
	if s == nil {
		return 0
	}
	tree, _ := g.Cliques(nil)
	sum := 0.0
	for _, c := range tree {
		sum += s.ofClique(g, slices.Sorted(slices.Values(c.Nodes)))
	}
	return sum
}
