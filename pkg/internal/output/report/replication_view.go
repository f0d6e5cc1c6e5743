package report

import (
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// replicationView is the JSON that the script of a replication's report reads. web/replication/types.d.ts mirrors it.
type replicationView struct {
	Version     string                        `json:"version"`
	Cohorts     [2]cohortView                 `json:"cohorts"`
	Warnings    []string                      `json:"warnings"`
	Caveats     []string                      `json:"caveats"`
	Threshold   float64                       `json:"threshold"`
	StatusNames map[replication.Status]string `json:"statusNames"`
	Findings    resultTable                   `json:"findings"`
	Strata      resultTable                   `json:"strata"`
	Rewiring    *rewiredTable                 `json:"rewiring,omitempty"`
}

var cautions = []string{
	"The same sign alone is weak evidence: by chance, half of the tests would have it.",
	"Effects are usually smaller in the second cohort, because they were selected for being large in the first.",
	"A failure to replicate in a small cohort does not refute a finding. There may be too few samples to show it.",
}

type cohortView struct {
	Title    string    `json:"title"`
	Samples  int       `json:"samples"`
	Settings []Setting `json:"settings"`
}

// resultTable holds the findings, or the strata.
type resultTable struct {
	// Summary, Counts and WithFallback cover all results, whether the page lists them or not. Summary is empty if there are none.
	Summary      string                     `json:"summary"`
	Counts       map[replication.Status]int `json:"counts"`
	WithFallback int                        `json:"withFallback"`
	Listed       []resultView               `json:"listed"`
	// Unlisted has the effects of the other tested results, to two decimals and each point once.
	Unlisted map[replication.Status][][2]float64 `json:"unlisted"`
}

type resultView struct {
	retestView
	Rank      int          `json:"rank"` // among the findings or among the strata, from 1
	IsStratum bool         `json:"isStratum,omitempty"`
	Subset    string       `json:"subset"`
	A         string       `json:"a"`
	B         string       `json:"b"`
	Given     []string     `json:"given,omitempty"`
	Context   string       `json:"context"`
	Claim     prose.Phrase `json:"claim"`
	// ContextGenes is empty if the context is a column.
	ContextGenes []string `json:"contextGenes,omitempty"`
	// Outcomes are in the order of the cohorts, with null for one that did not measure the link.
	Outcomes [2]*outcomeView `json:"outcomes"`
}

type outcomeView struct {
	Weak         groupView `json:"weak"`
	Strong       groupView `json:"strong"`
	Effect       float64   `json:"effect"`
	ZerosLeftOut int       `json:"zerosLeftOut,omitempty"`
}

func newReplicationView(r Replication) replicationView {
	view := replicationView{Version: r.Version, Warnings: orEmpty(r.Warnings), Caveats: cautions, Threshold: findings.Threshold, StatusNames: statusNames, Rewiring: newRewiredTable(r.Rewiring)}
	for i, c := range []Cohort{r.First, r.Second} {
		view.Cohorts[i] = cohortView{c.Title, c.Samples, orEmpty(c.Settings)}
	}
	ofFindings, ofStrata := replication.Count(r.Results)
	view.Findings, view.Strata = newResultTable(ofFindings, "finding"), newResultTable(ofStrata, "stratum")

	details, ranks := chooseReplicationDetails(r.Results), map[*resultTable]int{}
	for i, result := range r.Results {
		table := &view.Findings
		if result.IsStratum() {
			table = &view.Strata
		}
		ranks[table]++
		if details[i] >= listed {
			table.Listed = append(table.Listed, newResultView(result, ranks[table], details[i]))
		} else if isMeasured(result.First) && isMeasured(result.Second) {
			table.Unlisted[result.Status] = append(table.Unlisted[result.Status], [2]float64{effect(result.First, 2), effect(result.Second, 2)})
		}
	}
	for table := range ranks {
		for status, points := range table.Unlisted {
			table.Unlisted[status] = lists.Distinct(points)
		}
	}
	return view
}

// newResultTable returns a table with its counts and no rows.
func newResultTable(t replication.Tally, noun string) resultTable {
	table := resultTable{
		Counts: map[replication.Status]int{
			replication.Replicated: t.Replicated, replication.SameSign: t.SameSign, replication.OppositeSign: t.OppositeSign, replication.NotTestable: t.NotTestable,
		},
		WithFallback: t.WithFallback, Listed: []resultView{}, Unlisted: map[replication.Status][][2]float64{},
	}
	if t.All() > 0 {
		table.Summary = tallySentences(t, noun)
	}
	return table
}

func newResultView(r replication.Result, rank int, d detail) resultView {
	return resultView{
		retestView: newRetestView(r), Rank: rank, IsStratum: r.IsStratum(),
		Subset: r.Subset, A: r.A, B: r.B, Given: r.Given, Context: r.Context, ContextGenes: r.ContextGenes(), Claim: orEmpty(r.Claim),
		Outcomes: [2]*outcomeView{newOutcomeView(r.Target, r.First, d), newOutcomeView(r.Target, r.Second, d)},
	}
}

func newOutcomeView(s replication.Target, o retest.Outcome, d detail) *outcomeView {
	if !isMeasured(o) {
		return nil
	}
	weak, strong := sentences.Regions(s, o)
	return &outcomeView{Weak: newGroupView(o.Weak, orEmpty(weak), d), Strong: newGroupView(o.Strong, strong, d), Effect: effect(o, 3), ZerosLeftOut: o.ZerosLeftOut}
}

func isMeasured(o retest.Outcome) bool { return o.Weak.Samples > 0 }

// effect returns the strong group's correlation less the weak group's, to some decimals.
func effect(o retest.Outcome, decimals int) float64 {
	return rounded(o.Strong.R-o.Weak.R, 'f', decimals)
}
