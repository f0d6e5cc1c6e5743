package likelihood

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// addTo makes log Z, with its derivative, part of an objective.
func (in *integral) addTo(ctx context.Context, o *objective) {
	o.logZ = func() float64 {
		logZ := in.logZ(ctx, o.sigma)
		if logZ < math.Inf(1) {
			in.subtractGradient(ctx, o)
		}
		return logZ
	}
}

// subtractGradient subtracts the derivative of log Z from o's adjoint. It follows
// a call of logZ at o's sigma.
//
// That derivative is the expected derivative of the core's log density, so it is
// made of the likelihood's own terms, with expected scatter in place of the data's.
func (in *integral) subtractGradient(ctx context.Context, o *objective) {
	var scratch objective
	var terms []term
	for _, p := range in.parts {
		if p.parent == nil {
			p.down[0] = 1 / p.up[0]
		}
		for _, child := range p.below {
			clear(child.down)
		}
		k := len(p.nodes)
		whole := make([]float64, k*k)
		blocks := make([]Block, len(p.pieces))
		for i := range p.pieces {
			blocks[i] = in.expect(ctx, p, &p.pieces[i])
			floats.Add(whole, blocks[i].Scatter)
		}
		for nodes := range families(p.cliques) {
			terms = append(terms, scratch.newTerm(positions(p.nodes, nodes), in.layout.slotAmong(p.nodes), -1, 1, entries(whole, k)))
		}
		if p.stratified >= 0 {
			nodes := in.layout.Cliques[p.stratified].Nodes()
			for i, block := range blocks {
				blocks[i].Scatter = gauss.Gather(nil, positions(p.nodes, nodes), entries(block.Scatter, k))
			}
			terms = scratch.appendBlocks(terms, k, in.layout.slotAmong(nodes), -1, blocks)
		}
	}
	for i := range terms {
		o.apply(&terms[i])
	}
}

// expect returns a piece's probability and the expected scatter of the factor's
// nodes in it. It also adds the piece's share to the messages going down.
func (in *integral) expect(ctx context.Context, p *part, pc *piece) Block {
	m, k := p.axes, len(p.nodes)
	block := Block{Dropped: pc.dropped, Scatter: slices.Clone(pc.covariance)}
	excess := make([]float64, m*m) // the scatter of the whitened axes, less its Gaussian value
	in.sweep(ctx, p, pc, func(t *lattice, mass float64) {
		mass *= p.down[offset(p.strides, t.index)]
		block.Count += mass
		for i, z := range t.z {
			for j, other := range t.z[:i+1] {
				excess[i*m+j] += mass * z * other
			}
		}
		for i, child := range p.below {
			at := offset(p.toBelow[i], t.index)
			child.down[at] += mass / child.up[at]
		}
	})
	for i := range m {
		excess[i*m+i] -= block.Count
		for j := range i {
			excess[j*m+i] = excess[i*m+j]
		}
	}
	// Every node is linear in the whitened axes, plus noise that no bound touches.
	loadings := make([][]float64, k)
	for v := range loadings {
		loadings[v] = slices.Clone(pc.covariance[v*k : v*k+m])
		gauss.SolveLower(pc.factor, m, loadings[v])
	}
	floats.Scale(block.Count, block.Scatter)
	for a, left := range loadings {
		for i, weight := range left {
			for b, right := range loadings {
				block.Scatter[a*k+b] += weight * gauss.Dot(right, excess[i*m:])
			}
		}
	}
	return block
}
