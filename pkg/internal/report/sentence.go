package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// phrase is a text in pieces. Those at odd indexes are gene names, which the
// page sets apart so that no name can pass for a part of the sentence.
type phrase []string

func (p *phrase) say(text string) {
	if len(*p)%2 == 0 {
		*p = append(*p, "")
	}
	(*p)[len(*p)-1] += text
}

func (p *phrase) name(gene string) {
	p.say("")
	*p = append(*p, gene)
}

// Sentence states a stratified edge and its evidence, such as "A and B are
// linked (r = 0.61) except where C is above 2.3 (r = 0.02, 88 samples, q = 0.003)".
func Sentence(edge sggm.Edge, ev evidence.Edge) string {
	return strings.Join(sentence(edge, ev), "")
}

func sentence(edge sggm.Edge, ev evidence.Edge) phrase {
	var (
		p       phrase
		figures []string
	)
	p.name(edge.A)
	p.say(" and ")
	p.name(edge.B)
	p.say(" are linked")
	if c := edge.Contrast; c != nil {
		if c.Outside != nil {
			p.say(" (" + correlationText(*c.Outside) + ")")
		}
		if c.Inside != nil {
			figures = append(figures, correlationText(*c.Inside))
		}
		figures = append(figures, fmt.Sprintf("%d samples", c.SamplesInside))
	}
	if ev.QValue != nil {
		figures = append(figures, "q = "+chanceText(*ev.QValue))
	}
	for i, box := range edge.Stratum {
		if i == 0 {
			p.say(" except where ")
		} else {
			p.say(", or where ")
		}
		p.describe(box)
	}
	if len(figures) > 0 {
		p.say(" (" + strings.Join(figures, ", ") + ")")
	}
	return p
}

// boundedGenes returns the genes that a box bounds, sorted.
func boundedGenes(box sggm.Box) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(box)), func(gene string) bool {
		return math.IsInf(box[gene].Low, -1) && math.IsInf(box[gene].High, 1)
	})
}

func (p *phrase) describe(box sggm.Box) {
	for i, gene := range boundedGenes(box) {
		if i > 0 {
			p.say(" and ")
		}
		p.name(gene)
		side := box[gene]
		low, high := boundTexts(side)
		switch {
		case math.IsInf(side.High, 1):
			p.say(" is above " + low)
		case math.IsInf(side.Low, -1):
			p.say(" is below " + high)
		default:
			p.say(" is between " + low + " and " + high)
		}
	}
}

// boundTexts rounds the ends of an interval as the tables do, by reading them off its condition.
func boundTexts(side sggm.Interval) (low, high string) {
	words := strings.Fields(sggm.Edge{Stratum: []sggm.Box{{"x": side}}}.Condition())
	last := words[len(words)-1]
	if math.IsInf(side.High, 1) {
		return last, ""
	}
	return words[0], last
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
