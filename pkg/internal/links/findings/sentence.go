package findings

import (
	"fmt"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Claim states the finding without its figures, such as "The link between A and B vanishes where C is below 2.3".
func (f Finding) Claim() (p prose.Phrase) {
	p.Say("The link between ")
	p.Name(f.A)
	p.Say(" and ")
	p.Name(f.B)
	switch {
	case f.Verdict == Drowned:
		p.Say(" is drowned in noise where ")
	case f.Verdict == Weakens && f.Weak.R*f.Strong.R < 0 && math.Abs(f.Weak.R) > NearZero:
		// The signs differ, but an interval holds 0.
		p.Say(" weakens or reverses where ")
	default:
		p.Say(" " + string(f.Verdict) + " where ")
	}
	p.Append(f.Weak.Region.Phrase(f.Context))
	return p
}

// Sentence is the claim with both correlations, their intervals, and what explains it.
func (f Finding) Sentence() prose.Phrase {
	p := f.Claim()
	p.Say(": r = " + f.Weak.figures() + ", against " + f.Strong.figures() + " where ")
	p.Append(f.Strong.Region.Phrase(f.Context))
	for i, column := range f.ExplainedBy {
		if i == 0 {
			p.Say("; most of this is explained by ")
		} else {
			p.Say(" or ")
		}
		p.Name(column)
	}
	return p
}

func (g Group) figures() string {
	return fmt.Sprintf("%s (%s to %s)", prose.Correlation(g.R), prose.Correlation(g.Low), prose.Correlation(g.High))
}
