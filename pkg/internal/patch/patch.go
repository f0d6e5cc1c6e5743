// Package patch anneals a decomposable graph of at most 64 nodes, by redrawing
// all the edges of one node at a time. A larger graph is annealed patch by patch.
//
// Single flips cannot move a node past a strong edge, or join two cliques by
// several edges that pay only together. A redraw does either in one step.
package patch

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/dice"
)

// Size is the most nodes in a patch.
const Size = 64

// set holds nodes as bits.
type set = uint64

// Graph holds each node's neighbours, as bits.
type Graph [Size]uint64

// Problem scores the graphs of a patch, whose nodes are numbered from 0.
type Problem struct {
	Nodes       int
	Samples     int
	EdgeCost    float64
	Correlation [Size][Size]float64
	// Partners lists, for each node, others that it is correlated with, strongest first.
	Partners [Size][]int
	// Pinned holds edges that must stay.
	Pinned Graph
	// Allowed reports whether some nodes may form a clique; any part of such a
	// clique may too. Nil allows all.
	Allowed func(nodes []int) bool
}

// Solver anneals the graphs of one problem at a time. It is for one goroutine.
type Solver struct {
	tables
	dice  *dice.Dice
	graph Graph
	score float64 // above the graph that the anneal started from

	bags   []bag
	lean   [Size]float64 // added to the gain of each edge of a node
	noise  [Size]float64 // added to the gain of the redrawn node's edge to each other
	values [1 << maxFree]float64
}

// NewSolver returns a solver that draws from d.
func NewSolver(d *dice.Dice) *Solver { return &Solver{dice: d} }

// Load gives the solver its problem.
func (s *Solver) Load(p *Problem) { s.reset(p) }

// Schedule says how to anneal.
type Schedule struct {
	// Focus lists the nodes to redraw.
	Focus []int
	// Sweeps is how often each is redrawn.
	Sweeps int
	// Hot is the first temperature.
	Hot float64
}

const (
	cold = 0.5
	// For the first third of an anneal, each node's edges are dearer or cheaper by
	// an amount of its own, from leanLow to leanHigh. That tries other nodes as
	// hubs, and dense cliques that noise on single edges would seldom assemble.
	leanLow, leanHigh = -1, 2.2
	// One move in pairShare redraws two nodes.
	pairShare = 10
)

// Anneal returns the best graph of a walk that first leaves start. It may score
// below start, and yet be better in some places.
func (s *Solver) Anneal(start Graph, plan Schedule) Graph {
	s.graph, s.score = start, 0
	for _, v := range plan.Focus {
		s.lean[v] = leanLow + (leanHigh-leanLow)*s.dice.Uniform()
	}
	for range plan.Sweeps / 3 {
		for _, v := range plan.Focus {
			s.move(v, plan.Hot)
		}
	}
	clear(s.lean[:])
	best, bestScore := s.graph, s.score
	cooling := plan.Sweeps - plan.Sweeps/3
	for sweep := range cooling {
		temperature := plan.Hot * math.Pow(cold/plan.Hot, float64(sweep)/float64(cooling))
		for _, v := range plan.Focus {
			if s.move(v, temperature); s.score > bestScore {
				best, bestScore = s.graph, s.score
			}
		}
	}
	s.graph, s.score = best, bestScore
	for range 2 {
		for _, v := range plan.Focus {
			s.redraw(v, 0, s.reach(v))
		}
	}
	return s.graph
}

// move redraws v. Now and then a node nearby steps aside first, and is redrawn
// after it, so that v can take over its place.
func (s *Solver) move(v int, temperature float64) {
	if s.graph[v] == 0 || s.dice.Below(pairShare) > 0 {
		s.redraw(v, temperature, s.reach(v))
		return
	}
	u := s.dice.Bit(s.graph[v])
	if s.dice.Below(2) == 0 {
		u = s.dice.Bit(s.graph[u])
	}
	if s.Pinned[u] != 0 {
		return
	}
	graph, score, reach := s.graph, s.score, s.reach(u)
	s.isolate(u)
	s.redraw(v, temperature, s.reach(v)|reach)
	s.redraw(u, temperature/2, reach)
	if s.score-score < 2*temperature*s.dice.LogUniform() {
		s.graph, s.score = graph, score
	}
}

// reach returns the nodes whose cliques v may join: mostly its neighbours and a
// few partners, which is much quicker than all.
func (s *Solver) reach(v int) set {
	if s.dice.Below(5) == 0 {
		return ^set(0)
	}
	reach, partners := s.graph[v]|1<<uint(v), s.Partners[v]
	for i := 0; i < 3 && len(partners) > 0; i++ {
		reach |= 1 << uint(partners[s.dice.Below(s.dice.Below(len(partners))+1)])
	}
	return reach
}
