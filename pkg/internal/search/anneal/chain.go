package anneal

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// Chain is one run of annealing over decomposable graphs. It can return to the
// best graph that it has seen. It is for one goroutine.
type Chain struct {
	scorer *moves.Scorer
	gains  *moves.Gains
	dice   *random.Dice
	solver *patch.Solver // nil beyond MaxSmall nodes
	bonus  Bonus         // nil for the plain score
	pinned *chordal.Graph

	graph   *chordal.Graph
	score   float64
	best    float64
	journal []moves.Edge // the flips since the graph scored best

	common, other, path []int // scratch space
}

// NewChain returns a chain at the graph without edges.
func NewChain(scorer *moves.Scorer, d *random.Dice) *Chain { return NewPinnedChain(scorer, d, nil) }

// NewPinnedChain returns a chain that keeps some edges, once they are present. Nil pins none.
func NewPinnedChain(scorer *moves.Scorer, d *random.Dice, pinned *chordal.Graph) *Chain {
	c := &Chain{scorer: scorer, gains: moves.NewGains(scorer), dice: d, pinned: pinned, graph: chordal.New(scorer.Len())}
	if scorer.Len() <= MaxSmall {
		c.solver = patch.NewSolver(c.patchProblem(), d)
	}
	return c
}

func (c *Chain) isPinned(a, b int) bool { return c.pinned != nil && c.pinned.Has(a, b) }

// Graph returns the current graph, which the chain's next move changes.
func (c *Chain) Graph() *chordal.Graph { return c.graph }

// Score returns the current graph's score, with any bonus.
func (c *Chain) Score() float64 { return c.score }

// Restart continues from a copy of a decomposable graph, and forgets any better one.
func (c *Chain) Restart(graph *chordal.Graph) {
	score, _ := c.gains.Total(graph)
	score += c.totalBonus(graph)
	c.graph, c.score, c.best, c.journal = graph.Clone(), score, score, c.journal[:0]
}

func (c *Chain) flip(a, b int) {
	c.graph.Flip(a, b)
	c.journal = append(c.journal, moves.NewEdge(a, b))
}

// undo takes back the last flip.
func (c *Chain) undo() {
	last := c.journal[len(c.journal)-1]
	c.journal = c.journal[:len(c.journal)-1]
	c.graph.Flip(last.Ends())
}

// accept keeps the flips of one move.
func (c *Chain) accept(change float64) {
	c.score += change
	if c.score > c.best+moves.Tiny {
		c.best, c.journal = c.score, c.journal[:0]
	}
}

// rewind returns to the best graph.
func (c *Chain) rewind() {
	for len(c.journal) > 0 {
		c.undo()
	}
	c.score = c.best
}

const (
	// One step in regionJumpOneIn goes to one of a node's regionPartners most
	// correlated nodes in place of a neighbour, so that a region also holds nodes
	// that belong together but are not yet joined.
	regionJumpOneIn = 4
	regionPartners  = 4
	// regionTries for each node end the growth of a region that has nowhere to go.
	regionTries = 20
)

// Region grows a random set of at most size nodes, along edges and strong
// correlations. size is above regionPartners.
func (c *Chain) Region(size int) []int {
	if size >= c.scorer.Len() {
		return c.scorer.Nodes()
	}
	nodes := []int{c.dice.Below(c.scorer.Len())}
	for tries := 0; len(nodes) < size && tries < regionTries*size; tries++ {
		v := nodes[c.dice.Below(len(nodes))]
		around := c.graph.Neighbours(v)
		if len(around) == 0 || c.dice.Below(regionJumpOneIn) == 0 {
			around = c.scorer.Correlations.Partners(v)
			around = around[:min(len(around), regionPartners)]
		}
		if len(around) == 0 {
			continue
		}
		if u := around[c.dice.Below(len(around))]; !slices.Contains(nodes, u) {
			nodes = append(nodes, u)
		}
	}
	return nodes
}
