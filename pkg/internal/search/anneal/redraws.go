package anneal

import (
	"context"
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

// A sweep redraws each node of a region once. More sweeps cool more slowly, and so
// end in better graphs, but leave time for fewer reheats.
const (
	// sweepsPerNode gives a larger region more sweeps, up to the limits below.
	sweepsPerNode = 2

	// A fresh start takes at most maxFreshSweeps, and extraFreshSweeps more so that
	// even a few nodes at a low effort go through every phase of an anneal.
	maxFreshSweeps, extraFreshSweeps = 100, 6
	// freshHot is hotter than a reheat, as there is no good graph to keep.
	freshHot = 2

	// A reheat draws its size, its limit on sweeps and its temperature from these
	// ranges. A small, cool one is quick and refines the graph; a large, hot one can
	// leave a local optimum.
	minReheatNodes, maxReheatNodes   = 10, 24
	minReheatSweeps, maxReheatSweeps = 15, 30
	minReheatHot, maxReheatHot       = 1, 1.4
)

// patchProblem states the chain's plain score for the solver.
func (c *Chain) patchProblem() *patch.Problem {
	s, nodes := c.scorer, c.scorer.Nodes()
	p := &patch.Problem{Nodes: len(nodes), Samples: s.Samples, EdgeCost: s.EdgeCost}
	if c.pinned != nil {
		p.Pinned = asBits(c.pinned)
	}
	for a := range nodes {
		p.Partners[a] = s.Correlations.Partners(a)
		for b := range nodes {
			p.Correlation[a][b] = s.Correlations.At(a, b)
		}
	}
	// If all nodes together are not collinear, no clique needs that check.
	switch {
	case !c.gains.Independent(nodes):
		p.Allowed = c.gains.Allowed
	case len(nodes) > s.MaxClique:
		p.Allowed = func(clique []int) bool { return len(clique) <= s.MaxClique }
	}
	return p
}

// startFresh forgets the chain's graph, and anneals all nodes from the graph
// without edges. A low effort shortens this, but a high one does not lengthen it.
func (c *Chain) startFresh(effort moves.Effort) {
	d := c.scorer.Len()
	sweeps := min(effort.Scale(sweepsPerNode*d), sweepsPerNode*d, maxFreshSweeps) + extraFreshSweeps
	c.Restart(chordal.New(d))
	c.adopt(c.redraw(patch.Schedule{Focus: c.scorer.Nodes(), Sweeps: sweeps, Hot: freshHot}))
}

// Reheat anneals one random region again by redrawing its nodes, and keeps the
// parts of the outcome that are better. The redraws see the plain score; a bonus
// counts only in what is kept. The graph has at most MaxSmall nodes.
func (c *Chain) Reheat() {
	focus := c.Region(c.dice.Between(minReheatNodes, maxReheatNodes))
	sweeps := min(sweepsPerNode*len(focus), c.dice.Between(minReheatSweeps, maxReheatSweeps))
	hot := minReheatHot + (maxReheatHot-minReheatHot)*c.dice.Uniform()
	c.adopt(c.redraw(patch.Schedule{Focus: focus, Sweeps: sweeps, Hot: hot}))
}

// A redraw decides on only a few nodes of a large clique, so single flips do better there.
const denseStepsPerNode, denseHot, denseCold = 1000, 3, 0.3

// coolDense anneals the graph by flips, if it has cliques that redraws see only in part.
func (c *Chain) coolDense(ctx context.Context) {
	tree, _ := c.graph.Cliques(nil)
	if slices.ContainsFunc(tree, func(clique chordal.Clique) bool { return len(clique.Nodes) > patch.MaxWholeClique }) {
		c.Cool(ctx, c.scorer.Nodes(), denseStepsPerNode*c.scorer.Len(), denseHot, denseCold)
	}
}

// redraw returns the flips that lead from the chain's graph to the outcome of an anneal.
func (c *Chain) redraw(plan patch.Schedule) []moves.Edge {
	start := asBits(c.graph)
	return flipsBetween(start, c.solver.Anneal(start, plan))
}

func asBits(graph *chordal.Graph) (rows patch.Graph) {
	for a, b := range graph.Edges() {
		rows[a] |= 1 << uint(b)
		rows[b] |= 1 << uint(a)
	}
	return rows
}

func flipsBetween(from, to patch.Graph) (flips []moves.Edge) {
	for a, row := range to {
		for rest := (row ^ from[a]) >> uint(a); rest != 0; rest &= rest - 1 {
			flips = append(flips, moves.NewEdge(a, a+bits.TrailingZeros64(rest)))
		}
	}
	return flips
}
