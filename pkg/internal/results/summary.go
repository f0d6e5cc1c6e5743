package results

import (
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/link"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/workdir"
)

// A summary states every stratum if there are up to mostFindings. Of more, it
// states the supported ones, up to that number, and at least leastFindings.
const (
	mostFindings  = 20
	leastFindings = 5
)

// Summary counts the results, and states the best strata.
func (r *Results) Summary() workdir.Summary {
	strata := r.strata()
	s := workdir.Summary{
		Genes: r.stored.Plan.Genes, Samples: r.stored.Plan.Samples, Subsets: len(r.fitted), Failed: len(r.failed),
		Strata: len(strata), LeftOut: len(r.remarks.LeftOut), Warnings: len(r.remarks.Warnings), Findings: []string{},
	}
	for _, f := range r.fitted {
		s.Edges += len(f.Model.Edges)
		s.Score += f.Model.Score.Total
		s.PlainScore += f.PlainScore
		s.Supported += f.countEdges(link.Link.Supported)
		s.Tested += f.countEdges(func(e link.Link) bool { return e.Evidence.QValue != nil })
	}
	if len(strata) > mostFindings {
		strata = strata[:min(mostFindings, max(leastFindings, s.Supported))]
	}
	for _, e := range strata {
		finding := e.Sentence().String()
		if len(r.stored.Plan.Subsets) > 1 {
			finding += " [" + e.Subset + "]"
		}
		s.Findings = append(s.Findings, finding)
	}
	return s
}

// Lines returns a summary as text for a person.
func Lines(s workdir.Summary) (lines []string) {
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
		line("Warnings: %d, in the report and in %s", s.Warnings, workdir.ManifestFile)
	}
	if s.LeftOut > 0 {
		line("Left out: %d, with the reasons in left_out.tsv", s.LeftOut)
	}
	line("Report:   %s", storage.Join(s.Output, workdir.ReportFile))
	return lines
}
