package likelihood

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// cliqueTolerance is the expected rise in log-likelihood at which a clique's own fit
// stops. It is looser than fitTolerance, as a search makes very many of these fits.
const cliqueTolerance = 1e-6

// CliqueFitter fits one stratified clique on its own. Its zero value is ready,
// and it reuses its memory.
type CliqueFitter struct {
	objective objective
	minimizer minimizer
	order     []int
	x         []float64
}

// Fit maximises the likelihood of a clique of k nodes (the parents, then the hub)
// with the given sample correlation and blocks. It returns the rise in
// log-likelihood over the plain clique, and fills sigma with the covariance.
// The rise is -Inf if the fit fails.
func (cf *CliqueFitter) Fit(sigma, correlation []float64, k int, blocks []Block) float64 {
	o := &cf.objective
	o.reset(k * k)
	slot := func(a, b int) int { return max(a, b)*k + min(a, b) }
	cf.order = gauss.Resize(cf.order, k)
	for i := range cf.order {
		cf.order[i] = i
		if !o.addFamily(cf.order[:i+1], slot, entries(correlation, k)) {
			return math.Inf(-1)
		}
	}
	n := 0.0
	for _, block := range blocks {
		n += block.Count
	}
	o.terms = o.appendBlocks(o.terms, k, slot, 1/n, blocks)

	// The likelihood can have a second mode, with a stratified edge of the wrong
	// sign. The block that keeps every edge points to the right one.
	cf.x = gauss.Resize(cf.x, o.parameters)
	clear(cf.x)
	if whole := blocks[0]; whole.Dropped == 0 && whole.Count > float64(k) {
		o.start(cf.x, &o.families[k-1], cf.order, func(a, b int) float64 { return whole.Scatter[a*k+b] / whole.Count })
	}
	value, _ := cf.minimizer.minimize(o.evaluate, cf.x, cliqueTolerance/n)
	o.expand(cf.x)
	gauss.Gather(sigma, cf.order, func(a, b int) float64 { return o.sigma[slot(a, b)] })
	return -n * value
}

// entries reads a k by k matrix.
func entries(matrix []float64, k int) func(a, b int) float64 {
	return func(a, b int) float64 { return matrix[a*k+b] }
}

// appendBlocks appends weight times what a clique's blocks change in the plain
// likelihood: where parents are dropped, the hub's term given those that are
// kept replaces its term given all. slot takes positions among the k nodes.
func (o *objective) appendBlocks(terms []term, k int, slot func(a, b int) int, weight float64, blocks []Block) []term {
	pooled := Block{Scatter: carve(&o.floats, k*k)}
	clear(pooled.Scatter)
	kept := carve(&o.ints, k)
	for _, block := range blocks {
		if block.Dropped == 0 {
			continue
		}
		terms = append(terms, o.newTerm(block.Kept(kept[:0], k), slot, weight, block.Count, entries(block.Scatter, k)))
		pooled.Count += block.Count
		for i, w := range block.Scatter {
			pooled.Scatter[i] += w
		}
	}
	return append(terms, o.newTerm(pooled.Kept(kept[:0], k), slot, -weight, pooled.Count, entries(pooled.Scatter, k)))
}
