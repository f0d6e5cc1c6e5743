package sentences

import (
	"math"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Stratum states the bounds of each box, joined by ", or where".
func Stratum(boxes []sggm.Box) (p prose.Phrase) {
	for i, box := range boxes {
		if i > 0 {
			p.Say(", or where ")
		}
		p.Append(bounds(box))
	}
	return p
}

// bounds states those of a box, such as "C is above 0 and D is below 1".
func bounds(box sggm.Box) (p prose.Phrase) {
	for i, gene := range strata.BoundedGenes(box) {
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
	return p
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

// Among states the condition that the samples of a stratum's profile meet: some bounds, and perhaps that they lie in no other box.
func Among(rest sggm.Box, otherBoxes bool) []string {
	p := bounds(rest)
	if otherBoxes && len(rest) > 0 {
		p.Say(" and ")
	}
	if otherBoxes {
		p.Say("no other part of the condition holds")
	}
	return p
}
