package anneal

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

const (
	// maxPieceNodes is all that redraws allow, as a larger piece has fewer of its edges pinned.
	maxPieceNodes = patch.Size
	// minPieceNodes spares setting up a chain for a leftover that grafts can improve.
	minPieceNodes = 6
	// A piece gets one reheat, and one more for each pieceNodesPerReheat. That is
	// fewer than a small graph gets, as every round cuts new pieces.
	pieceNodesPerReheat = 24
)

// piece is a part of a graph that is small enough for redraws.
type piece struct {
	chordal.Part

	flips     []moves.Edge // what improve found, by position in Nodes
	collinear [][]int
}

// cut splits a junction tree of a graph into random pieces.
func cut(graph *chordal.Graph, d *random.Dice) (pieces []*piece) {
	tree, _ := graph.Cliques(nil)
	adjacent, order := make([][]int, len(tree)), make([]int, len(tree))
	for i, c := range tree {
		if c.Parent >= 0 {
			adjacent[i], adjacent[c.Parent] = append(adjacent[i], c.Parent), append(adjacent[c.Parent], i)
		}
		j := d.Below(i + 1)
		order[i], order[j] = order[j], i
	}
	// A link leads from a clique of the piece to one that may join it.
	type link struct{ from, to int }
	var frontier []link
	taken, holder := make([]bool, len(tree)), make([]*piece, graph.Len())
	for _, first := range order {
		if taken[first] {
			continue
		}
		next := &piece{}
		for frontier = append(frontier, link{-1, first}); len(frontier) > 0; {
			i, last := d.Below(len(frontier)), len(frontier)-1
			l := frontier[i]
			frontier[i], frontier = frontier[last], frontier[:last]
			if taken[l.to] || !next.add(tree[l.to].Nodes, holder) {
				if child := tree[max(l.from, l.to)]; l.from >= 0 {
					next.Boundary = append(next.Boundary, child.Nodes[:child.Separator])
				}
				continue
			}
			taken[l.to] = true
			for _, to := range adjacent[l.to] {
				if to != l.from {
					frontier = append(frontier, link{l.to, to})
				}
			}
		}
		if len(next.Nodes) >= minPieceNodes {
			pieces = append(pieces, next)
		}
	}
	return pieces
}

// add takes in the nodes of a clique, if there is room. holder has the last piece that took each node.
func (p *piece) add(clique []int, holder []*piece) bool {
	nodes := p.Nodes
	for _, v := range clique {
		if holder[v] != p {
			nodes = append(nodes, v)
		}
	}
	if len(nodes) > maxPieceNodes {
		return false
	}
	for _, v := range nodes[len(p.Nodes):] {
		holder[v] = p
	}
	p.Nodes = nodes
	return true
}

// improve runs a chain on the piece, and notes the flips that search returns. It only reads the graph.
func (p *piece) improve(scorer *moves.Scorer, graph *chordal.Graph, d *random.Dice, search func(*Chain) []moves.Edge) {
	slices.Sort(p.Nodes)
	local := NewPinnedChain(scorer.Among(p.Nodes), d, p.Pinned())
	local.graph = graph.Among(p.Nodes)
	p.flips = search(local)
	for _, set := range local.gains.Collinear() {
		p.collinear = append(p.collinear, lists.Pick(p.Nodes, set))
	}
}

// stirred returns the search that redraws every node so many times at one temperature, for better or worse.
func stirred(sweeps int, temperature float64) func(*Chain) []moves.Edge {
	return func(c *Chain) []moves.Edge {
		start := asBits(c.graph)
		return flipsBetween(start, c.solver.Stir(start, sweeps, temperature))
	}
}

// reheated returns the search that keeps only what is better.
func reheated(ctx context.Context) func(*Chain) []moves.Edge {
	return func(c *Chain) []moves.Edge {
		start := c.graph
		c.Restart(start)
		for range 1 + c.scorer.Len()/pieceNodesPerReheat {
			c.Reheat()
		}
		c.coolDense(ctx)
		return differences(start, c.graph)
	}
}

// apply makes in the graph the changes that improve found.
func (p *piece) apply(graph *chordal.Graph) {
	for _, e := range p.flips {
		a, b := e.Ends()
		graph.Flip(p.Nodes[a], p.Nodes[b])
	}
}
