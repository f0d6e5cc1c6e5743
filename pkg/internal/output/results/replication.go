package results

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/output/report"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// mostReasons is how many of the reasons why a finding was not tested a summary names.
const mostReasons = 3

// ReplicationFiles returns the table, the report and the paragraph on the methods.
func ReplicationFiles(r report.Replication) []workdir.Pending {
	fields := slices.Concat(replicationFields, linkSymbolFields(r.Symbols, func(x result) linkGenes { return linkGenes{x.A, x.B, x.ContextGenes(), x.Given} }, "context", "given"))
	return append(tableFiles(newTable(workdir.ReplicationTable, slices.Concat(r.Results, r.Rewiring), fields)),
		workdir.Pending{Path: workdir.MethodsFile, Content: r.Methods.WriteMarkdown},
		workdir.Pending{Path: workdir.ReportFile, Content: func(w io.Writer) error { return report.WriteReplication(w, r) }})
}

// SumUpReplication counts the results, and states the best, those without a caveat first.
func SumUpReplication(r report.Replication) workdir.ReplicationSummary {
	found, strata := replication.Count(r.Results)
	s := workdir.ReplicationSummary{
		Samples: r.Second.Samples, Warnings: len(r.Warnings),
		Findings: found.All(), Tested: found.Tested(), Replicated: found.Replicated, SameSign: found.SameSign, OppositeSign: found.OppositeSign, WithFallback: found.WithFallback,
		Strata: strata.All(), StrataTested: strata.Tested(), StrataReplicated: strata.Replicated,
	}
	best := slices.DeleteFunc(slices.Clone(r.Results), func(x replication.Result) bool { return x.Status != replication.Replicated })
	slices.SortStableFunc(best, func(x, y replication.Result) int {
		return cmp.Or(cmp.Compare(min(1, x.Caveats), min(1, y.Caveats)), cmp.Compare(x.P, y.P))
	})
	for _, x := range best[:min(len(best), mostFindings)] {
		s.TopReplicated = append(s.TopReplicated, fmt.Sprintf("%s: now r = %s against %s, q = %s",
			sentences.Retested(x, r.Symbols), prose.Correlation(x.Second.Weak.R), prose.Correlation(x.Second.Strong.R), prose.Chance(x.Q, findings.Threshold)))
	}
	sumUpRewired(&s, r.Rewiring)
	obstacles := replication.Obstacles(r.Results)
	for _, o := range obstacles[:min(len(obstacles), mostReasons)] {
		s.TopReasons = append(s.TopReasons, sentences.Obstacle(o))
	}
	return s
}

// sumUpRewired counts the genes, by their rows without a caveat.
func sumUpRewired(s *workdir.ReplicationSummary, rows []result) {
	genes := func() int { return len(lists.Distinct(lists.Map(rows, func(x result) string { return x.A }))) }
	rows = slices.DeleteFunc(slices.Clone(rows), func(x result) bool { return x.Pooled.IsSubset || x.Caveats != 0 })
	s.Rewired = genes()
	rows = slices.DeleteFunc(rows, func(x result) bool { return x.Status == replication.NotTestable })
	s.RewiredTested = genes()
	rows = slices.DeleteFunc(rows, func(x result) bool { return x.Status != replication.Replicated })
	s.RewiredReplicated = genes()
	slices.SortStableFunc(rows, func(x, y result) int { return cmp.Compare(x.P, y.P) })
	for _, x := range rows[:min(len(rows), mostRewiring)] {
		s.TopRewired = append(s.TopRewired, fmt.Sprintf("%s: q = %s", x.Claim, prose.Chance(x.Q, findings.Threshold)))
	}
}

// ReplicationLines returns a summary as text for a person.
func ReplicationLines(s workdir.ReplicationSummary) []string {
	var t text
	if s.Rewired > 0 {
		t.line("Rewired genes: %d of %d tested replicate in %s, at a false discovery rate of %g.", s.RewiredReplicated, s.RewiredTested, prose.Count(s.Samples, "sample"), findings.Threshold)
		for _, statement := range s.TopRewired {
			t.line("  %s", statement)
		}
		if untested := s.Rewired - s.RewiredTested; untested > 0 {
			t.line("%d more could not be tested. replication.tsv says why.", untested)
		}
		t.line("")
	}
	switch {
	case s.Findings == 0:
		t.line("The analysis has no findings to test.")
	case s.Tested == 0:
		t.line("None of the analysis's %s could be tested in these %s.", prose.Count(s.Findings, "finding"), prose.Count(s.Samples, "sample"))
	default:
		t.line("Replicated in %s, at a false discovery rate of %g: %d of %s tested.", prose.Count(s.Samples, "sample"), findings.Threshold, s.Replicated, prose.Count(s.Tested, "finding"))
		t.line("Of the others, %d had the same sign and %d the opposite sign.", s.SameSign, s.OppositeSign)
	}
	if s.WithFallback > 0 {
		t.line("Tested with a fallback, such as fewer common neighbours: %d.", s.WithFallback)
	}
	if s.StrataTested > 0 {
		t.line("Supported strata: %d replicated of %d tested.", s.StrataReplicated, s.StrataTested)
	}
	for _, statement := range s.TopReplicated {
		t.line("  %s", statement)
	}
	if untested := s.Findings - s.Tested + s.Strata - s.StrataTested; untested > 0 {
		t.paragraph("Not testable: %d. The commonest reasons:", untested)
		for _, reason := range s.TopReasons {
			t.line("  %s", reason)
		}
	}
	t.line("")
	if s.SharedSamples > 0 {
		t.line("Shared:   %s also in the analysis; see the warnings", prose.Count(s.SharedSamples, "sample"))
	}
	if s.Warnings > 0 {
		t.line("Warnings: %d, in the report and in %s", s.Warnings, workdir.ReplicationFile)
	}
	t.line("Report:   %s", storage.Join(s.Output, workdir.ReportFile))
	return t
}

type result = replication.Result

func asFound(r result) *replication.Target { return cmp.Or(r.AsFound, &r.Target) }

// orNaN empties the figures of a group that was not measured.
func orNaN(g findings.Group) findings.Group {
	if g.Samples == 0 {
		g.R, g.Low, g.High = math.NaN(), math.NaN(), math.NaN()
	}
	return g
}

// outcomeFields are the columns of one cohort. They are empty where it has no groups.
func outcomeFields(suffix string, outcome func(result) retest.Outcome) (fields []field[result]) {
	for i, side := range []string{"weak", "strong"} {
		group := func(r result) findings.Group {
			return orNaN([...]findings.Group{outcome(r).Weak, outcome(r).Strong}[i])
		}
		fields = append(append(fields, groupFields(side+suffix, group)...),
			fieldOf("samples_"+side+suffix, func(r result) int { return group(r).Samples }),
			fieldOf([...]string{"condition", "condition_strong"}[i]+suffix, func(r result) string {
				if group(r).Samples == 0 {
					return ""
				}
				weak, strong := sentences.Conditions(r.Target, outcome(r))
				return [...]string{weak, strong}[i]
			}))
	}
	return append(fields, fieldOf("zeros_left_out"+suffix, func(r result) int { return outcome(r).ZerosLeftOut }))
}

var replicationFields = slices.Concat(
	[]field[result]{
		fieldOf("kind", func(r result) string {
			switch {
			case r.Pooled != nil:
				return "rewiring"
			case r.IsStratum():
				return "stratum"
			}
			return "finding"
		}),
		fieldOf("subset", func(r result) string { return r.Subset }),
		fieldOf("a", func(r result) string { return r.A }),
		fieldOf("b", func(r result) string { return r.B }),
		fieldOf("given", func(r result) string { return strings.Join(r.Given, ";") }),
		fieldOf("context", func(r result) string { return r.Context }),
		fieldOf("context_kind", func(r result) string { return r.Kind.String() }),
		fieldOf("status", func(r result) string { return string(r.Status) }),
		fieldOf("p_value", func(r result) float64 { return r.P }),
		fieldOf("q_value", func(r result) float64 { return r.Q }),
		fieldOf("reason", func(r result) string { return r.Reason }),
		fieldOf("fallback", func(r result) string { return r.Fallback }),
	},
	outcomeFields("", func(r result) retest.Outcome { return r.Second }),
	outcomeFields("_first", func(r result) retest.Outcome { return r.First }),
	[]field[result]{
		fieldOf("caveat", func(r result) string { return strings.Join(r.Caveats.Codes(), ";") }),
		fieldOf("name", func(r result) string { return cmp.Or(r.Pooled, &replication.Pooled{}).Name }),
		fieldOf("links", func(r result) int { return cmp.Or(r.Pooled, &replication.Pooled{}).Second.Links }),
		fieldOf("effect", func(r result) float64 {
			if r.Pooled == nil || r.Status == replication.NotTestable {
				return math.NaN()
			}
			return r.Pooled.Second.Along
		}),
		fieldOf("effect_first", func(r result) float64 {
			if r.Pooled == nil {
				return math.NaN()
			}
			return r.Pooled.Effect
		}),
		fieldOf("given_found", func(r result) string { return strings.Join(asFound(r).Given, ";") }),
		fieldOf("r_weak_found", func(r result) float64 { return orNaN(asFound(r).First.Weak).R }),
		fieldOf("r_strong_found", func(r result) float64 { return orNaN(asFound(r).First.Strong).R }),
	})
