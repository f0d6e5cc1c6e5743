// Package sentences puts findings and strata into words. The tables, the summary and the report all go through it, and so agree.
package sentences

import (
	"fmt"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Claim states a finding without its figures, such as "The link between A and B vanishes where C is below 2.3".
func Claim(f findings.Finding) (p prose.Phrase) {
	p.Say("The link between ")
	p.Name(f.A)
	p.Say(" and ")
	p.Name(f.B)
	switch {
	case f.Verdict == findings.Drowned:
		p.Say(" is drowned in noise where ")
	case f.Verdict == findings.Weakens && f.Weak.R*f.Strong.R < 0 && math.Abs(f.Weak.R) > findings.NearZero:
		// The signs differ, but an interval holds 0.
		p.Say(" weakens or reverses where ")
	default:
		p.Say(" " + string(f.Verdict) + " where ")
	}
	p.Append(Where(f.Weak.Region, f.Context))
	return p
}

// Sentence is the claim with both correlations, their intervals, and what explains it.
func Sentence(f findings.Finding) prose.Phrase {
	p := Claim(f)
	p.Say(": r = " + figures(f.Weak) + ", against " + figures(f.Strong) + " where ")
	p.Append(Where(f.Strong.Region, f.Context))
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

func figures(g findings.Group) string {
	return fmt.Sprintf("%s (%s to %s)", prose.Correlation(g.R), prose.Correlation(g.Low), prose.Correlation(g.High))
}

// UntestableEdges is the note on those of a graph's edges that have too few samples for a test.
func UntestableEdges(edges []findings.Test, all int) string {
	names := lists.Map(edges, func(t findings.Test) string { return t.A + "--" + t.B })
	return fmt.Sprintf("Too few samples measure %d of its %s for any finding, which takes two groups of %d samples and one more for each common neighbour: %s.",
		len(names), prose.Count(all, "edge"), findings.MinGroup, prose.SomeOf(names))
}

// ContextLinks states a tally, such as "er_status: 108 links".
func ContextLinks(t findings.Tally) string { return t.Context + ": " + prose.Count(t.Links, "link") }
