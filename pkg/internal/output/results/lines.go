package results

import (
	"fmt"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

type text []string

func (t *text) line(format string, args ...any) { *t = append(*t, fmt.Sprintf(format, args...)) }

// paragraph leaves an empty line before the next.
func (t *text) paragraph(format string, args ...any) {
	t.line("")
	t.line(format, args...)
}

// Lines returns a summary as text for a person.
func Lines(s workdir.Summary) []string {
	var t text
	if s.Reused {
		t.line("This analysis was finished already, so nothing was searched.")
	}
	if s.Changes != "" {
		t.changes(s)
	}
	if s.EarlierMethod {
		t.line("These results come from an earlier method, which shows no gene symbols, and may have no rewiring, caveats or findings.")
		t.line("Add --recompute to renew them, or --versioned to renew them beside these.")
	}
	t.line("%s in %s, %s: %s, %s.", prose.Count(s.Genes, "gene"), prose.Count(s.Subsets, "subset"), prose.Count(s.Samples, "sample"), prose.Count(s.Edges, "edge"), prose.Count(s.Strata, "stratum"))
	if s.Subjects > 0 {
		t.line("The tests count %s. The graphs' scores count samples, so weak edges are less sure than they look.", prose.Count(s.Subjects, "subject"))
	}
	if s.Subsets == 1 {
		t.line("Score %.2f; the best plain graph scores %.2f.", s.Score, s.PlainScore)
	}
	if s.Filled > 0 {
		t.line("Filled %s for the search. The tests use measured values only.", prose.Count(s.Filled, "missing value"))
	}
	if s.Failed > 0 {
		t.line("%s could not be fitted.", prose.Count(s.Failed, "subset"))
	}
	if len(s.TopRewiring) > 0 {
		t = append(append(t, ""), s.TopRewiring...)
	}
	if s.Screened {
		t.findings(s)
	}
	t.strata(s)
	t.line("")
	if s.Warnings > 0 {
		t.line("Warnings: %d, in the report and in %s", s.Warnings, workdir.ManifestFile)
	}
	if s.LeftOut > 0 {
		t.line("Left out: %d, with the reasons in left_out.tsv", s.LeftOut)
	}
	if !s.EarlierMethod {
		t.line("Methods:  %s", storage.Join(s.Output, workdir.MethodsFile))
	}
	t.line("Report:   %s", storage.Join(s.Output, workdir.ReportFile))
	return t
}

// changes come first, unless they are old news.
func (t *text) changes(s workdir.Summary) {
	if s.Reused {
		t.line("Its changes from the version before it: %s.", s.Changes)
	} else {
		t.line("%s.", s.Changes)
	}
	for _, difference := range s.Differences {
		t.line("  %s", difference)
	}
	t.line("")
}

func (t *text) findings(s workdir.Summary) {
	var single string
	if s.Rewired > 0 {
		single = " on single links"
	}
	if s.FindingCount == 0 {
		switch {
		case s.PairsTested > 0:
			t.paragraph("No findings%s: of %s tested, none varies with a context at a false discovery rate of %g.", single, prose.Count(s.PairsTested, "link"), findings.Threshold)
		case len(s.TopContexts) > 0 || s.Subjects > 0:
			t.paragraph("No findings: no link could be tested against a context.")
		default:
			t.paragraph("No findings: no link had a context to be tested against.")
		}
		*t = append(*t, s.NextSteps...)
		return
	}
	t.paragraph("%s%s at a false discovery rate of %g, among %s tested.", prose.Count(s.FindingCount, "finding"), single, findings.Threshold, prose.Count(s.PairsTested, "link"))
	t.line("By context: %s", strings.Join(s.TopContexts, ", "))
	clean := s.FindingCount - s.WithCaveat
	if s.WithCaveat > 0 {
		t.line("%d without a caveat. %d with one, which may be trivial or technical (%s).", clean, s.WithCaveat, strings.Join(s.Caveats, ", "))
	}
	for i, finding := range s.TopFindings {
		if i == clean {
			t.line("With a caveat:")
		}
		t.line("  %s", finding)
	}
	if more := s.FindingCount - len(s.TopFindings); more > 0 {
		t.line("  and %d more in findings.tsv", more)
	}
}

// strata states those of the best-scoring models. Beside findings, a long list keeps only its supported ones.
func (t *text) strata(s workdir.Summary) {
	stated := s.Findings
	if s.Screened && s.Strata > leastStrata {
		stated = stated[:min(len(stated), s.Supported)]
	}
	if len(stated) == 0 && s.Strata > 0 {
		tested := "none is supported"
		if s.Tested == 0 {
			tested = "they were not tested"
		}
		t.paragraph("The %s in strata.tsv raise the score, but %s, so they may be chance.", prose.Count(s.Strata, "stratum"), tested)
		return
	}
	if len(stated) > 0 {
		t.paragraph("Strata, where the best-scoring model has a link vanish:")
	}
	for i, stratum := range stated {
		switch {
		case i == 0 && s.Tested == 0:
			t.line("Not tested, so any of these may be chance:")
		case i == 0 && s.Supported > 0:
			t.line("Supported at a false discovery rate of %g (%d of %d):", evidence.Threshold, s.Supported, s.Strata)
		case i == s.Supported:
			t.line("Not supported at a false discovery rate of %g, so these may be chance (%d of %d):", evidence.Threshold, s.Strata-s.Supported, s.Strata)
		}
		t.line("  %s", stratum)
	}
	if more := s.Strata - len(stated); more > 0 {
		t.line("  and %d more in strata.tsv, %d of them supported", more, max(0, s.Supported-len(stated)))
	}
}
