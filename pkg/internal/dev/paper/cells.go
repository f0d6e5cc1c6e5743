package paper

import (
	"math"
	"slices"
	"sort"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

// cell holds the discrete value of each variable.
type cell [MaxNodes]int

// table is the discretisation of a stratified graph. No sample may lie on a bound.
type table struct {
	Graph
	omega  [MaxNodes][]float64 // each variable's bounds, with both infinities
	graphs map[cell]adjacency
}

func newTable(g Graph) *table {
	t := &table{Graph: g, graphs: map[cell]adjacency{}}
	for v := range g.Nodes {
		omega := []float64{math.Inf(-1), math.Inf(1)}
		for _, b := range g.Boxes {
			omega = append(omega, b.Sides[v].Low, b.Sides[v].High)
		}
		slices.Sort(omega)
		t.omega[v] = slices.Compact(omega)
	}
	return t
}

func (t *table) cellOf(x []float64) (c cell) {
	for v, value := range x {
		c[v] = sort.SearchFloat64s(t.omega[v], value) - 1
	}
	return c
}

func (t *table) side(c cell, v int) strata.Interval {
	return strata.Interval{Low: t.omega[v][c[v]], High: t.omega[v][c[v]+1]}
}

func (t *table) holds(b Box, c cell) bool {
	for v, side := range b.Sides {
		if own := t.side(c, v); own.Low < side.Low || own.High > side.High {
			return false
		}
	}
	return true
}

// graphOf returns the ordinary graph that holds in a cell. In each clique, it
// merges the outcomes of the hub's parents as the strata ask, and deletes every
// edge whose stratum holds anywhere in the merged block.
func (t *table) graphOf(start cell) adjacency {
	if graph, known := t.graphs[start]; known {
		return graph
	}
	graph := t.edges
	cliques, _ := t.edges.cliques(t.Nodes)
	for _, clique := range cliques {
		boxes, hubs := t.in(clique)
		block, seen := []cell{start}, map[cell]bool{start: true}
		for i := 0; i < len(block); i++ {
			for _, b := range boxes {
				if !t.holds(b, block[i]) {
					continue
				}
				if graph.has(b.A, b.B) {
					graph.flip(b.A, b.B)
				}
				parent, next := b.A+b.B-members(hubs)[0], block[i]
				for next[parent] = range len(t.omega[parent]) - 1 {
					if !seen[next] {
						block, seen[next] = append(block, next), true
					}
				}
			}
		}
	}
	t.graphs[start] = graph
	return graph
}

// each visits every cell that agrees with c before variable v.
func (t *table) each(c cell, v int, visit func(cell)) {
	if v == t.Nodes {
		visit(c)
		return
	}
	for c[v] = range len(t.omega[v]) - 1 {
		t.each(c, v+1, visit)
	}
}
