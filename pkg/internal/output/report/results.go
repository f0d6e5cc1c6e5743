package report

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/output/methods"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
)

// results is the JSON that the page's script reads. web/types.d.ts mirrors it.
type results struct {
	Title          string                  `json:"title"`
	Version        string                  `json:"version"`
	Genes          int                     `json:"genes"`
	Samples        int                     `json:"samples"`
	EarlierMethod  bool                    `json:"earlierMethod"`
	Settings       []Setting               `json:"settings"`
	Warnings       []string                `json:"warnings"`
	Before         []quality.Spread        `json:"before"`
	After          []quality.Spread        `json:"after"`
	Unusual        []quality.UnusualSample `json:"unusual"`
	LeftOut        []omissionGroup         `json:"leftOut"`
	ListsEveryGene bool                    `json:"listsEveryGene"`
	// GeneIDs has each label of a gene that is not its id, with that id.
	GeneIDs   [][2]string  `json:"geneIds"`
	Methods   methods.Text `json:"methods,omitzero"`
	IsVersion bool         `json:"isVersion,omitempty"`
	Subsets   []subsetView `json:"subsets"`

	FindingThreshold float64       `json:"findingThreshold"`
	NearZero         float64       `json:"nearZero"`
	TwinCorrelation  float64       `json:"twinCorrelation"`
	Families         []familyView  `json:"families"`
	Contexts         []contextView `json:"contexts"`
	// Findings are those that the page lists, best first, and those with a caveat last. FindingCount counts all, WithCaveat among them.
	Findings     []findingView `json:"findings"`
	FindingCount int           `json:"findingCount"`
	WithCaveat   int           `json:"withCaveat"`

	Rewiring  *rewiringView `json:"rewiring,omitempty"`
	NextSteps []string      `json:"nextSteps"`

	StratumThreshold float64       `json:"stratumThreshold"`
	StratumPairs     int           `json:"stratumPairs"`
	Strata           []stratumView `json:"strata"` // best first

	Changes *changesView `json:"changes,omitempty"`
}

func newResults(run Run) results {
	book := newGeneBook(run.Symbols)
	r := results{
		Title: run.Title, Version: run.Version, Genes: run.Genes, Samples: run.Samples, EarlierMethod: run.EarlierMethod,
		Settings: orEmpty(run.Settings), Warnings: orEmpty(run.Warnings), LeftOut: omissionGroups(run),
		ListsEveryGene: run.ListsEveryGene, Methods: run.Methods, IsVersion: run.IsVersion,
		Before: orEmpty(run.Before), After: orEmpty(run.After), Unusual: orEmpty(run.Unusual), Subsets: []subsetView{},
		FindingThreshold: findings.Threshold, NearZero: findings.NearZero, TwinCorrelation: selection.TwinCorrelation,
		Families: familyViews(run), FindingCount: len(run.Findings), Rewiring: newRewiringView(run.Rewiring), NextSteps: orEmpty(run.NextSteps),
		StratumThreshold: evidence.Threshold, StratumPairs: run.Pairs, Strata: []stratumView{}, Changes: newChangesView(run.Changes, book),
	}
	for _, f := range run.Findings {
		r.WithCaveat += int(min(1, f.Caveats()))
	}
	details := chooseDetails(run)
	index := newFindingIndex(run, details)
	places := make([]int, len(run.Subsets)) // in r.Subsets, which lacks those without a model
	for i, s := range run.Subsets {
		if s.Model == nil {
			continue
		}
		places[i] = len(r.Subsets)
		r.Subsets = append(r.Subsets, newSubsetView(s, index, i, book))
		r.Strata = append(r.Strata, stratumViews(s, places[i], run.Symbols)...)
	}
	slices.SortStableFunc(r.Strata, func(x, y stratumView) int { return sentences.BestFirst(x.link, y.link) })
	for i := maxPicturedStrata; i < len(r.Strata); i++ {
		r.Strata[i].Picture = nil
	}
	r.Contexts = contextViews(run, details)
	r.Findings = findingViews(run, details, r.Contexts, places)
	for i, c := range r.Contexts {
		r.Contexts[i].Name = book.enterContext(c.Name, c.Kind)
	}
	book.enter(run.Modulators...)
	r.GeneIDs = book.pairs()
	return r
}

// orEmpty makes a nil slice encode as [] rather than null.
func orEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// short rounds a share or a correlation, which keeps the page small.
func short(x *float64) *float64 {
	if x == nil {
		return nil
	}
	return new(math.Round(*x*1e4) / 1e4)
}
