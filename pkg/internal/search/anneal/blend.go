package anneal

import (
	"maps"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// differences returns the edges that only one of two graphs has.
func differences(g, h *chordal.Graph) []moves.Edge {
	var edges []moves.Edge
	for a, b := range chordal.Differences(g, h) {
		edges = append(edges, moves.NewEdge(a, b))
	}
	return edges
}

// groups splits edges among so many nodes into connected sets, in the order of their least nodes.
func groups(edges []moves.Edge, nodes int) [][]moves.Edge {
	parts := components(lists.Sequence(nodes))
	for _, e := range edges {
		parts.join(e.Ends())
	}
	members := map[int][]moves.Edge{}
	for _, e := range edges {
		a, _ := e.Ends()
		members[parts.root(a)] = append(members[parts.root(a)], e)
	}
	var sets [][]moves.Edge
	for _, first := range slices.Sorted(maps.Keys(members)) {
		sets = append(sets, members[first])
	}
	return sets
}

// adopt takes over what is better in another decomposable graph, given by the
// edges in which it differs from the chain's best. Differences that share no
// node add up, so each group is judged on its own: two graphs that are each
// right in some places give one that is right in all of them.
func (c *Chain) adopt(edges []moves.Edge) {
	sets := groups(edges, c.graph.Len())
	if len(sets) < 2 {
		c.tryFlips(edges)
		return
	}
	// Some groups are legal only together, as when they move the link between two parts of the graph.
	var together []moves.Edge
	for _, set := range sets {
		if !c.tryFlips(set) {
			together = append(together, set...)
		}
	}
	c.tryFlips(together)
}

// tryFlips flips some edges if that raises the score. It reports false if the graph would not be decomposable.
func (c *Chain) tryFlips(edges []moves.Edge) (legal bool) {
	if len(edges) == 0 {
		return true
	}
	defer c.rewind()
	for _, e := range edges {
		c.flip(e.Ends())
	}
	score, legal := c.gains.Total(c.graph)
	if legal && score > math.Inf(-1) {
		c.accept(score + c.totalBonus(c.graph) - c.score)
	}
	return legal
}

// Blend continues from the better of two chains' graphs, with what is better in the other.
func (c *Chain) Blend(other *Chain) {
	edges := differences(c.graph, other.graph)
	if other.score > c.score+moves.Tiny {
		c.Restart(other.graph)
	}
	c.adopt(edges)
}
