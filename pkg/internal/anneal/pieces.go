package anneal

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/moves"
)

const (
	// maxPieceNodes may be up to patch.Size. A larger piece has fewer of its edges
	// pinned, but each redraw in it takes longer.
	maxPieceNodes = 48
	// minPieceNodes spares setting up a chain for a leftover that flips can improve.
	minPieceNodes = 6
	// A piece gets one reheat, and one more for each pieceNodesPerReheat. That is
	// fewer than a small graph gets, as every round cuts new pieces.
	pieceNodesPerReheat = 12
)

// piece is a connected part of a junction tree. Any decomposable graph on its
// nodes can take its place, if the separators on its boundary stay complete.
type piece struct {
	nodes  []int
	pinned patch.Graph // the boundary's edges, by position in nodes

	flips     []moves.Edge // what improve found, by position in nodes
	collinear [][]int
}

// cut splits a junction tree of a graph into random pieces.
func cut(graph *chordal.Graph, d *dice.Dice) (pieces []*piece) {
	tree, _ := graph.Cliques(nil)
	adjacent, order := make([][]int, len(tree)), make([]int, len(tree))
	for i, c := range tree {
		if c.Parent >= 0 {
			adjacent[i], adjacent[c.Parent] = append(adjacent[i], c.Parent), append(adjacent[c.Parent], i)
		}
		j := d.Below(i + 1)
		order[i], order[j] = order[j], i
	}
	taken := make([]bool, len(tree))
	for _, first := range order {
		// A link leads from a clique of the piece to one that may join it.
		type link struct{ from, to int }
		next, frontier := &piece{}, []link{{-1, first}}
		for len(frontier) > 0 {
			i := d.Below(len(frontier))
			l := frontier[i]
			frontier = slices.Delete(frontier, i, i+1)
			if taken[l.to] || !next.add(tree[l.to].Nodes) {
				if child := tree[max(l.from, l.to)]; l.from >= 0 {
					next.pin(child.Nodes[:child.Separator])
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
		if len(next.nodes) >= minPieceNodes {
			pieces = append(pieces, next)
		}
	}
	return pieces
}

// add takes in the nodes of a clique, if there is room.
func (p *piece) add(clique []int) bool {
	nodes := p.nodes
	for _, v := range clique {
		if !slices.Contains(nodes, v) {
			nodes = append(nodes, v)
		}
	}
	if len(nodes) > maxPieceNodes {
		return false
	}
	p.nodes = nodes
	return true
}

// pin keeps a separator on the boundary complete.
func (p *piece) pin(separator []int) {
	for _, a := range separator {
		for _, b := range separator {
			if a != b {
				p.pinned[slices.Index(p.nodes, a)] |= 1 << uint(slices.Index(p.nodes, b))
			}
		}
	}
}

// improve searches the piece. It only reads the graph.
func (p *piece) improve(scorer *moves.Scorer, graph *chordal.Graph, d *dice.Dice) {
	start := chordal.New(len(p.nodes))
	for i, a := range p.nodes {
		for j, b := range p.nodes[:i] {
			if graph.Has(a, b) {
				start.Flip(i, j)
			}
		}
	}
	local := newPinnedChain(scorer.Among(p.nodes), d, p.pinned)
	local.Restart(start)
	for range 1 + len(p.nodes)/pieceNodesPerReheat {
		local.Reheat()
	}
	p.flips = differences(start, local.graph)
	p.collinear = local.gains.Collinear()
	for _, set := range p.collinear {
		for i, v := range set {
			set[i] = p.nodes[v]
		}
		slices.Sort(set)
	}
}

// apply makes in the graph the changes that improve found.
func (p *piece) apply(graph *chordal.Graph) {
	for _, e := range p.flips {
		a, b := e.Ends()
		graph.Flip(p.nodes[a], p.nodes[b])
	}
}
