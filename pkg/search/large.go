package search

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
)

const (
	largeRounds = 8
	// patchNodes is the most nodes that a patch grows to. It gets one reheat for each patchShare of them.
	patchNodes, patchShare = 48, 12
	// The flips for each node and their starting temperature, before the first round and after each.
	firstSteps, firstHot = 4000, 5.0
	laterSteps, laterHot = 500, 1.0
)

// searchLarge alternates flips over the whole graph, which can link distant
// parts, with chains on patches, which find the best graph in each place.
func (p *problem) searchLarge(ctx context.Context, progress func(done float64)) (plainResult, error) {
	w, nodes := newAnnealer(p, p.stream(plainStage)), p.nodes()
	w.cool(ctx, nodes, p.scaled(firstSteps*len(nodes)), firstHot, 0.5)
	var collinear [][]int
	total := p.scaled(largeRounds)
	for round := range total {
		progress(float64(round+1) / float64(total+1))
		pieces := cut(w.graph, w.Dice)
		err := parallel.For(ctx, len(pieces), p.Threads, func(_, i int) error {
			pieces[i].improve(p, w.graph, p.stream(patchStage, round, i))
			return nil
		})
		if err != nil {
			return plainResult{}, err
		}
		for _, piece := range pieces {
			collinear = append(collinear, piece.collinear...)
			piece.apply(w.graph)
		}
		w.restart(w.graph)
		w.cool(ctx, nodes, laterSteps*len(nodes), laterHot, 0.1)
	}
	return plainResult{w.graph, []float64{w.score}, append(collinear, w.refused...)}, ctx.Err()
}

// piece is a connected part of a junction tree. Any decomposable graph on its
// nodes can take its place, if the separators on its boundary stay complete.
type piece struct {
	nodes  []int
	pinned patch.Graph // the boundary's edges, by position in nodes

	flips     []edge // what improve found, by position in nodes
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
		if len(next.nodes) >= 6 {
			pieces = append(pieces, next)
		}
	}
	return pieces
}

// add takes in the nodes of a clique, if there is room.
func (c *piece) add(clique []int) bool {
	nodes := c.nodes
	for _, v := range clique {
		if !slices.Contains(nodes, v) {
			nodes = append(nodes, v)
		}
	}
	if len(nodes) > patchNodes {
		return false
	}
	c.nodes = nodes
	return true
}

func (c *piece) pin(separator []int) {
	for _, a := range separator {
		for _, b := range separator {
			if a != b {
				c.pinned[slices.Index(c.nodes, a)] |= 1 << uint(slices.Index(c.nodes, b))
			}
		}
	}
}

// improve searches the piece. It only reads the graph.
func (c *piece) improve(p *problem, graph *chordal.Graph, d *dice.Dice) {
	start := chordal.New(len(c.nodes))
	for i, a := range c.nodes {
		for j, b := range c.nodes[:i] {
			if graph.Has(a, b) {
				start.Flip(i, j)
			}
		}
	}
	local := newChain(p.among(c.nodes), d, c.pinned)
	local.restart(start)
	for range 1 + len(c.nodes)/patchShare {
		local.reheat()
	}
	c.flips = differences(start, local.graph)
	for _, set := range local.refused {
		for i, v := range set {
			set[i] = c.nodes[v]
		}
		slices.Sort(set)
	}
	c.collinear = local.refused
}

// apply makes in the graph the changes that improve found.
func (c *piece) apply(graph *chordal.Graph) {
	for _, e := range c.flips {
		graph.Flip(c.nodes[e.a], c.nodes[e.b])
	}
}
