// Package patch anneals a decomposable graph of at most 64 nodes, by redrawing
// all the edges of one node at a time. A larger graph is annealed patch by patch.
//
// Single flips cannot move a node past a strong edge, or join two cliques by
// several edges that pay only together. A redraw does either in one step.
package patch

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// Size is the most nodes in a patch: a set of them fits one machine word.
const Size = 64

// MaxWholeClique is the size of the largest clique in which the redraw of a node decides on all of its edges.
const MaxWholeClique = maxFree + 1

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

// Solver anneals the graphs of one problem. It is for one goroutine.
type Solver struct {
	problem *Problem
	all     set     // the problem's nodes
	cost    float64 // the weight of an edge
	dice    *random.Dice
	graph   Graph
	score   float64       // above the graph that the anneal started from
	bias    [Size]float64 // a factor on the weight of each edge of a node

	tree
	hasTree bool // whether the tree is one of the graph

	// In one redraw:
	weights [Size]float64 // of the node's edge to each other
	current float64       // the value of its present neighbours
	linked  set           // the cliques that it gains by going on into

	subsets simd.Subsets
	links   []simd.Link
	checked map[nodeChoice][]simd.Link
	members []int
	// See given. Few problems need these.
	factor, partial *[Size][Size]float64
}

// NewSolver returns a solver of p that draws from d.
func NewSolver(p *Problem, d *random.Dice) *Solver {
	s := &Solver{problem: p, all: ^set(0) >> uint(Size-p.Nodes), cost: p.weightOf(-p.EdgeCost), dice: d}
	s.clearBias()
	return s
}

func (s *Solver) clearBias() {
	for v := range s.bias {
		s.bias[v] = 1
	}
}

// restore continues from another graph.
func (s *Solver) restore(graph *Graph, score float64) {
	s.graph, s.score, s.hasTree = *graph, score, false
}

// Schedule says how to anneal.
type Schedule struct {
	// Focus lists the nodes to redraw.
	Focus []int
	// Sweeps is how often each is redrawn.
	Sweeps int
	// Hot is the first temperature.
	Hot float64
}

// Temperatures and biases are in units of the score: at temperature 1, a graph
// that scores 1 less is e times less likely.
const (
	// cold is the temperature that the cooling approaches. The greedy sweeps do the rest.
	cold = 0.5
	// For the first of biasedOneIn parts of an anneal, each node's edges gain an
	// amount of its own, from biasLow to biasHigh. That tries other nodes as hubs,
	// and dense cliques that noise on single edges would seldom assemble.
	biasedOneIn       = 3
	biasLow, biasHigh = -1, 2.2
	// greedySweeps end an anneal without noise. The second lets each node respond
	// to those that the first redrew after it.
	greedySweeps = 2

	// One move in pairOneIn redraws two nodes. It passes barriers that one node
	// cannot, at more than twice the cost.
	pairOneIn = 10
	// pairHeat multiplies the temperature at which such a move is accepted, and
	// divides that at which the displaced node returns. Both make it likelier to be kept.
	pairHeat = 2

	// One redraw in fullReachOneIn considers every clique, so that no edge is ruled
	// out. The others consider those of the node's neighbours and of reachPartners
	// correlated nodes, which is quicker.
	fullReachOneIn = 5
	reachPartners  = 3
)

// Anneal leaves start under biased gains, cools geometrically from plan.Hot, and
// returns the best graph of the cooling after greedy redraws. That may score below
// start, and yet be better in some places. Each sweep costs about one redraw for
// each node of plan.Focus.
func (s *Solver) Anneal(start Graph, plan Schedule) Graph {
	s.restore(&start, 0)
	for _, v := range plan.Focus {
		s.bias[v] = s.problem.weightOf(biasLow + (biasHigh-biasLow)*s.dice.Uniform())
	}
	for range plan.Sweeps / biasedOneIn {
		for _, v := range plan.Focus {
			s.move(v, plan.Hot)
		}
	}
	s.clearBias()
	best, bestScore := s.graph, s.score
	cooling := plan.Sweeps - plan.Sweeps/biasedOneIn
	for sweep := range cooling {
		temperature := plan.Hot * math.Pow(cold/plan.Hot, float64(sweep)/float64(cooling))
		for _, v := range plan.Focus {
			s.move(v, temperature)
			if s.score > bestScore {
				best, bestScore = s.graph, s.score
			}
		}
	}
	s.restore(&best, bestScore)
	for range greedySweeps {
		for _, v := range plan.Focus {
			s.redraw(v, 0, s.reach(v))
		}
	}
	return s.graph
}

// Stir redraws every node so many times at one temperature, and returns the graph that this ends in.
func (s *Solver) Stir(start Graph, sweeps int, temperature float64) Graph {
	s.restore(&start, 0)
	for range sweeps {
		for v := range s.problem.Nodes {
			s.move(v, temperature)
		}
	}
	return s.graph
}

// move redraws v. Now and then a node one or two edges away is isolated first, and
// redrawn after it, so that v can take over its place.
func (s *Solver) move(v int, temperature float64) {
	if s.graph[v] == 0 || s.dice.Below(pairOneIn) > 0 {
		s.redraw(v, temperature, s.reach(v))
		return
	}
	u := s.dice.Bit(s.graph[v])
	if s.dice.Below(2) == 0 {
		u = s.dice.Bit(s.graph[u])
	}
	if s.problem.Pinned[u] != 0 {
		return
	}
	graph, score, reach := s.graph, s.score, s.reach(u)
	s.isolate(u)
	s.redraw(v, temperature, s.reach(v)|reach)
	s.redraw(u, temperature/pairHeat, reach)
	if s.score-score < pairHeat*temperature*s.dice.LogUniform() {
		s.restore(&graph, score)
	}
}

// reach draws the nodes whose cliques v may join.
func (s *Solver) reach(v int) set {
	if s.dice.Below(fullReachOneIn) == 0 {
		return ^set(0)
	}
	reach, partners := s.graph[v]|1<<uint(v), s.problem.Partners[v]
	for i := 0; i < reachPartners && len(partners) > 0; i++ {
		reach |= 1 << uint(partners[s.dice.Early(len(partners))])
	}
	return reach
}
