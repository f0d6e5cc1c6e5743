package anneal

import "github.com/sggm-step/sggm-step/pkg/internal/model/chordal"

// Bonus adds to the score of a graph a term for each clique of three or more nodes.
// It may be expensive, so a chain first rules out what flips it can by Max.
type Bonus interface {
	// Total returns the bonus of a decomposable graph.
	Total(g *chordal.Graph) float64
	// Edge returns how much higher the bonus is with the edge {a, b} than without.
	// Both graphs are decomposable; g is either, and is left as it was. common
	// lists the ends' common neighbours, ascending, and is not empty.
	Edge(g *chordal.Graph, a, b int, common []int) float64
	// Max returns the most that one move is expected to add to the bonus.
	Max() float64
	// Spent reports whether the budget for computing bonuses is used up, which ends a cooling.
	Spent() bool
}

// SetBonus adds a bonus to the chain's score. Restart must follow, as it must
// whenever the bonus of a graph changes.
func (c *Chain) SetBonus(bonus Bonus) { c.bonus = bonus }

// maxBonus returns how much the bonus might add to a flip whose ends have the given common neighbours.
func (c *Chain) maxBonus(common []int) float64 {
	if c.bonus == nil || len(common) == 0 {
		return 0
	}
	return c.bonus.Max()
}

// flip is one edge of a move, with its ends' common neighbours.
type flip struct {
	a, b   int
	common []int
}

// finish makes a legal move of one or two flips, if its change in the plain score and in the bonus passes threshold.
func (c *Chain) finish(change, threshold float64, flips ...flip) {
	if c.bonus != nil && len(flips[0].common) > 0 {
		change += c.sumBonus(flips)
	}
	if change > threshold {
		for _, f := range flips {
			c.flip(f.a, f.b)
		}
		c.accept(change)
	}
}

// sumBonus returns what some flips, one after another, add to the bonus.
func (c *Chain) sumBonus(flips []flip) float64 {
	f := flips[0]
	own := c.bonus.Edge(c.graph, f.a, f.b, f.common)
	if c.graph.Has(f.a, f.b) {
		own = -own
	}
	if len(flips) > 1 {
		c.graph.Flip(f.a, f.b)
		own += c.sumBonus(flips[1:])
		c.graph.Flip(f.a, f.b)
	}
	return own
}

func (c *Chain) totalBonus(graph *chordal.Graph) float64 {
	if c.bonus == nil {
		return 0
	}
	return c.bonus.Total(graph)
}

func (c *Chain) bonusSpent() bool { return c.bonus != nil && c.bonus.Spent() }
