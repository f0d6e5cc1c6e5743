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

// Sentence is the claim with both correlations, their intervals, what explains it, and its caveats.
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
	for _, caveat := range Caveats(f) {
		p.Say("; ")
		p.Append(caveat)
	}
	return p
}

// Caveats states each of a finding's, such as "A is hardly expressed where the link is weak".
func Caveats(f findings.Finding) (all []prose.Phrase) {
	naming := func(before string, names []string, between, after string) {
		var p prose.Phrase
		for i, name := range names {
			p.Say([]string{before, between}[min(i, 1)])
			p.Name(name)
		}
		p.Say(after)
		all = append(all, p)
	}
	if off := lists.Keep([]string{f.A, f.B}, f.IsOff[:]); len(off) > 0 {
		naming("", off, " and ", []string{" is", " are"}[len(off)-1]+" hardly expressed where the link is weak")
	}
	if f.DiffersInDepth {
		all = append(all, prose.Phrase{"the two groups differ in library size"})
	}
	if len(f.ConfoundedWith) > 0 {
		naming("the context cannot be told from ", f.ConfoundedWith, " or ", "")
	}
	if f.EndsAreSameGene {
		all = append(all, prose.Phrase{"the two are probes of one gene"})
	} else if f.ContextIsSameGene {
		all = append(all, prose.Phrase{"the context is another probe of one of the two genes"})
	}
	return all
}

func figures(g findings.Group) string {
	return fmt.Sprintf("%s (%s to %s)", prose.Correlation(g.R), prose.Correlation(g.Low), prose.Correlation(g.High))
}

// UntestableEdges is the note on those of a graph's edges that have too few samples, or subjects, for a test.
func UntestableEdges(edges []findings.Test, all int, ofSubjects bool) string {
	units := map[bool]string{false: "samples", true: "subjects"}[ofSubjects]
	names := lists.Map(edges, func(t findings.Test) string { return t.A + "--" + t.B })
	return fmt.Sprintf("Too few %s measure %d of its %s for any finding, which takes two groups of %d %s and one more for each common neighbour: %s.",
		units, len(names), prose.Count(all, "edge"), findings.MinGroup, units, prose.SomeOf(names))
}

// ContextLinks states a tally, such as "er_status: 108 links".
func ContextLinks(t findings.Tally) string { return t.Context + ": " + prose.Count(t.Links, "link") }
