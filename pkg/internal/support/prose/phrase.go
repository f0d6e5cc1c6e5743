package prose

import (
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Phrase is a text in pieces. Those at odd indexes are gene names, which the
// page sets apart so that no name can pass for a part of the sentence.
type Phrase []string

// Say appends plain text.
func (p *Phrase) Say(text string) {
	if len(*p)%2 == 0 {
		*p = append(*p, "")
	}
	(*p)[len(*p)-1] += text
}

// Name appends the name of a gene.
func (p *Phrase) Name(gene string) {
	p.Say("")
	*p = append(*p, gene)
}

// Append appends another phrase.
func (p *Phrase) Append(other Phrase) {
	for i, piece := range other {
		if i%2 == 0 {
			p.Say(piece)
		} else {
			p.Name(piece)
		}
	}
}

// DescribeStratum appends the bounds of each box, joined by ", or where".
func (p *Phrase) DescribeStratum(boxes []sggm.Box) {
	for i, box := range boxes {
		if i > 0 {
			p.Say(", or where ")
		}
		p.Describe(box)
	}
}

// Describe appends the bounds of a box, such as "C is above 0 and D is below 1".
func (p *Phrase) Describe(box sggm.Box) {
	for i, gene := range BoundedGenes(box) {
		if i > 0 {
			p.Say(" and ")
		}
		p.Name(gene)
		side := box[gene]
		low, high := boundTexts(side)
		switch {
		case math.IsInf(side.High, 1):
			p.Say(" is above " + low)
		case math.IsInf(side.Low, -1):
			p.Say(" is below " + high)
		default:
			p.Say(" is between " + low + " and " + high)
		}
	}
}

// BoundedGenes returns the genes that any of some boxes bounds, sorted.
func BoundedGenes(boxes ...sggm.Box) (genes []string) {
	for _, box := range boxes {
		for gene, side := range box {
			if !math.IsInf(side.Low, -1) || !math.IsInf(side.High, 1) {
				genes = append(genes, gene)
			}
		}
	}
	slices.Sort(genes)
	return slices.Compact(genes)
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

// String joins the pieces.
func (p Phrase) String() string { return strings.Join(p, "") }
