package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
)

// collinear is the share of a variable's variance below which the rest of a clique
// is taken to determine it. Such a clique is never formed.
const collinear = 1e-6

// gains computes, and remembers, what an edge adds to the score of a plain graph.
type gains struct {
	*problem
	memo []remembered // direct-mapped
	// refused lists the collinear cliques that were met, each ascending.
	refused [][]int

	members      []int
	factor, work []float64
}

type remembered struct {
	key  uint64
	gain float64
}

func newGains(p *problem) *gains {
	d := uint(len(p.names))
	return &gains{problem: p, memo: make([]remembered, 1<<min(bits.Len(d*d*8), 16))}
}

// of returns the gain of the edge {a, b} whose ends have the given common
// neighbours: -(n/2) log(1 - rho^2) for their partial correlation rho, less the
// edge's cost. It is -Inf if the clique would be too large or collinear.
func (g *gains) of(a, b int, common []int) float64 {
	key := g.edgeKey(a, b) + g.setKey(common)
	slot := &g.memo[key&uint64(len(g.memo)-1)]
	if slot.key != key {
		*slot = remembered{key, g.compute(min(a, b), max(a, b), common)}
	}
	return slot.gain
}

func (g *gains) compute(a, b int, common []int) float64 {
	if g.members = append(append(g.members[:0], common...), a, b); !g.allowed(g.members) {
		return math.Inf(-1)
	}
	ratio := g.factor[len(g.factor)-2] / g.factor[len(g.factor)-1]
	return float64(g.data.Samples)/2*math.Log(1+ratio*ratio) - g.edgeCost
}

// allowed reports whether some nodes may form a clique. If so, g.factor is its Cholesky factor.
func (g *gains) allowed(nodes []int) bool {
	if len(nodes) > g.maxClique {
		return false
	}
	if !g.independent(nodes) {
		g.refuse(nodes)
		return false
	}
	return true
}

// independent factors the correlation of some nodes, and reports whether they are not collinear.
func (g *gains) independent(nodes []int) bool {
	k := len(nodes)
	l := gauss.Resize(g.factor, k*k)
	g.factor = l
	for i, u := range nodes {
		for j, v := range nodes[:i+1] {
			l[i*k+j] = g.at(u, v)
		}
	}
	return gauss.Cholesky(l, k) && !g.isCollinear(l, k)
}

// isCollinear takes a clique's Cholesky factor. No conditional variance is below the determinant.
func (g *gains) isCollinear(l []float64, k int) bool {
	root := 1.0
	for i := range k {
		root *= l[i*k+i]
	}
	if root*root >= collinear {
		return false
	}
	g.work = gauss.Resize(g.work, k)
	for i := range k {
		if gauss.Residual(l, k, i, g.work) < collinear {
			return true
		}
	}
	return false
}

// refuse records the smallest collinear set within nodes.
func (g *gains) refuse(nodes []int) {
	const most = 1000
	within := func(known []int) bool {
		return !slices.ContainsFunc(known, func(v int) bool { return !slices.Contains(nodes, v) })
	}
	if len(g.refused) == most || slices.ContainsFunc(g.refused, within) {
		return
	}
	set := slices.Sorted(slices.Values(nodes))
	for i := len(set) - 1; i >= 0; i-- {
		rest := slices.Delete(slices.Clone(set), i, i+1)
		if !g.independent(rest) {
			set = rest
		}
	}
	g.refused = append(g.refused, set)
}

// total returns the score of a plain graph above the empty one, and false if it is not decomposable.
func (g *gains) total(graph *chordal.Graph) (float64, bool) {
	tree, cycle := graph.Cliques(nil)
	sum := 0.0
	for _, c := range tree {
		for i := c.Separator; i < len(c.Nodes); i++ {
			for j, v := range c.Nodes[:i] {
				sum += g.of(v, c.Nodes[i], c.Nodes[:j])
			}
		}
	}
	return sum, cycle == nil
}
