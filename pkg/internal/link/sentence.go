package link

import (
	"fmt"
	"math"
	"strconv"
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
			p.Say(" (" + correlationText(*c.Outside) + ")")
		}
		if c.Inside != nil {
			figures = append(figures, correlationText(*c.Inside))
		}
		figures = append(figures, fmt.Sprintf("%d samples", c.SamplesInside))
	}
	if l.Evidence.QValue != nil {
		figures = append(figures, "q = "+chanceText(*l.Evidence.QValue))
	}
	for i, box := range l.Stratum {
		if i == 0 {
			p.Say(" except where ")
		} else {
			p.Say(", or where ")
		}
		p.Describe(box)
	}
	if len(figures) > 0 {
		p.Say(" (" + strings.Join(figures, ", ") + ")")
	}
	return p
}

func correlationText(r float64) string {
	return "r = " + strings.Replace(fmt.Sprintf("%.2f", r), "-0.00", "0.00", 1)
}

// chanceText keeps two digits, or as many more as show on which side of the threshold q lies.
func chanceText(q float64) string {
	if q < 1e-4 {
		return strconv.FormatFloat(q, 'e', 0, 64)
	}
	for digits := 2; ; digits++ {
		text := strconv.FormatFloat(q, 'g', digits, 64)
		if shown, _ := strconv.ParseFloat(text, 64); shown > evidence.Threshold == (q > evidence.Threshold) || math.IsNaN(q) {
			return text
		}
	}
}
