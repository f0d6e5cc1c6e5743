package report

import (
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/output/methods"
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
	Methods     methods.Text                  `json:"methods,omitzero"`
	// GeneIDs is as in results.
	GeneIDs [][2]string `json:"geneIds"`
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
	// Summary, Counts, WithFallback and Obstacles cover all results, whether the page lists them or not. Summary is empty if there are none.
	Summary      string                     `json:"summary"`
	Counts       map[replication.Status]int `json:"counts"`
	WithFallback int                        `json:"withFallback"`
	Obstacles    []replication.Obstacle     `json:"obstacles"`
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
	// AsFound is nil unless the test did without some neighbours.
	AsFound *foundView `json:"asFound,omitempty"`
}

// foundView is a result as the first cohort reported it.
type foundView struct {
	Claim   prose.Phrase `json:"claim"`
	Given   []string     `json:"given"`
	Outcome *outcomeView `json:"outcome"`
}

type outcomeView struct {
	Weak         groupView `json:"weak"`
	Strong       groupView `json:"strong"`
	Effect       float64   `json:"effect"`
	ZerosLeftOut int       `json:"zerosLeftOut,omitempty"`
}

func newReplicationView(r Replication) replicationView {
	book := newGeneBook(r.Symbols)
	view := replicationView{Methods: r.Methods, Version: r.Version, Warnings: orEmpty(r.Warnings), Caveats: cautions, Threshold: findings.Threshold, StatusNames: statusNames, Rewiring: newRewiredTable(r.Rewiring, book)}
	for i, c := range []Cohort{r.First, r.Second} {
		view.Cohorts[i] = cohortView{c.Title, c.Samples, orEmpty(c.Settings)}
	}
	ofFindings, ofStrata := replication.Count(r.Results)
	view.Findings, view.Strata = newResultTable(ofFindings, "finding"), newResultTable(ofStrata, "stratum")

	for table, ofStrata := range map[*resultTable]bool{&view.Findings: false, &view.Strata: true} {
		table.Obstacles = orEmpty(replication.Obstacles(lists.Keep(r.Results, lists.Map(r.Results, func(x replication.Result) bool { return x.IsStratum() == ofStrata }))))
	}
	details, ranks := chooseReplicationDetails(r.Results), map[*resultTable]int{}
	for i, result := range r.Results {
		table := &view.Findings
		if result.IsStratum() {
			table = &view.Strata
		}
		ranks[table]++
		if details[i] >= listed {
			table.Listed = append(table.Listed, newResultView(result, ranks[table], details[i], book))
		} else if isMeasured(result.First) && isMeasured(result.Second) {
			table.Unlisted[result.Status] = append(table.Unlisted[result.Status], [2]float64{effect(result.First, 2), effect(result.Second, 2)})
		}
	}
	for table := range ranks {
		for status, points := range table.Unlisted {
			table.Unlisted[status] = lists.Distinct(points)
		}
	}
	view.GeneIDs = book.pairs()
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

func newResultView(r replication.Result, rank int, d detail, book geneBook) resultView {
	view := resultView{
		retestView: newRetestView(r), Rank: rank, IsStratum: r.IsStratum(), Subset: r.Subset,
		A: book.enterOne(r.A), B: book.enterOne(r.B), Given: book.enter(r.Given...), Context: r.Context, ContextGenes: book.enter(r.ContextGenes()...),
		Claim:    orEmpty(sentences.Retested(r, book.Table)),
		Outcomes: [2]*outcomeView{book.newOutcomeView(r.Target, r.First, d), book.newOutcomeView(r.Target, r.Second, d)},
	}
	if len(view.ContextGenes) > 0 {
		view.Context = strings.Join(view.ContextGenes, ";")
	}
	if found := r.AsFound; found != nil {
		view.AsFound = &foundView{orEmpty(found.Claim), book.enter(found.Given...), book.newOutcomeView(*found, found.First, listed)}
	}
	return view
}

func (b geneBook) newOutcomeView(s replication.Target, o retest.Outcome, d detail) *outcomeView {
	if !isMeasured(o) {
		return nil
	}
	weak, strong := sentences.Regions(s, o, b.Table)
	return &outcomeView{Weak: newGroupView(o.Weak, orEmpty(weak), d), Strong: newGroupView(o.Strong, strong, d), Effect: effect(o, 3), ZerosLeftOut: o.ZerosLeftOut}
}

func isMeasured(o retest.Outcome) bool { return o.Weak.Samples > 0 }

// effect returns the strong group's correlation less the weak group's, to some decimals.
func effect(o retest.Outcome, decimals int) float64 {
	return rounded(o.Strong.R-o.Weak.R, 'f', decimals)
}
