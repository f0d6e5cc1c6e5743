package search

import (
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
)

// chain improves a graph of at most patch.Size nodes: it anneals a region again
// by redrawing its nodes, and keeps the parts of the outcome that are better.
type chain struct {
	*annealer
	solver *patch.Solver
}

// newChain starts from the empty graph. The pinned edges, once present, stay.
func newChain(p *problem, d *dice.Dice, pinned patch.Graph) *chain {
	c := &chain{annealer: newAnnealer(p, d)}
	nodes := p.nodes()
	task := &patch.Problem{Nodes: len(nodes), Samples: p.data.Samples, EdgeCost: p.edgeCost, Pinned: pinned}
	for a := range nodes {
		task.Partners[a] = p.partners[a]
		for b := range nodes {
			task.Correlation[a][b] = p.at(a, b)
		}
	}
	switch {
	case !c.independent(nodes):
		task.Allowed = c.allowed
	case len(nodes) > p.maxClique:
		task.Allowed = func(clique []int) bool { return len(clique) <= p.maxClique }
	}
	c.solver = patch.NewSolver(task, d)
	return c
}

// fresh anneals all nodes from the empty graph, and forgets the graph that the chain had.
func (c *chain) fresh() {
	d := len(c.names)
	sweeps := min(c.scaled(2*d), 2*d, 100)
	c.restart(chordal.New(d))
	c.adopt(c.redrawn(patch.Schedule{Focus: c.nodes(), Sweeps: sweeps + 6, Hot: 2}))
}

// reheat anneals one region again.
func (c *chain) reheat() {
	focus := c.region(10 + c.Below(15))
	c.adopt(c.redrawn(patch.Schedule{Focus: focus, Sweeps: min(2*len(focus), 15+c.Below(16)), Hot: 1 + 0.4*c.Uniform()}))
}

// redrawn returns the flips that lead to the outcome of an anneal.
func (c *chain) redrawn(plan patch.Schedule) (flips []edge) {
	var start patch.Graph
	for a, b := range c.graph.Edges() {
		start[a] |= 1 << uint(b)
		start[b] |= 1 << uint(a)
	}
	for a, row := range c.solver.Anneal(start, plan) {
		for rest := (row ^ start[a]) >> uint(a); rest != 0; rest &= rest - 1 {
			flips = append(flips, newEdge(a, a+bits.TrailingZeros64(rest)))
		}
	}
	return flips
}

// region grows a random set of about size nodes, along edges and strong correlations.
func (w *annealer) region(size int) []int {
	if size >= len(w.names) {
		return w.nodes()
	}
	nodes := []int{w.Below(len(w.names))}
	for tries := 0; len(nodes) < size && tries < 20*size; tries++ {
		v := nodes[w.Below(len(nodes))]
		around := w.graph.Neighbours(v)
		if len(around) == 0 || w.Below(4) == 0 {
			around = w.partners[v][:4]
		}
		if u := around[w.Below(len(around))]; !slices.Contains(nodes, u) {
			nodes = append(nodes, u)
		}
	}
	return nodes
}
