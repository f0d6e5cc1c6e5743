package chordal

import (
	"iter"
	"slices"
)

// Part is a connected part of a junction tree, or several from different components. Any decomposable graphs
// on the nodes of the parts can take their places together, if the separators on their boundaries stay complete.
type Part struct {
	Nodes    []int // ascending
	Boundary [][]int
}

// Parts splits a decomposable graph into parts that have about size to 2 size nodes, where its tree allows.
func (g *Graph) Parts(size int) (parts []Part) {
	tree, _ := g.Cliques(nil)
	// below counts the nodes that are new in a clique, or below it in its part.
	below, isHead := make([]int, len(tree)), make([]bool, len(tree))
	for i, c := range slices.Backward(tree) {
		below[i] += len(c.Nodes) - c.Separator
		if c.Parent < 0 {
			continue
		}
		if isHead[i] = below[i] >= size || below[i] >= size/4 && below[i]+below[c.Parent] > 2*size; !isHead[i] {
			below[c.Parent] += below[i]
		}
	}
	partOf, roots, room := make([]int, len(tree)), 0, 0
	for i, c := range tree {
		nodes := c.Nodes[c.Separator:]
		switch separator := c.Nodes[:c.Separator]; {
		case isHead[i]:
			above := &parts[partOf[c.Parent]]
			above.Boundary = append(above.Boundary, separator)
			partOf[i], parts, nodes = len(parts), append(parts, Part{Boundary: [][]int{separator}}), c.Nodes
		case c.Parent >= 0:
			partOf[i] = partOf[c.Parent]
		default:
			if room <= 0 {
				roots, room, parts = len(parts), size, append(parts, Part{})
			}
			partOf[i], room = roots, room-below[i]
		}
		parts[partOf[i]].Nodes = append(parts[partOf[i]].Nodes, nodes...)
	}
	for _, p := range parts {
		slices.Sort(p.Nodes)
	}
	return parts
}

// Pinned returns the edges of the boundary, between the part's nodes numbered by their position.
func (p Part) Pinned() *Graph {
	pinned := New(len(p.Nodes))
	for _, separator := range p.Boundary {
		for i, a := range separator {
			for _, b := range separator[:i] {
				x, _ := slices.BinarySearch(p.Nodes, a)
				if y, _ := slices.BinarySearch(p.Nodes, b); !pinned.Has(x, y) {
					pinned.Flip(x, y)
				}
			}
		}
	}
	return pinned
}

// Differences yields the edges that only one of two graphs has.
func Differences(g, h *Graph) iter.Seq2[int, int] {
	return func(yield func(a, b int) bool) {
		for _, pair := range [...][2]*Graph{{g, h}, {h, g}} {
			for a, b := range pair[0].Edges() {
				if !pair[1].Has(a, b) && !yield(a, b) {
					return
				}
			}
		}
	}
}
