package results

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// A summary states every stratum if there are up to mostStrata. Of more, it
// states the supported ones, up to that number, and at least leastStrata.
const (
	mostStrata  = 20
	leastStrata = 5
)

// A summary states up to mostFindings findings, and names up to mostContexts contexts.
const (
	mostFindings = 5
	mostContexts = 6
)

// Summary counts the results, and states the best findings and strata.
func (r *Results) Summary() workdir.Summary {
	strata := r.strata()
	s := workdir.Summary{
		Genes: r.stored.Plan.GenesInSubsets(), Samples: r.stored.Plan.Samples, Subjects: r.stored.Plan.Subjects, Subsets: len(r.fitted), Failed: len(r.failed),
		Strata: len(strata), LeftOut: len(r.remarks.LeftOut), Warnings: len(r.remarks.Warnings), Findings: []string{},
	}
	for _, f := range r.fitted {
		s.Edges += len(f.Model.Edges)
		s.Filled += f.filled()
		s.Score += f.Model.Score.Total
		s.PlainScore += f.PlainScore
		s.Supported += f.countEdges(sentences.Link.Supported)
		s.Tested += f.countEdges(func(e sentences.Link) bool { return e.Evidence.QValue != nil })
	}
	if len(strata) > mostStrata {
		strata = strata[:min(mostStrata, max(leastStrata, s.Supported))]
	}
	for _, e := range strata {
		s.Findings = append(s.Findings, r.inSubset(e.Labelled(r.symbols).Sentence(), e.Subset))
	}
	if r.selection != nil {
		r.sumUpFindings(&s)
		r.sumUpRewiring(&s)
	}
	if r.isVersion {
		r.sumUpChanges(&s)
	}
	return s
}

func (r *Results) sumUpFindings(s *workdir.Summary) {
	if s.Screened, s.FindingCount = true, len(r.findings); s.FindingCount == 0 {
		s.NextSteps = r.NextSteps
	}
	for _, family := range r.selection.Families {
		s.PairsTested = max(s.PairsTested, family.Pairs)
	}
	tallies := r.selection.ByContext()
	slices.SortStableFunc(tallies, func(x, y findings.Tally) int { return cmp.Compare(y.Links, x.Links) })
	s.TopContexts = lists.Map(tallies[:min(len(tallies), mostContexts)], func(t findings.Tally) string { return sentences.ContextLinks(sentences.LabelledTally(t, r.symbols)) })
	var leading [2][]finding // without a caveat, and with one
	counts := map[string]int{}
	for _, f := range r.findings {
		codes := f.Caveats().Codes()
		for _, code := range codes {
			counts[code]++
		}
		kind := min(1, len(codes))
		if s.WithCaveat += kind; len(leading[kind]) < mostFindings {
			leading[kind] = append(leading[kind], f)
		}
	}
	for _, code := range findings.AllCodes() {
		if counts[code] > 0 {
			s.Caveats = append(s.Caveats, fmt.Sprintf("%s: %d", code, counts[code]))
		}
	}
	for _, f := range slices.Concat(leading[:]...)[:min(len(r.findings), mostFindings)] {
		s.TopFindings = append(s.TopFindings, r.inSubset(sentences.Sentence(r.labelled(f)), f.subsetName))
	}
}

// inSubset names the subset of a statement, if there are several.
func (r *Results) inSubset(statement prose.Phrase, subset string) string {
	if len(r.stored.Plan.Subsets) > 1 {
		return statement.String() + " [" + subset + "]"
	}
	return statement.String()
}
