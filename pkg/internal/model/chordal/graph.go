// Package chordal keeps decomposable (chordal) graphs under edge changes and
// splits them into cliques.
package chordal

import (
	"iter"
	"math/bits"
	"slices"
)

// Graph is an undirected graph on the nodes 0 to Len()-1. It is not safe for
// concurrent use: even its queries share scratch space.
type Graph struct {
	words      int
	rows       []uint64 // adjacency bits, words per node
	neighbours [][]int  // the same edges, ascending

	mark  []uint32 // mark[v] == stamp once a walk has reached v
	stamp uint32
	queue []int
	from  []int
}

// New returns a graph of n nodes and no edges.
func New(n int) *Graph {
	words := (n + 63) / 64
	return &Graph{
		words: words, rows: make([]uint64, n*words), neighbours: make([][]int, n),
		mark: make([]uint32, n), from: make([]int, n),
	}
}

// Clone returns an independent copy of g.
func (g *Graph) Clone() *Graph {
	c := New(g.Len())
	copy(c.rows, g.rows)
	for v, list := range g.neighbours {
		c.neighbours[v] = slices.Clone(list)
	}
	return c
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.neighbours) }

// Has reports whether a and b are adjacent.
func (g *Graph) Has(a, b int) bool { return g.rows[a*g.words+b>>6]>>(uint(b)&63)&1 != 0 }

// Neighbours returns the neighbours of v, ascending. The next change to g overwrites them.
func (g *Graph) Neighbours(v int) []int { return g.neighbours[v] }

// Edges yields each edge once, smaller end first, in ascending order.
func (g *Graph) Edges() iter.Seq2[int, int] {
	return func(yield func(a, b int) bool) {
		for a, list := range g.neighbours {
			for _, b := range list {
				if a < b && !yield(a, b) {
					return
				}
			}
		}
	}
}

// Flip adds the edge between two distinct nodes, or removes it if it is there.
// It does not check that the graph stays decomposable.
func (g *Graph) Flip(a, b int) {
	g.flipHalf(a, b)
	g.flipHalf(b, a)
}

func (g *Graph) flipHalf(a, b int) {
	g.rows[a*g.words+b>>6] ^= 1 << (uint(b) & 63)
	list := g.neighbours[a]
	i := len(list) - 1
	if g.Has(a, b) {
		list = append(list, b)
		for ; i >= 0 && list[i] > b; i-- {
			list[i+1] = list[i]
		}
		list[i+1] = b
	} else {
		for carry := list[i]; carry != b; i-- {
			carry, list[i-1] = list[i-1], carry
		}
		list = list[:len(list)-1]
	}
	g.neighbours[a] = list
}

// Common appends the common neighbours of a and b to dst, ascending.
func (g *Graph) Common(dst []int, a, b int) []int {
	if g.words <= 2 {
		for w := range g.words {
			for both := g.rows[a*g.words+w] & g.rows[b*g.words+w]; both != 0; both &= both - 1 {
				dst = append(dst, w<<6+bits.TrailingZeros64(both))
			}
		}
		return dst
	}
	if len(g.neighbours[a]) > len(g.neighbours[b]) {
		a, b = b, a
	}
	for _, v := range g.neighbours[a] {
		if g.Has(b, v) {
			dst = append(dst, v)
		}
	}
	return dst
}

// CountCommon returns the number of common neighbours of a and b.
func (g *Graph) CountCommon(a, b int) int {
	count := 0
	if g.words <= 2 {
		for w := range g.words {
			count += bits.OnesCount64(g.rows[a*g.words+w] & g.rows[b*g.words+w])
		}
		return count
	}
	if len(g.neighbours[a]) > len(g.neighbours[b]) {
		a, b = b, a
	}
	for _, v := range g.neighbours[a] {
		if g.Has(b, v) {
			count++
		}
	}
	return count
}

// Joined reports whether v is adjacent to every one of nodes.
func (g *Graph) Joined(v int, nodes []int) bool {
	for _, u := range nodes {
		if !g.Has(u, v) {
			return false
		}
	}
	return true
}

// Complete reports whether all pairs of nodes are adjacent. An edge can leave a
// decomposable graph if and only if its ends' common neighbours are complete.
func (g *Graph) Complete(nodes []int) bool {
	for i := 1; i < len(nodes); i++ {
		if !g.Joined(nodes[i], nodes[:i]) {
			return false
		}
	}
	return true
}

// Detour appends to dst a shortest path from b back to a that avoids common,
// the common neighbours of the non-adjacent nodes a and b of a decomposable
// graph. The edge {a, b} can be added if and only if there is no such path.
//
// A shortest detour has no chord, so all its nodes are adjacent to all of
// common. That keeps the walk local.
func (g *Graph) Detour(dst []int, a, b int, common []int) []int {
	if !g.walk(a, b, func(v int) bool { return g.Joined(v, common) }) {
		return dst
	}
	return g.trace(dst, a, b)
}

// walk searches breadth first from a to b through the nodes that pass.
func (g *Graph) walk(a, b int, pass func(int) bool) bool {
	if g.stamp++; g.stamp == 0 {
		clear(g.mark)
		g.stamp = 1
	}
	g.mark[a] = g.stamp
	g.queue = append(g.queue[:0], a)
	for i := 0; i < len(g.queue); i++ {
		u := g.queue[i]
		for _, v := range g.neighbours[u] {
			if g.mark[v] == g.stamp {
				continue
			}
			g.mark[v] = g.stamp
			if !pass(v) {
				continue
			}
			g.from[v] = u
			if g.Has(b, v) {
				g.from[b] = v
				return true
			}
			g.queue = append(g.queue, v)
		}
	}
	return false
}

// trace appends the path that the last walk found, from b back to a.
func (g *Graph) trace(dst []int, a, b int) []int {
	for v := b; v != a; v = g.from[v] {
		dst = append(dst, v)
	}
	return append(dst, a)
}
