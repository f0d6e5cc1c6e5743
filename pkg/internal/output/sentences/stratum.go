package sentences

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Link is an edge of one subset's model, with the evidence on it.
type Link struct {
	Subset string
	sggm.Edge
	Evidence evidence.Edge
}

// LinksOf returns the links of a model, in the order of its edges. The assessment may be nil.
func LinksOf(subset string, model *sggm.Model, assessment *evidence.Assessment) []Link {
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

// Sentence states a stratified link and its evidence, such as "A and B are
// linked (r = 0.61) except where C is above 2.3 (r = 0.02, 88 samples, q = 0.003)".
func (l Link) Sentence() prose.Phrase {
	var (
		p       prose.Phrase
		figures []string
	)
	p.Name(l.A)
	p.Say(" and ")
	p.Name(l.B)
	p.Say(" are linked")
	if c := l.Contrast; c != nil {
		if c.Outside != nil {
			p.Say(" (r = " + prose.Correlation(*c.Outside) + ")")
		}
		if c.Inside != nil {
			figures = append(figures, "r = "+prose.Correlation(*c.Inside))
		}
		figures = append(figures, fmt.Sprintf("%d samples", c.SamplesInside))
	}
	if l.Evidence.QValue != nil {
		figures = append(figures, "q = "+prose.Chance(*l.Evidence.QValue, evidence.Threshold))
	}
	if l.Stratified() {
		p.Say(" except where ")
		p.Append(Stratum(l.Stratum))
	}
	if len(figures) > 0 {
		p.Say(" (" + strings.Join(figures, ", ") + ")")
	}
	return p
}
