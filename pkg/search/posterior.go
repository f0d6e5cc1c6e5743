package search

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

// rescaleAbove is how far a score may pass the reference before all weights are
// rescaled. It is seldom reached, and far from the 709 at which exp overflows.
const rescaleAbove = 100

// posterior sums the weights exp(score) of the distinct models that a walk visits,
// in all and by the state of each edge. A visit takes constant time.
type posterior struct {
	seen      map[uint64]struct{}
	reference float64 // the score that weighs 1
	total     float64
	edges     map[moves.Edge]edgeWeights // only those that have been flipped
}

// edgeWeights splits the total between the models in which an edge is in its
// current state, and those in which it is flipped.
//
// Weights are updated lazily: totalAtFlip is the total when this edge last changed,
// and all that has been added since belongs to current.
type edgeWeights struct{ current, flipped, totalAtFlip float64 }

func newPosterior(reference float64) *posterior {
	return &posterior{seen: map[uint64]struct{}{}, reference: reference, edges: map[moves.Edge]edgeWeights{}}
}

// visit counts the model with the given key, unless it has been counted before.
func (p *posterior) visit(key uint64, score float64) {
	if _, seen := p.seen[key]; seen {
		return
	}
	p.seen[key] = struct{}{}
	if score > p.reference+rescaleAbove {
		scale := math.Exp(p.reference - score)
		p.reference, p.total = score, p.total*scale
		for e, w := range p.edges {
			p.edges[e] = edgeWeights{w.current * scale, w.flipped * scale, w.totalAtFlip * scale}
		}
	}
	p.total += math.Exp(score - p.reference)
}

// flip records that the walk has added or removed an edge.
func (p *posterior) flip(e moves.Edge) {
	w := p.edges[e]
	p.edges[e] = edgeWeights{current: w.flipped, flipped: w.current + (p.total - w.totalAtFlip), totalAtFlip: p.total}
}

// ofCurrent returns the probability of an edge's current state, be that present or absent.
func (p *posterior) ofCurrent(e moves.Edge) float64 { return max(0, 1-p.edges[e].flipped/p.total) }
