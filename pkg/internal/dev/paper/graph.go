// Package paper follows Nyman, Pensar and Corander literally, for up to eight
// variables: iterative proportional fitting for each block, Z by integration,
// one covariance optimized at a time, and random proposals. It is the slow twin
// in the tests and the baseline in the benchmark, and no part of the program.
package paper

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// MaxNodes is the most variables.
const MaxNodes = 8

// set holds nodes as bits.
type set = uint

func members(s set) (nodes []int) {
	for ; s != 0; s &= s - 1 {
		nodes = append(nodes, bits.TrailingZeros(s))
	}
	return nodes
}

// adjacency holds each node's neighbours.
type adjacency [MaxNodes]set

func (g *adjacency) flip(a, b int) { g[a], g[b] = g[a]^1<<b, g[b]^1<<a }

func (g *adjacency) has(a, b int) bool { return g[a]>>b&1 != 0 }

func (g *adjacency) complete(nodes set) bool {
	return !slices.ContainsFunc(members(nodes), func(v int) bool { return nodes&^(g[v]|1<<v) != 0 })
}

// cliques returns the maximal cliques of d nodes in a perfect order, and false if there is no such order.
func (g *adjacency) cliques(d int) (cliques []set, decomposable bool) {
	for left := set(1)<<d - 1; left != 0; {
		nodes := members(left)
		i := slices.IndexFunc(nodes, func(v int) bool { return g.complete(g[v] & left) })
		if i < 0 {
			return nil, false
		}
		clique := g[nodes[i]]&left | 1<<nodes[i]
		if !slices.ContainsFunc(cliques, func(c set) bool { return clique&^c == 0 }) {
			cliques = append(cliques, clique)
		}
		left &^= 1 << nodes[i]
	}
	slices.Reverse(cliques)
	return cliques, true
}

// Box is one set in the stratum of the edge {A, B}. Sides has an interval for every variable.
type Box struct {
	A, B  int
	Sides strata.Box
}

// Graph is a stratified graph. Its methods never change the boxes in place.
type Graph struct {
	Nodes int
	edges adjacency
	Boxes []Box
}

// Name returns the name of variable v.
func Name(v int) string { return fmt.Sprintf("X%d", v+1) }

func (g Graph) common(a, b int) set { return g.edges[a] & g.edges[b] }

// cliqueOf returns the one clique that holds a box's edge, or 0 if the edge can have no stratum.
func (g Graph) cliqueOf(b Box) set {
	common := g.common(b.A, b.B)
	if !g.edges.has(b.A, b.B) || common == 0 || !g.edges.complete(common) {
		return 0
	}
	return common | 1<<b.A | 1<<b.B
}

// in returns the boxes of a clique, and the nodes that all their edges share.
func (g Graph) in(clique set) (boxes []Box, hubs set) {
	hubs = clique
	for _, b := range g.Boxes {
		if g.cliqueOf(b) == clique {
			boxes, hubs = append(boxes, b), hubs&(1<<b.A|1<<b.B)
		}
	}
	return boxes, hubs
}

// Edges lists the edges.
func (g Graph) Edges() (edges [][2]int) {
	for a := range g.Nodes {
		for _, b := range members(g.edges[a] >> a << a) {
			edges = append(edges, [2]int{a, b})
		}
	}
	return edges
}

// parameters returns the paper's k.
func (g Graph) parameters() int {
	k := 2*g.Nodes + len(g.Edges())
	for _, b := range g.Boxes {
		k += 2 * bits.OnesCount(g.common(b.A, b.B))
	}
	return k
}

// Model returns the graph as a structure for [sggm.Fit].
func (g Graph) Model() *sggm.Model {
	var m sggm.Model
	for v := range g.Nodes {
		m.Variables = append(m.Variables, sggm.Variable{Name: Name(v)})
	}
	for _, ends := range g.Edges() {
		e := sggm.Edge{A: Name(ends[0]), B: Name(ends[1])}
		for _, b := range g.Boxes {
			if [2]int{min(b.A, b.B), max(b.A, b.B)} != ends {
				continue
			}
			box := sggm.Box{}
			for _, v := range members(g.common(b.A, b.B)) {
				box[Name(v)] = sggm.Interval(b.Sides[v])
			}
			e.Stratum = append(e.Stratum, box)
		}
		m.Edges = append(m.Edges, e)
	}
	return &m
}
