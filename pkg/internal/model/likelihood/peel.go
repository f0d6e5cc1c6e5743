package likelihood

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// leaf is a node whose conditional density integrates to one.
type leaf struct {
	node   int
	given  []int // its neighbours when it was peeled
	clique int   // the stratified clique of which it can be the hub, or -1
}

// peel integrates out nodes for as long as that is trivial: a node goes when its
// remaining neighbours are complete and it lies in no stratified clique, or is
// that clique's hub. It returns the leaves in order, and marks the core that
// remains. Z is 1 if the core is empty.
func (s Structure) peel() (leaves []leaf, core []bool) {
	n := s.Graph.Len()
	core = slices.Repeat([]bool{true}, n)
	member := make([][]int, n)
	for c, clique := range s.Cliques {
		for _, v := range clique.Nodes() {
			member[v] = append(member[v], c)
		}
	}
	gone := make([]bool, len(s.Cliques))
	queue, queued := lists.Sequence(n), slices.Clone(core)
	var given []int
	for ; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		queued[v], given = false, given[:0]
		for _, u := range s.Graph.Neighbours(v) {
			if core[u] {
				given = append(given, u)
			}
		}
		if !s.Graph.Complete(given) {
			continue
		}
		// With complete neighbours, v lies in one remaining clique at most.
		clique := -1
		if i := slices.IndexFunc(member[v], func(c int) bool { return !gone[c] }); i >= 0 {
			clique = member[v][i]
			if c := s.Cliques[clique]; v != c.Hub && (c.Edges() > 1 || v != c.Parents[c.First()]) {
				continue
			}
			gone[clique] = true
		}
		core[v] = false
		leaves = append(leaves, leaf{v, slices.Clone(given), clique})
		for _, u := range given {
			if !queued[u] {
				queue, queued[u] = append(queue, u), true
			}
		}
	}
	return leaves, core
}

// Core returns the nodes over which Z must be integrated, ascending. Z is 1 if there are none.
func (s Structure) Core() []int {
	interacting := 0
	for _, c := range s.Cliques {
		if c.Edges() > 1 {
			interacting++
		}
	}
	if interacting < 2 {
		return nil // every other clique can be peeled towards the one
	}
	_, marks := s.peel()
	var core []int
	for v, in := range marks {
		if in {
			core = append(core, v)
		}
	}
	return core
}
