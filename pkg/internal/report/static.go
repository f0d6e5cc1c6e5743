package report

import (
	"github.com/sggm-step/sggm-step/pkg/internal/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// A reader without JavaScript sees at most maxStatic findings, as many strata, and maxStaticContexts contexts.
const maxStatic, maxStaticContexts = 100, 10

// staticPart is what the page shows without its script.
type staticPart struct {
	EarlierMethod bool
	// Count is "3 findings", or empty if no link was tested against a context.
	Count    string
	Contexts []findings.Tally
	Findings []Finding
	// Strata are the supported ones whose pair is no finding, or all if no link was tested.
	Strata []stratumView
}

func newStaticPart(run Run, r results) staticPart {
	part := staticPart{EarlierMethod: run.EarlierMethod, Contexts: first(run.Contexts, maxStaticContexts), Findings: first(run.Findings, maxStatic)}
	tested := len(run.Families) > 0
	if tested {
		part.Count = prose.Count(len(run.Findings), "finding")
	}
	for _, s := range r.Strata {
		if !tested || s.Supported && r.Subsets[s.Subset].Edges[s.Edge].Finding == 0 {
			part.Strata = append(part.Strata, s)
		}
	}
	part.Strata = first(part.Strata, maxStatic)
	return part
}

func first[T any](items []T, most int) []T { return items[:min(len(items), most)] }
