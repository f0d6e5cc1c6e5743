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

func (c *Chain) edgeBonus(a, b int, common []int) float64 {
	if c.bonus == nil || len(common) == 0 {
		return 0
	}
	return c.bonus.Edge(c.graph, a, b, common)
}

func (c *Chain) totalBonus(graph *chordal.Graph) float64 {
	if c.bonus == nil {
		return 0
	}
	return c.bonus.Total(graph)
}

func (c *Chain) bonusSpent() bool { return c.bonus != nil && c.bonus.Spent() }
