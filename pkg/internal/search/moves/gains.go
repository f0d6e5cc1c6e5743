package moves

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

const (
	// collinear is the share of a variable's variance below which the rest of a clique
	// is taken to determine it. Such a clique is never formed: its score has no limit.
	collinear = 1e-6
	// maxRefused limits the collinear sets that are remembered, since each new one is
	// compared with all of them.
	maxRefused = 1000
	// The cache has about slotsPerPair for each ordered pair of nodes, and at most
	// 2^maxCacheBits, which take 256 kB. A larger one is slower, as it does not fit a core's own cache.
	slotsPerPair, maxCacheBits = 8, 14
	// Correlations that are not stored get a memo of about pairsPerNode for each node, and at most 16 MB.
	pairsPerNode, maxMemoBits = 64, 20
)

// Gains computes, and caches, what an edge adds to the score of a plain graph. It
// is for one goroutine.
type Gains struct {
	scorer  *Scorer
	keys    Keys
	cache   []cached    // direct-mapped; made when first needed
	memo    *gauss.Memo // nil where the correlations are stored
	refused [][]int

	members      []int
	factor, work []float64
}

type cached struct {
	key  uint64
	gain float64
}

// NewGains returns gains with an empty cache.
func NewGains(s *Scorer) *Gains {
	g := &Gains{scorer: s, keys: s.Keys}
	if s.Correlations.square == nil {
		g.memo = gauss.NewMemo(s.Correlations.At, min(bits.Len(uint(s.Len()*pairsPerNode)), maxMemoBits))
	}
	return g
}

// Collinear lists the sets of nodes that have been refused as collinear, each ascending.
func (g *Gains) Collinear() [][]int { return g.refused }

// Edge returns the gain of the edge {a, b} whose ends have the given common
// neighbours: -(n/2) log(1 - rho^2) for their partial correlation rho, less the
// edge's cost. It is -Inf if the clique would be too large or collinear. A gain
// that is not cached costs one Cholesky factorization of the clique.
func (g *Gains) Edge(a, b int, common []int) float64 {
	if g.cache == nil {
		g.cache = make([]cached, 1<<min(bits.Len(uint(len(g.keys)*len(g.keys)*slotsPerPair)), maxCacheBits))
	}
	key := g.keys.Edge(a, b) + g.keys.Set(common)
	slot := &g.cache[key&uint64(len(g.cache)-1)]
	if slot.key != key {
		*slot = cached{key, g.compute(min(a, b), max(a, b), common)}
	}
	return slot.gain
}

func (g *Gains) compute(a, b int, common []int) float64 {
	// In one order, so that the last bits of a gain do not depend on what the cache holds.
	g.members = g.members[:0]
	for _, v := range common {
		g.members = Insert(g.members, v)
	}
	g.members = append(g.members, a, b)
	if !g.Allowed(g.members) {
		return math.Inf(-1)
	}
	// The factor's last two entries have the ratio rho / sqrt(1 - rho^2).
	ratio := g.factor[len(g.factor)-2] / g.factor[len(g.factor)-1]
	return float64(g.scorer.Samples)/2*math.Log(1+ratio*ratio) - g.scorer.EdgeCost
}

// Allowed reports whether some nodes may form a clique. If so, g.factor is its Cholesky factor.
func (g *Gains) Allowed(nodes []int) bool {
	if len(nodes) > g.scorer.MaxClique {
		return false
	}
	if !g.Independent(nodes) {
		g.refuse(nodes)
		return false
	}
	return true
}

// Independent factors the correlation of some nodes, and reports whether they are not collinear.
func (g *Gains) Independent(nodes []int) bool {
	k, correlations := len(nodes), g.scorer.Correlations
	l := gauss.Resize(g.factor, k*k)
	g.factor = l
	for i, u := range nodes {
		for j, v := range nodes[:i] {
			if g.memo != nil {
				l[i*k+j] = g.memo.At(u, v)
			} else {
				l[i*k+j] = correlations.square[u*len(g.keys)+v]
			}
		}
		l[i*k+i] = 1
	}
	return gauss.Cholesky(l, k) && !g.isCollinear(l, k)
}

// isCollinear takes a clique's Cholesky factor. No conditional variance is below
// the determinant, so a large determinant spares computing them.
func (g *Gains) isCollinear(l []float64, k int) bool {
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
func (g *Gains) refuse(nodes []int) {
	within := func(known []int) bool {
		return !slices.ContainsFunc(known, func(v int) bool { return !slices.Contains(nodes, v) })
	}
	if len(g.refused) == maxRefused || slices.ContainsFunc(g.refused, within) {
		return
	}
	set := slices.Sorted(slices.Values(nodes))
	for i := len(set) - 1; i >= 0; i-- {
		rest := slices.Delete(slices.Clone(set), i, i+1)
		if !g.Independent(rest) {
			set = rest
		}
	}
	g.refused = append(g.refused, set)
}

// Total returns the score of a plain graph above the empty one, and false if it is not decomposable.
func (g *Gains) Total(graph *chordal.Graph) (float64, bool) {
	tree, cycle := graph.Cliques(nil)
	sum := 0.0
	for _, c := range tree {
		for i := c.Separator; i < len(c.Nodes); i++ {
			for j, v := range c.Nodes[:i] {
				sum += g.Edge(v, c.Nodes[i], c.Nodes[:j])
			}
		}
	}
	return sum, cycle == nil
}
