package patch

import (
	"math"
	"math/rand/v2"
)

// A redraw needs no logarithms, as it multiplies what the score adds. A regression that leaves
// a share x of a node's variance gains -(n/2) log x, so any other change in the score is a
// factor on that share. The factor of an edge is its weight: above 1 for a cost, and below for a gain.
const (
	// pinWeight is a gain of 4.6 for each sample, so a pinned edge is all but always chosen.
	// Those of a whole patch together are still far from underflow.
	pinWeight = 1e-4
	// maxWeight is more than any regression wins back.
	maxWeight = 1e13
)

// weightOf returns the factor that stands for a gain.
func (p *Problem) weightOf(gain float64) float64 {
	return min(maxWeight, math.Exp(-2*gain/float64(p.Samples)))
}

// logistic holds evenly spread quantiles of the standard logistic distribution, shuffled. The
// largest is 8.3, so no edge that loses more than 8.3 temperatures is drawn.
var logistic = func() (table [2048]float32) {
	for i, place := range rand.New(rand.NewPCG(1, 1)).Perm(len(table)) {
		share := (float64(i) + 0.5) / float64(len(table))
		table[place] = float32(math.Log(share / (1 - share)))
	}
	return table
}()

// drawWeights gives each edge of v its cost and bias, and noise: the entries of logistic from
// a random start at a random stride.
func (s *Solver) drawWeights(v int, temperature float64) {
	at, stride := uint(s.dice.Below(len(logistic))), uint(s.dice.Below(len(logistic))|1)
	// (1 + x/2)^2 stands in for exp x. The noise is capped where few samples would bring that to 0.
	half, own := min(0.1, temperature/float64(s.problem.Samples)), s.cost*s.bias[v]
	for u, bias := range s.bias[:s.problem.Nodes] {
		root := 1 + half*float64(logistic[at%uint(len(logistic))])
		s.weights[u], at = root*root*bias*own, at+stride
	}
	for rest := s.problem.Pinned[v]; rest != 0; rest &= rest - 1 {
		s.weights[lowest(rest)] = pinWeight
	}
}

// weightOfAll returns that of the edges to some nodes.
func (s *Solver) weightOfAll(nodes set) float64 {
	product := 1.0
	for ; nodes != 0; nodes &= nodes - 1 {
		product *= s.weights[lowest(nodes)]
	}
	return product
}
