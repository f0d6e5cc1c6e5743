package link

import (
	"fmt"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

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
		p.DescribeStratum(l.Stratum)
	}
	if len(figures) > 0 {
		p.Say(" (" + strings.Join(figures, ", ") + ")")
	}
	return p
}
