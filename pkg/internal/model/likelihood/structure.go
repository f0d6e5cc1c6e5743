// Package likelihood fits stratified graphs to data, and evaluates and samples
// the fitted distributions. Variables are numbers here; package sggm names them.
//
// In a clique with strata the density is f(parents) f(hub | kept parents), every
// f a marginal of one matrix Sigma. So the log-likelihood is the plain graph's
// plus a few small Gaussian terms for each block, less n log Z.
package likelihood

import (
	"iter"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

const (
	// MaxClique is the most nodes in a clique. A fit's memory grows with its cube.
	MaxClique = 256
	// maxCells limits the grid on which one clique's strata interact.
	maxCells = 1 << 22
)

// Structure is a decomposable stratified graph.
type Structure struct {
	Graph *chordal.Graph
	// Cliques are the maximal cliques that have strata. No stratified edge lies in a second clique.
	Cliques []strata.Clique
}

// layout is a structure with its junction tree, its blocks, and a slot for each variance and edge covariance.
type layout struct {
	Structure
	tree   []chordal.Clique
	blocks []*strata.Blocks // for each of Cliques
	first  []int            // the slot of each node's first edge
	slots  int
}

func newLayout(s Structure) (*layout, error) {
	tree, cycle := s.Graph.Cliques(nil)
	if cycle != nil {
		return nil, &Error{Trouble: NotDecomposable, Nodes: cycle}
	}
	l := &layout{Structure: s, tree: tree, first: make([]int, s.Graph.Len()), slots: s.Graph.Len()}
	for v := range l.first {
		l.first[v] = l.slots
		smaller, _ := slices.BinarySearch(s.Graph.Neighbours(v), v)
		l.slots += smaller
	}
	for _, c := range s.Cliques {
		blocks := strata.NewBlocks(c, maxCells)
		if blocks == nil {
			return nil, &Error{Trouble: TooManyCells, Nodes: c.Nodes()}
		}
		l.blocks = append(l.blocks, blocks)
	}
	return l, nil
}

// slot places the covariance of two nodes that are equal or adjacent.
func (l *layout) slot(a, b int) int {
	if a == b {
		return a
	}
	i, _ := slices.BinarySearch(l.Graph.Neighbours(max(a, b)), min(a, b))
	return l.first[max(a, b)] + i
}

// slotAmong returns slot for positions in nodes.
func (l *layout) slotAmong(nodes []int) func(a, b int) int {
	return func(a, b int) int { return l.slot(nodes[a], nodes[b]) }
}

// families yields each node of a junction tree, last, with its earlier neighbours.
func families(tree []chordal.Clique) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for _, c := range tree {
			for i := c.Separator; i < len(c.Nodes); i++ {
				if !yield(c.Nodes[:i+1]) {
					return
				}
			}
		}
	}
}

// stratifiedIn returns the index of the clique that has a stratified edge between
// two of nodes, which are complete, or -1. byHub lists each node's cliques.
func (l *layout) stratifiedIn(nodes []int, byHub [][]int) int {
	for _, v := range nodes {
		for _, c := range byHub[v] {
			for i, stratum := range l.Cliques[c].Strata {
				if len(stratum) > 0 && slices.Contains(nodes, l.Cliques[c].Parents[i]) {
					return c
				}
			}
		}
	}
	return -1
}

func (l *layout) cliquesByHub() [][]int {
	byHub := make([][]int, l.Graph.Len())
	for c, clique := range l.Cliques {
		byHub[clique.Hub] = append(byHub[clique.Hub], c)
	}
	return byHub
}
