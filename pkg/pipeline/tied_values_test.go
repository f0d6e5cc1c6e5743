package pipeline

import (
	"log/slog"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
)

func TestAStoredTestThatCannotBeMeasuredCostsOnlyItself(t *testing.T) {
	m := triangles(2, 300)
	// A1 has one value wherever C1 is in its upper half.
	for s, c := range m.Gene(5) {
		if c > 10 {
			m.Gene(3)[s] = 10
		}
	}
	job, r := quickJob(t, m, ""), new(Runner)
	whole := run(t, job)
	checkHolds(t, warningsOf(t, job.Output), "other than the gene's lowest: A1;")

	a, err := r.locate(t.Context(), job.Output)
	must(t, err)
	stored, err := a.folder.ReadAnalysis(t.Context(), a.plan)
	must(t, err)
	screening := stored.Fits[0].Screening
	screening.Genes = append(screening.Genes, findings.Test{A: "A1", B: "B0", Given: []string{"C1"}, Context: "C1", Shape: findings.Trend, P: 1e-9, Z: 6})
	selection, err := r.selectFindings(t.Context(), a, stored)
	must(t, err)
	found, err := results.Gather(stored, selection, slog.New(slog.DiscardHandler))
	must(t, err)
	checkHolds(t, strings.Join(found.Warnings(), "\n"), "left out 1 finding", "A1 and B0 against C1")
	if s := found.Summary(); whole.FindingCount == 0 || s.FindingCount != whole.FindingCount || s.LeftOut != whole.LeftOut+1 || selection.Families[0].Findings != s.FindingCount {
		t.Errorf("got %+v and the families %+v, after %+v", s, selection.Families, whole)
	}
}
