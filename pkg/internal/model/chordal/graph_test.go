package chordal

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// peels is the slow test of decomposability: some node's neighbours are always complete.
func peels(g *Graph, nodes []int) bool {
	for i, v := range nodes {
		if g.Complete(slices.DeleteFunc(slices.Clone(nodes), func(u int) bool { return !g.Has(u, v) })) {
			return peels(g, slices.Delete(slices.Clone(nodes), i, i+1))
		}
	}
	return len(nodes) == 0
}

func TestLocalRulesAndCliquesAgreeWithPeeling(t *testing.T) {
	for seed := range uint64(12) {
		rng, size := rand.New(rand.NewPCG(seed, 0)), []int{9, 100, 300}[seed%3]
		g, nodes := New(size), rng.Perm(size)[:9]
		for range 600 {
			pair := rng.Perm(len(nodes))
			a, b := nodes[pair[0]], nodes[pair[1]]
			common := g.Common(nil, a, b)
			legal := g.Has(a, b) && g.Complete(common) || !g.Has(a, b) && g.Detour(nil, a, b, common) == nil
			g.Flip(a, b)
			tree, cycle := g.Cliques(nil)
			if want := peels(g, nodes); legal != want || (cycle == nil) != want || g.CountCommon(a, b) != len(common) {
				t.Fatalf("seed %d: the rule says %t, the cycle is %v, and peeling says %t", seed, legal, cycle, want)
			}
			if legal {
				checkTree(t, g, tree)
				continue
			}
			for i, u := range cycle {
				for j, v := range cycle[:i] {
					if len(cycle) < 4 || g.Has(u, v) != (j == i-1 || i-j == len(cycle)-1) {
						t.Fatalf("%v is no chordless cycle", cycle)
					}
				}
			}
			g.Flip(a, b)
		}
	}
}

func checkTree(t *testing.T, g *Graph, tree []Clique) {
	t.Helper()
	seen, edges := map[int]bool{}, 0
	for _, c := range tree {
		if !g.Complete(c.Nodes) || slices.ContainsFunc(g.Neighbours(c.Nodes[0]), func(v int) bool { return g.Joined(v, c.Nodes) }) {
			t.Fatalf("%v is no maximal clique", c.Nodes)
		}
		for i, v := range c.Nodes {
			if seen[v] != (i < c.Separator) || seen[v] && !slices.Contains(tree[c.Parent].Nodes, v) {
				t.Fatalf("%+v has a wrong separator", c)
			}
			if !seen[v] {
				seen[v], edges = true, edges+i
			}
		}
	}
	for range g.Edges() {
		edges--
	}
	if edges != 0 || len(seen) != g.Len() {
		t.Fatal("the cliques do not cover the graph")
	}
}
