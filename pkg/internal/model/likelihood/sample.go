package likelihood

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// sampler draws one sample at a time, as a list of steps.
type sampler struct {
	dist    *Distribution
	rng     *rand.Rand
	x       []float64 // the sample, standardised
	parents []float64
}

// step draws some nodes given earlier ones. If it reports false, its component starts again.
type step func() bool

// Sample returns exact draws: node v of sample s is at [v][s].
//
// Leaves are drawn from their conditional densities. The core needs rejection
// where a hub comes before its parents, which is where Z comes from.
func (d *Distribution) Sample(ctx context.Context, samples int, rng *rand.Rand) ([][]float64, error) {
	s := &sampler{dist: d, rng: rng, x: make([]float64, len(d.Mean))}
	components := s.plan()
	columns := make([][]float64, len(s.x))
	for v := range columns {
		columns[v] = make([]float64, samples)
	}
	for i := range samples {
		for _, steps := range components {
			for done := false; !done; {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				done = !slices.ContainsFunc(steps, func(draw step) bool { return !draw() })
			}
		}
		for v := range columns {
			columns[v][i] = s.raw(v)
		}
	}
	return columns, nil
}

// plan returns the steps of each connected component of the core, then those of the leaves.
func (s *sampler) plan() [][]step {
	leaves, core := s.dist.peel()
	tree, _ := s.dist.Graph.Cliques(core)
	byHub := s.dist.cliquesByHub()
	var components [][]step
	for _, c := range tree {
		if c.Parent < 0 {
			components = append(components, nil)
		}
		last := len(components) - 1
		components[last] = append(components[last], s.cliqueSteps(c, s.dist.stratifiedIn(c.Nodes, byHub))...)
	}
	var rest []step
	for _, leaf := range slices.Backward(leaves) {
		if leaf.clique < 0 {
			rest = append(rest, s.plainStep(append(leaf.given, leaf.node)))
		} else {
			rest = append(rest, s.hubStep(leaf.clique, leaf.node))
		}
	}
	return append(components, rest)
}

func (s *sampler) cliqueSteps(c chordal.Clique, stratified int) []step {
	hub := -1
	if stratified >= 0 {
		clique := s.dist.Cliques[stratified]
		if hub = clique.Hub; slices.Contains(c.Nodes[:c.Separator], hub) {
			if clique.Edges() > 1 {
				return []step{s.rejectionStep(c, stratified)}
			}
			hub = clique.Turned().Hub
		}
		c.Nodes = slices.DeleteFunc(slices.Clone(c.Nodes), func(v int) bool { return v == hub })
	}
	var steps []step
	for nodes := range families([]chordal.Clique{c}) {
		steps = append(steps, s.plainStep(nodes))
	}
	if hub >= 0 {
		steps = append(steps, s.hubStep(stratified, hub))
	}
	return steps
}

func (s *sampler) raw(v int) float64 { return s.dist.Mean[v] + s.dist.scale[v]*s.x[v] }

func (s *sampler) draw(r regression) {
	s.x[r.node] = r.mean(s.x) + math.Sqrt(r.variance)*s.rng.NormFloat64()
}

func (s *sampler) blockAt(c strata.Clique, blocks *strata.Blocks) int {
	s.parents = s.parents[:0]
	for _, v := range c.Parents {
		s.parents = append(s.parents, s.raw(v))
	}
	return blocks.At(s.parents)
}

func (s *sampler) plainStep(nodes []int) step {
	r := s.dist.regression(nodes)
	return func() bool { s.draw(r); return true }
}

func (s *sampler) hubStep(stratified, hub int) step {
	c, blocks := s.dist.Cliques[stratified], s.dist.blocks[stratified]
	if c.Hub != hub {
		c = c.Turned()
	}
	regressions := s.dist.hubRegressions(c, blocks)
	return func() bool { s.draw(regressions[s.blockAt(c, blocks)]); return true }
}

// rejectionStep picks a block evenly, draws from that block's Gaussian given the
// separator, and accepts if the draw lands in the block. The accepted density is
// proportional to the clique's.
func (s *sampler) rejectionStep(c chordal.Clique, stratified int) step {
	blocks, k := s.dist.blocks[stratified], len(c.Nodes)
	regressions := make([][]regression, len(blocks.Labels))
	for block, label := range blocks.Labels {
		l := s.dist.covariance(&factor{stratified: stratified, nodes: c.Nodes}, label, s.dist.sigma)
		gauss.Cholesky(l, k) // positive definite, as the clique's covariance is
		for i := c.Separator; i < k; i++ {
			r := regression{node: c.Nodes[i], given: c.Nodes[:i], beta: make([]float64, i)}
			r.variance = gauss.Regress(l, k, r.beta)
			regressions[block] = append(regressions[block], r)
		}
	}
	return func() bool {
		block := s.rng.IntN(len(regressions))
		for _, r := range regressions[block] {
			s.draw(r)
		}
		return s.blockAt(s.dist.Cliques[stratified], blocks) == block
	}
}
