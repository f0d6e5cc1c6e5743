package anneal

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

// A cooling holds the temperature for a stage at a time, and checks between stages
// whether to stop. Even a short one has minStages, so that it cools gradually, and
// a long one has a stage for each stepsPerStage, so that it stops promptly.
const minStages, stepsPerStage = 16, 4096

// Cool takes some Metropolis steps while the temperature falls geometrically from
// hot to cold, then returns to the best graph. Each move starts at a node of focus.
func (c *Chain) Cool(ctx context.Context, focus []int, steps int, hot, cold float64) {
	stages := max(minStages, steps/stepsPerStage)
	for stage := 0; stage < stages && ctx.Err() == nil && !c.bonusSpent(); stage++ {
		temperature := hot * math.Pow(cold/hot, float64(stage)/float64(stages-1))
		for range (steps + stage) / stages {
			c.Step(focus[c.dice.Below(len(focus))], temperature*c.dice.LogUniform())
		}
	}
	c.rewind()
}

// Step proposes one move at node a, and makes it if it changes the score by more than threshold.
func (c *Chain) Step(a int, threshold float64) {
	switch b, remove := c.scorer.Propose(c.graph, a, c.dice); {
	case remove:
		c.tryRemove(a, b, threshold)
	case b != a && !c.graph.Has(a, b):
		c.tryAdd(a, b, threshold)
	}
}

// tryRemove removes the edge {a, b}, if the graph stays decomposable.
func (c *Chain) tryRemove(a, b int, threshold float64) {
	c.common = c.graph.Common(c.common[:0], a, b)
	if !c.graph.Complete(c.common) || c.isPinned(a, b) {
		return
	}
	if change := -c.gains.Edge(a, b, c.common); change+c.maxBonus(c.common) > threshold {
		c.finish(change, threshold, flip{a, b, c.common})
	}
}

// One in pivotOneIn of the edges that are not worth their cost is tried as a pivot.
// More would exchange more edges, and make the most frequent step, a refusal, slower.
const pivotOneIn = 2

// tryAdd adds the edge {a, b} alone, or in exchange for another.
func (c *Chain) tryAdd(a, b int, threshold float64) {
	c.common = c.graph.Common(c.common[:0], a, b)
	gain := c.gains.Edge(a, b, c.common)
	if gain+c.maxBonus(c.common) <= threshold {
		if len(c.common) > 0 && c.dice.Below(pivotOneIn) == 0 {
			c.tryPivot(a, b, gain, threshold)
		}
		return
	}
	c.path = c.graph.Detour(c.path[:0], a, b, c.common)
	if len(c.path) > 0 {
		c.trySwap(a, b, gain, threshold)
		return
	}
	c.finish(gain, threshold, flip{a, b, c.common})
}

// trySwap adds {a, b} in place of the weakest edge that alone closes their detour.
// Such an edge has the same common neighbours as a and b. Without any, this is
// the exchange of edges in a spanning tree.
func (c *Chain) trySwap(a, b int, gain, threshold float64) {
	x, y, loss := -1, -1, math.Inf(1)
	for i, v := range c.path[1:] {
		if c.graph.CountCommon(c.path[i], v) == len(c.common) && !c.isPinned(c.path[i], v) {
			if own := c.gains.Edge(c.path[i], v, c.common); own < loss {
				x, y, loss = c.path[i], v, own
			}
		}
	}
	if change := gain - loss; x >= 0 && change+c.maxBonus(c.common) > threshold {
		c.finish(change, threshold, flip{x, y, c.common}, flip{a, b, c.common})
	}
}

// tryPivot adds {a, b}, which is not worth its cost, and removes another edge of
// the clique that this forms. The clique is a step between two graphs of the same size.
func (c *Chain) tryPivot(a, b int, gain, threshold float64) {
	if math.IsInf(gain, -1) {
		return
	}
	x, y := a, c.common[c.dice.Below(len(c.common))]
	if other := c.dice.Below(len(c.common) + 1); other < len(c.common) && c.common[other] != y {
		x = c.common[other]
	}
	// With {a, b} in place, the common neighbours of x and y must be the rest of that clique.
	c.other = c.graph.Common(c.other[:0], x, y)
	if x == a {
		c.other = moves.Insert(c.other, b)
	}
	if len(c.other) != len(c.common) || c.isPinned(x, y) {
		return
	}
	change := gain - c.gains.Edge(x, y, c.other)
	if change+c.maxBonus(c.common) <= threshold {
		return
	}
	if c.path = c.graph.Detour(c.path[:0], a, b, c.common); len(c.path) == 0 {
		c.finish(change, threshold, flip{a, b, c.common}, flip{x, y, c.other})
	}
}
