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
		rng, size := rand.New(rand.NewPCG(seed, 0)), []int{9, 100, 3 * MaxDense}[seed%3]
		g, nodes := New(size), rng.Perm(size)[:9]
		if size > MaxDense { // nodes that share their bits
			nodes = []int{5, 5 + MaxDense, 5 + 2*MaxDense, 70, 70 + MaxDense, 70 + 2*MaxDense, 9, 200, 700}
		}
		for range 600 {
			pair := rng.Perm(len(nodes))
			a, b := nodes[pair[0]], nodes[pair[1]]
			common := g.Common(nil, a, b)
			legal := g.Has(a, b) && g.Complete(common) || !g.Has(a, b) && g.Detour(nil, a, b, common) == nil
			if !g.Has(a, b) {
				checkDetour(t, g, a, b, common)
			}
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

func checkDetour(t *testing.T, g *Graph, a, b int, common []int) {
	t.Helper()
	path := g.Detour(nil, a, b, common)
	for i, v := range path {
		if slices.Contains(common, v) || slices.Contains(path[:i], v) || i > 0 && !g.Has(path[i-1], v) || path[0] != b || path[len(path)-1] != a {
			t.Fatalf("%v is no path from %d to %d that avoids %v", path, b, a, common)
		}
	}
	if near, known := g.Near(nil, a, b, common, 4); known && !slices.Equal(near, path) {
		t.Fatalf("a short search finds %v, and a full one %v", near, path)
	}
}

// shuffle tries random flips of edges that are not pinned, and makes those that keep the graph decomposable.
func shuffle(g, pinned *Graph, tries int, rng *rand.Rand) {
	for range tries {
		a, b := rng.IntN(g.Len()), rng.IntN(g.Len())
		if around := g.Neighbours(a); len(around) > 0 && rng.IntN(4) > 0 {
			beyond := append([]int{around[rng.IntN(len(around))]}, g.Neighbours(around[0])...)
			b = beyond[rng.IntN(len(beyond))]
		}
		common := g.Common(nil, a, b)
		if a != b && !pinned.Has(a, b) && (g.Has(a, b) && g.Complete(common) || !g.Has(a, b) && g.Detour(nil, a, b, common) == nil) {
			g.Flip(a, b)
		}
	}
}

func TestPartsCoverTheGraphAndCanBeReplacedTogether(t *testing.T) {
	for seed := range uint64(10) {
		rng, g := rand.New(rand.NewPCG(seed, 1)), New(300)
		shuffle(g, New(300), 300<<(seed/2), rng)
		parts, next, holders := g.Parts(20), g.Clone(), map[[2]int]int{}
		for _, p := range parts {
			before, pinned := g.Among(p.Nodes), p.Pinned()
			for a, b := range before.Edges() {
				if !pinned.Has(a, b) {
					holders[[2]int{p.Nodes[a], p.Nodes[b]}]++
				} else {
					holders[[2]int{p.Nodes[a], p.Nodes[b]}] = 1
				}
			}
			after := before.Clone()
			shuffle(after, pinned, 500, rng)
			for a, b := range Differences(before, after) {
				next.Flip(p.Nodes[a], p.Nodes[b])
			}
		}
		for a, b := range g.Edges() {
			if holders[[2]int{a, b}] != 1 {
				t.Fatalf("seed %d: the edge %d-%d is free in %d parts", seed, a, b, holders[[2]int{a, b}])
			}
		}
		if _, cycle := next.Cliques(nil); cycle != nil || len(parts) < 4 {
			t.Errorf("seed %d: %d parts, and the cycle %v", seed, len(parts), cycle)
		}
	}
}
