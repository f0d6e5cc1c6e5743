package anneal

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// A bridge is an edge that lies in no triangle, and so in no cycle. Its gain depends on no other
// edge, so the best bridges between the other parts of a graph are a maximum spanning forest.

// rankedEdge is a pair of nodes with its gain as a bridge.
type rankedEdge struct {
	moves.Edge
	gain float64
}

// rankPairs lists each node with its partners, once, if they may be joined.
func (l *large) rankPairs(ctx context.Context) error {
	for a := range l.scorer.Len() {
		for _, b := range l.scorer.Correlations.Partners(a) {
			if a < b || !l.isPartner(b, a) {
				l.pairs = append(l.pairs, rankedEdge{moves.NewEdge(a, b), l.gains.Edge(a, b, nil)})
			}
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

func (l *large) isPartner(of, v int) bool {
	return slices.Contains(l.scorer.Correlations.Partners(of), v)
}

// redrawBridges replaces the graph's bridges by the best among them and the ranked pairs.
// Each gain is first perturbed by Gumbel noise, which makes each choice a Gibbs step at the temperature.
func (l *large) redrawBridges(temperature float64) {
	parts := components(lists.Sequence(l.graph.Len()))
	var bridges []moves.Edge
	for a, b := range l.graph.Edges() {
		if l.graph.CountCommon(a, b) > 0 {
			parts.join(a, b)
		} else {
			bridges = append(bridges, moves.NewEdge(a, b))
		}
	}
	l.candidates = l.candidates[:0]
	offer := func(e rankedEdge) {
		if !parts.holds(e) {
			if e.gain -= temperature * (1 + l.dice.LogExponential()); e.gain > 0 {
				l.candidates = append(l.candidates, e)
			}
		}
	}
	for _, e := range bridges {
		a, b := e.Ends()
		if l.graph.Flip(a, b); !l.isPartner(a, b) && !l.isPartner(b, a) {
			offer(rankedEdge{e, l.gains.Edge(a, b, nil)})
		}
	}
	for _, e := range l.pairs {
		offer(e)
	}
	for _, e := range parts.span(l.candidates) {
		l.graph.Flip(e.Ends())
	}
}

// components is a disjoint-set forest: each node's entry leads toward the root of its set, which is its least node.
type components []int

func (c components) root(v int) int {
	for ; c[v] != v; v = c[v] {
		c[v] = c[c[v]]
	}
	return v
}

func (c components) join(a, b int) {
	a, b = c.root(a), c.root(b)
	c[max(a, b)] = min(a, b)
}

// holds reports whether both ends of an edge lie in one component.
func (c components) holds(e rankedEdge) bool {
	a, b := e.Ends()
	return c.root(a) == c.root(b)
}

// span joins the components by a maximum spanning forest of some edges, which it overwrites, and returns that forest.
// In Borůvka's algorithm every component takes its best edge at once, so the edges need no sorting.
func (c components) span(edges []rankedEdge) (forest []moves.Edge) {
	best := make([]rankedEdge, len(c))
	for len(edges) > 0 {
		clear(best) // every edge gains more than zero
		for _, e := range edges {
			a, b := e.Ends()
			for _, root := range [...]int{c.root(a), c.root(b)} {
				if e.gain > best[root].gain {
					best[root] = e
				}
			}
		}
		for _, e := range best {
			if !c.holds(e) {
				c.join(e.Ends())
				forest = append(forest, e.Edge)
			}
		}
		edges = slices.DeleteFunc(edges, c.holds)
	}
	return forest
}
