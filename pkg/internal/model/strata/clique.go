// Package strata turns the strata of one clique into blocks, and into their
// maximal regular form.
package strata

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Interval is the open interval (Low, High).
type Interval struct{ Low, High float64 }

// Everything returns the interval that bounds nothing.
func Everything() Interval { return Interval{math.Inf(-1), math.Inf(1)} }

// Holds reports whether x lies in the interval.
func (i Interval) Holds(x float64) bool { return i.Low < x && x < i.High }

// Box has an interval for each parent of a clique. A box in the stratum of a
// parent's edge leaves that parent unbounded.
type Box []Interval

// NewBox returns the box that bounds none of k parents.
func NewBox(k int) Box { return slices.Repeat(Box{Everything()}, k) }

// Holds reports whether the box holds x, which has a value for each parent.
func (b Box) Holds(x []float64) bool {
	for i, side := range b {
		if !side.Holds(x[i]) {
			return false
		}
	}
	return true
}

// MaxEdges is the most stratified edges in one clique. They must be those of its first MaxEdges parents.
const MaxEdges = 64

// Dropped is a set of parents, by position: those on which the hub does not depend in a block.
type Dropped uint64

// Has reports whether parent i is dropped.
func (d Dropped) Has(i int) bool { return d>>uint(i)&1 != 0 }

// Clique is a clique with strata. All its stratified edges end in Hub.
type Clique struct {
	Hub     int
	Parents []int
	Strata  [][]Box // Strata[i] is the stratum of the edge {Parents[i], Hub}; it may be empty
}

// Plain returns the clique of nodes with the given hub and no strata yet.
func Plain(nodes []int, hub int) Clique {
	parents := slices.DeleteFunc(append(make([]int, 0, len(nodes)), nodes...), func(v int) bool { return v == hub })
	return Clique{Hub: hub, Parents: parents, Strata: make([][]Box, len(parents))}
}

// Nodes returns the parents, then the hub.
func (c Clique) Nodes() []int {
	return append(append(make([]int, 0, len(c.Parents)+1), c.Parents...), c.Hub)
}

// Clone returns a copy whose strata can be changed.
func (c Clique) Clone() Clique {
	c.Strata = slices.Clone(c.Strata)
	for i, stratum := range c.Strata {
		c.Strata[i] = slices.Clone(stratum)
		for j, box := range stratum {
			c.Strata[i][j] = slices.Clone(box)
		}
	}
	return c
}

// Edges returns the number of stratified edges.
func (c Clique) Edges() int {
	count := 0
	for _, stratum := range c.Strata {
		count += min(len(stratum), 1)
	}
	return count
}

// First returns the position of the first parent whose edge is stratified, or -1.
func (c Clique) First() int {
	return slices.IndexFunc(c.Strata, func(stratum []Box) bool { return len(stratum) > 0 })
}

// Parameters returns what the strata add to the parameter count: two for each
// common neighbour in each box, bounded or not.
func (c Clique) Parameters() int {
	boxes := 0
	for _, stratum := range c.Strata {
		boxes += len(stratum)
	}
	return boxes * 2 * (len(c.Parents) - 1)
}

// Turned returns a clique with one stratified edge as seen from that edge's other end.
func (c Clique) Turned() Clique {
	i := c.First()
	parents := slices.Clone(c.Parents)
	parents[i] = c.Hub
	return Clique{Hub: c.Parents[i], Parents: parents, Strata: c.Strata}
}

// Renumbered returns the same strata, with a new number for each node.
func (c Clique) Renumbered(number func(v int) int) Clique {
	return Clique{Hub: number(c.Hub), Parents: lists.Map(c.Parents, number), Strata: c.Strata}
}

// Within returns the strata of c in another clique, given by its nodes, which
// include the hub. Nodes that have left take their edges and bounds with them,
// and nodes that have joined are unbounded.
func (c Clique) Within(nodes []int) Clique {
	moved := Plain(nodes, c.Hub)
	for i, stratum := range c.Strata {
		to := slices.Index(moved.Parents, c.Parents[i])
		if to < 0 {
			continue
		}
		for _, box := range stratum {
			next := NewBox(len(moved.Parents))
			for j, parent := range moved.Parents {
				if from := slices.Index(c.Parents, parent); from >= 0 {
					next[j] = box[from]
				}
			}
			moved.Strata[to] = append(moved.Strata[to], next)
		}
	}
	return moved
}

// Inside marks the samples in the stratum of parent p's edge; columns[v][s] is node v in sample s.
func (c Clique) Inside(p int, columns [][]float64) []bool {
	inside, x := make([]bool, len(columns[c.Hub])), make([]float64, len(c.Parents))
	for s := range inside {
		for i, v := range c.Parents {
			x[i] = columns[v][s]
		}
		inside[s] = slices.ContainsFunc(c.Strata[p], func(box Box) bool { return box.Holds(x) })
	}
	return inside
}
