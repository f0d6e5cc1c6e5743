package search

import (
	"maps"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
)

// differences returns the edges that only one of two graphs has.
func differences(g, h *chordal.Graph) []edge {
	var edges []edge
	for _, pair := range [...][2]*chordal.Graph{{g, h}, {h, g}} {
		for a, b := range pair[0].Edges() {
			if !pair[1].Has(a, b) {
				edges = append(edges, newEdge(a, b))
			}
		}
	}
	return edges
}

// groups splits edges into connected sets.
func groups(edges []edge) [][]edge {
	root := map[int32]int32{}
	var find func(v int32) int32
	find = func(v int32) int32 {
		if up, ok := root[v]; ok {
			root[v] = find(up)
			return root[v]
		}
		return v
	}
	for _, e := range edges {
		if a, b := find(e.a), find(e.b); a != b {
			root[max(a, b)] = min(a, b)
		}
	}
	members := map[int32][]edge{}
	for _, e := range edges {
		members[find(e.a)] = append(members[find(e.a)], e)
	}
	var sets [][]edge
	for _, first := range slices.Sorted(maps.Keys(members)) {
		sets = append(sets, members[first])
	}
	return sets
}

// adopt takes over what is better in another decomposable graph, given by the
// edges in which it differs from the annealer's best. Differences that share no
// node add up, so each group is judged on its own: two graphs that are each
// right in some places give one that is right in all of them.
func (w *annealer) adopt(edges []edge) {
	sets := groups(edges)
	if len(sets) < 2 {
		w.tryFlips(edges)
		return
	}
	// Some groups are legal only together, as when they move the link between two parts of the graph.
	var together []edge
	for _, set := range sets {
		if !w.tryFlips(set) {
			together = append(together, set...)
		}
	}
	w.tryFlips(together)
}

// tryFlips flips some edges if that raises the score. It reports false if the graph would not be decomposable.
func (w *annealer) tryFlips(edges []edge) (legal bool) {
	if len(edges) == 0 {
		return true
	}
	defer w.rewind()
	for _, e := range edges {
		w.flip(int(e.a), int(e.b))
	}
	score, legal := w.total(w.graph)
	if legal && score > math.Inf(-1) {
		w.accept(score + w.bonus.total(w.graph) - w.score)
	}
	return legal
}

// blend continues from the better of two annealers' graphs, with what is better in the other.
func (w *annealer) blend(other *annealer) {
	edges := differences(w.graph, other.graph)
	if other.score > w.score+tiny {
		w.restart(other.graph)
	}
	w.adopt(edges)
}
