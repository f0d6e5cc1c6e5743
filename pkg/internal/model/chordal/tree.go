package chordal

import "slices"

// Clique is a maximal complete set of nodes, placed in a junction tree.
type Clique struct {
	// Nodes lists the separator first. Each node after it is new: no earlier clique holds it.
	Nodes     []int
	Separator int // how many of Nodes the clique shares with its parent
	Parent    int // an earlier clique, or -1 at the root of a connected component
}

// Cliques returns the cliques of the subgraph on the nodes that keep marks (nil
// keeps all), every parent before its children. If that subgraph is not
// decomposable it returns a chordless cycle instead.
//
// It uses maximum cardinality search (Tarjan and Yannakakis 1984).
func (g *Graph) Cliques(keep []bool) (cliques []Clique, cycle []int) {
	n := g.Len()
	rank := make([]int, n) // 1 + position in the order; 0 until visited
	home := make([]int, n) // the clique in which a node is new
	previous, earlier := 0, []int(nil)
	for position, v := range g.cardinalityOrder(keep) {
		earlier = earlier[:0]
		last := -1
		for _, u := range g.neighbours[v] {
			if rank[u] > 0 {
				earlier = append(earlier, u)
				if last < 0 || rank[u] > rank[last] {
					last = u
				}
			}
		}
		if !g.Complete(earlier) {
			return nil, g.cycleThrough(v, earlier, rank)
		}
		if position == 0 || len(earlier) <= previous {
			parent := -1
			if last >= 0 {
				parent = home[last]
			}
			cliques = append(cliques, Clique{Nodes: append(make([]int, 0, len(earlier)+1), earlier...), Separator: len(earlier), Parent: parent})
		}
		home[v], rank[v], previous = len(cliques)-1, position+1, len(earlier)
		cliques[home[v]].Nodes = append(cliques[home[v]].Nodes, v)
	}
	return cliques, nil
}

// cardinalityOrder always takes next a node with the most neighbours already taken.
func (g *Graph) cardinalityOrder(keep []bool) []int {
	const out = -1
	count := make([]int, g.Len())
	buckets := [][]int{nil}
	for v := g.Len() - 1; v >= 0; v-- {
		if keep == nil || keep[v] {
			buckets[0] = append(buckets[0], v)
		} else {
			count[v] = out
		}
	}
	order := make([]int, 0, len(buckets[0]))
	for top := 0; top >= 0; {
		size := len(buckets[top])
		if size == 0 {
			top--
			continue
		}
		v := buckets[top][size-1]
		buckets[top] = buckets[top][:size-1]
		if count[v] != top {
			continue // v has moved up, or is taken
		}
		count[v] = out
		order = append(order, v)
		if top++; top == len(buckets) {
			buckets = append(buckets, nil)
		}
		for _, u := range g.neighbours[v] {
			if count[u] != out {
				count[u]++
				buckets[count[u]] = append(buckets[count[u]], u)
			}
		}
	}
	return order
}

// cycleThrough finds a chordless cycle among v and the visited nodes. One exists
// when v is the first node whose earlier neighbours are not complete.
func (g *Graph) cycleThrough(v int, earlier, rank []int) []int {
	away := func(u int) bool { return rank[u] > 0 && !g.Has(v, u) }
	for i, a := range earlier {
		for _, b := range earlier[:i] {
			if g.Has(a, b) {
				continue
			}
			if cycle := g.shortestPath([]int{v}, a, b, away); len(cycle) > 1 {
				return cycle
			}
		}
	}
	return append(slices.Clone(earlier), v)
}
