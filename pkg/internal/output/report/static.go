package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// A reader without JavaScript sees at most maxStatic findings, as many strata, and maxStaticNotes contexts and as many warnings.
const maxStatic, maxStaticNotes = 100, 10

// staticPart is what the page shows without its script.
type staticPart struct {
	// Size is "30 genes, 128 samples, 2 subsets, 41 edges".
	Size          string
	Warnings      []string
	EarlierMethod bool
	IsVersion     bool
	Changes       *changesView
	// Rewiring is nil if none was tested. Rewired states its leading rows.
	Rewiring *rewiringView
	Rewired  []rewiredView
	// Count is "3 findings", or empty if no link was tested against a context.
	Count    string
	Contexts []staticContext
	Findings []prose.Phrase
	// Strata are the supported ones whose pair is no finding, or all if no link was tested.
	Strata []stratumView
}

type staticContext struct {
	Links, Twin string
	WithCaveat  int
}

func newStaticPart(run Run, r results) staticPart {
	part := staticPart{EarlierMethod: run.EarlierMethod, IsVersion: run.IsVersion, Changes: r.Changes, Rewiring: r.Rewiring}
	if r.Rewiring != nil {
		part.Rewired = first(r.Rewiring.Rows, maxStaticNotes)
	}
	part.Contexts = lists.Map(first(run.Contexts, maxStaticNotes), func(t findings.Tally) staticContext {
		t = sentences.LabelledTally(t, run.Symbols)
		return staticContext{sentences.ContextLinks(t), t.Twin.Gene, t.WithCaveat}
	})
	part.Findings = lists.Map(lists.Pick(run.Findings, first(leadingOrder(run), maxStatic)), func(f Finding) prose.Phrase { return sentences.Sentence(*f.labelled(run).Finding) })
	edges := 0
	for _, s := range r.Subsets {
		edges += len(s.Edges)
	}
	part.Size = strings.Join([]string{prose.Count(run.Genes, "gene"), prose.Count(run.Samples, "sample"), prose.Count(len(r.Subsets), "subset"), prose.Count(edges, "edge")}, ", ")
	part.Warnings = first(run.Warnings, maxStaticNotes)
	if more := len(run.Warnings) - len(part.Warnings); more > 0 {
		part.Warnings = append(slices.Clip(part.Warnings), "manifest.json has "+prose.Count(more, "more warning")+".")
	}
	tested := len(run.Families) > 0
	if tested {
		part.Count = prose.Count(len(run.Findings), "finding")
	}
	if r.WithCaveat > 0 {
		part.Count = fmt.Sprintf("%s without a caveat, and %d with one", prose.Count(len(run.Findings)-r.WithCaveat, "finding"), r.WithCaveat)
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

// staticReplication is what the report of a replication shows without its script.
type staticReplication struct {
	replicationView
	// Leading are the first findings and the first strata.
	Leading []staticResult
}

type staticResult struct {
	Claim prose.Phrase
	// Outcome gives the status, with the q-value or the reason why there is none, and any fallback.
	Outcome string
}

func newStaticReplication(view replicationView) staticReplication {
	part := staticReplication{replicationView: view}
	for _, r := range slices.Concat(first(view.Findings.Listed, maxStatic), first(view.Strata.Listed, maxStatic)) {
		outcome := statusNames[r.Status] + ": " + r.Reason
		if r.Q != nil {
			outcome = statusNames[r.Status] + ", q = " + prose.Chance(*r.Q, view.Threshold)
		}
		if r.Fallback != "" {
			outcome += "; fallback: " + r.Fallback
		}
		part.Leading = append(part.Leading, staticResult{r.Claim, outcome})
	}
	return part
}
