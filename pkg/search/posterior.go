package search

import "math"

// posterior sums exp(score) over the distinct models that a walk visits, in all
// and by the state of each edge. A visit takes constant time.
type posterior struct {
	seen      map[uint64]struct{}
	reference float64 // the score that weighs 1
	total     float64
	edges     map[edge]share // only those that have been flipped
}

// share is the weight of the models in which an edge is as it is now, and as it
// is not. now leaves out what has been added since the total was since.
type share struct{ now, other, since float64 }

func newPosterior(reference float64) *posterior {
	return &posterior{seen: map[uint64]struct{}{}, reference: reference, edges: map[edge]share{}}
}

func (p *posterior) visit(key uint64, score float64) {
	if _, seen := p.seen[key]; seen {
		return
	}
	p.seen[key] = struct{}{}
	if score > p.reference+100 { // far from overflow, and seldom reached
		scale := math.Exp(p.reference - score)
		p.reference, p.total = score, p.total*scale
		for e, s := range p.edges {
			p.edges[e] = share{s.now * scale, s.other * scale, s.since * scale}
		}
	}
	p.total += math.Exp(score - p.reference)
}

func (p *posterior) flip(e edge) {
	s := p.edges[e]
	p.edges[e] = share{now: s.other, other: s.now + (p.total - s.since), since: p.total}
}

// asNow returns the probability that an edge is present or absent as it is now.
func (p *posterior) asNow(e edge) float64 { return max(0, 1-p.edges[e].other/p.total) }
