// Package chordal keeps decomposable (chordal) graphs under edge changes and
// splits them into cliques.
package chordal

import (
	"iter"
	"math/bits"
	"slices"
)

// MaxDense is the most nodes in a graph that keeps a bit for every pair. A larger graph
// folds each node's bits onto so many, which still rules out most pairs at a glance.
const MaxDense = 512

// Graph is an undirected graph on the nodes 0 to Len()-1, whose memory grows with its nodes and
// edges. Queries may overlap, except for those that search paths: Detour, Near and Cliques.
type Graph struct {
	words      int
	rows       []uint64 // words per node; bit b%MaxDense is set for each neighbour b
	isFolded   bool
	neighbours [][]int // ascending

	search pathSearch
}

// New returns a graph of n nodes and no edges.
func New(n int) *Graph {
	words := (min(n, MaxDense) + 63) / 64
	return &Graph{words: words, rows: make([]uint64, n*words), isFolded: n > MaxDense, neighbours: make([][]int, n)}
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

// Among returns the graph that some nodes span, numbered by their position. They are ascending.
func (g *Graph) Among(nodes []int) *Graph {
	part := New(len(nodes))
	for i, a := range nodes {
		for _, b := range g.neighbours[a] {
			if j, found := slices.BinarySearch(nodes[:i], b); found {
				part.Flip(i, j)
			}
		}
	}
	return part
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.neighbours) }

// Has reports whether a and b are adjacent.
func (g *Graph) Has(a, b int) bool {
	return g.rows[a*g.words+b>>6&(MaxDense/64-1)]>>(b&63)&1 != 0 && (!g.isFolded || slices.Contains(g.neighbours[a], b))
}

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
	list, row := g.neighbours[a], g.rows[a*g.words:]
	i := len(list) - 1
	if !g.Has(a, b) {
		list = append(list, b)
		for ; i >= 0 && list[i] > b; i-- {
			list[i+1] = list[i]
		}
		list[i+1], g.neighbours[a] = b, list
		row[b%MaxDense>>6] |= 1 << (b & 63)
		return
	}
	for carry := list[i]; carry != b; i-- {
		carry, list[i-1] = list[i-1], carry
	}
	g.neighbours[a] = list[:len(list)-1]
	if !g.isFolded || !slices.ContainsFunc(g.neighbours[a], func(v int) bool { return (v-b)%MaxDense == 0 }) {
		row[b%MaxDense>>6] &^= 1 << (b & 63)
	}
}

// Common appends the common neighbours of a and b to dst, ascending.
func (g *Graph) Common(dst []int, a, b int) []int {
	if !g.isFolded {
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
	if !g.isFolded {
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
		if !g.Has(v, u) {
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
