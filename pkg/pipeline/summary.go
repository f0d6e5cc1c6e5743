package pipeline

import (
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/link"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// A summary states every stratum if there are up to mostFindings. Of more, it
// states the supported ones, up to that number, and at least leastFindings.
const (
	mostFindings  = 20
	leastFindings = 5
)

// Summary sums up a finished analysis.
type Summary struct {
	// Output is the folder with the results. Reused says that they were there already.
	Output string `json:"-"`
	Reused bool   `json:"-"`

	// Genes and Samples count those that are in a subset.
	Genes   int `json:"genes"`
	Samples int `json:"samples"`
	// Subsets were fitted, and Failed ones could not be.
	Subsets int `json:"subsets"`
	Failed  int `json:"failed"`
	Edges   int `json:"edges"`
	// Of the Strata, so many were Tested, and so many are Supported at evidence.Threshold.
	Strata    int `json:"strata"`
	Tested    int `json:"tested"`
	Supported int `json:"supported"`
	// Score and PlainScore are sums over the subsets.
	Score      float64 `json:"score"`
	PlainScore float64 `json:"plain_score"`
	// LeftOut and Warnings count the rows of the table left_out and the manifest's warnings.
	LeftOut  int `json:"left_out"`
	Warnings int `json:"warnings"`
	// Findings state the best supported strata in words, in the order of the table strata.
	Findings []string `json:"findings"`
}

func (a *analysis) summary() Summary {
	strata := a.strata()
	s := Summary{
		Genes: a.plan.Genes, Samples: a.plan.Samples, Subsets: len(a.fitted), Failed: len(a.failed),
		Strata: len(strata), LeftOut: len(a.remarks.LeftOut), Warnings: len(a.remarks.Warnings), Findings: []string{},
	}
	for _, f := range a.fitted {
		s.Edges += len(f.model.Edges)
		s.Score += f.model.Score.Total
		s.PlainScore += f.PlainScore
		s.Supported += f.countEdges(link.Link.Supported)
		s.Tested += f.countEdges(func(e link.Link) bool { return e.Evidence.QValue != nil })
	}
	if len(strata) > mostFindings {
		strata = strata[:min(mostFindings, max(leastFindings, s.Supported))]
	}
	for _, e := range strata {
		finding := e.Sentence().String()
		if len(a.plan.Subsets) > 1 {
			finding += " [" + e.Subset + "]"
		}
		s.Findings = append(s.Findings, finding)
	}
	return s
}

// Lines returns the summary as text for a person.
func (s *Summary) Lines() (lines []string) {
	line := func(format string, args ...any) {
		lines = append(lines, fmt.Sprintf(format, args...))
	}
	if s.Reused {
		line("This analysis was finished already, so nothing was searched.")
	}
	line("%s in %s, %s: %s, %s.", prose.Count(s.Genes, "gene"), prose.Count(s.Subsets, "subset"), prose.Count(s.Samples, "sample"), prose.Count(s.Edges, "edge"), prose.Count(s.Strata, "stratum"))
	if s.Subsets == 1 {
		line("Score %.2f; the best plain graph scores %.2f.", s.Score, s.PlainScore)
	}
	if s.Failed > 0 {
		line("%s could not be fitted.", prose.Count(s.Failed, "subset"))
	}
	for i, finding := range s.Findings {
		switch {
		case i == 0 && s.Tested == 0:
			line("")
			line("Not tested, so any of these may be chance:")
		case i == 0 && s.Supported > 0:
			line("")
			line("Supported at a false discovery rate of %g (%d of %d):", evidence.Threshold, s.Supported, s.Strata)
		case i == s.Supported:
			line("")
			line("Not supported at a false discovery rate of %g, so these may be chance (%d of %d):", evidence.Threshold, s.Strata-s.Supported, s.Strata)
		}
		line("  %s", finding)
	}
	if more := s.Strata - len(s.Findings); more > 0 {
		line("  and %d more in strata.tsv, %d of them supported", more, max(0, s.Supported-len(s.Findings)))
	}
	line("")
	if s.Warnings > 0 {
		line("Warnings: %d, in the report and in %s", s.Warnings, manifestFile)
	}
	if s.LeftOut > 0 {
		line("Left out: %d, with the reasons in left_out.tsv", s.LeftOut)
	}
	line("Report:   %s", storage.Join(s.Output, reportFile))
	return lines
}
