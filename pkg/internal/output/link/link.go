// Package link joins an edge of a model to the evidence on it. The tables, the
// summary and the report all rank and word strata through it, and so agree.
package link

import (
	"cmp"
	"math"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Link is an edge of one subset's model, with the evidence on it.
type Link struct {
	Subset string
	sggm.Edge
	Evidence evidence.Edge
}

// Of returns the links of a model, in the order of its edges. The assessment may be nil.
func Of(subset string, model *sggm.Model, assessment *evidence.Assessment) []Link {
	links := make([]Link, len(model.Edges))
	for i, edge := range model.Edges {
		links[i] = Link{Subset: subset, Edge: edge}
		if assessment != nil && i < len(assessment.Edges) {
			links[i].Evidence = assessment.Edges[i]
		}
	}
	return links
}

// Stratified reports whether the link has a stratum.
func (l Link) Stratified() bool { return len(l.Stratum) > 0 }

// Supported reports whether the link has a stratum that passed its test.
func (l Link) Supported() bool { return l.Evidence.Supported() }

// BestFirst orders stratified links by q-value, then by p-value, and then by
// what the stratum adds to the score. Untested ones come last.
func BestFirst(x, y Link) int {
	return cmp.Or(
		cmp.Compare(orLast(x.Evidence.QValue), orLast(y.Evidence.QValue)),
		cmp.Compare(orLast(x.Evidence.PValue), orLast(y.Evidence.PValue)),
		cmp.Compare(y.gain(), x.gain()))
}

func orLast(p *float64) float64 {
	if p == nil {
		return math.Inf(1)
	}
	return *p
}

func (l Link) gain() float64 {
	if l.Contrast == nil {
		return math.Inf(-1)
	}
	return l.Contrast.Gain
}
