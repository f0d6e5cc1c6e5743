package pipeline

import (
	"bytes"
	"context"
	"log/slog"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// checkWarns runs a job, and wants a warning with a phrase wherever a user looks.
func checkWarns(t *testing.T, r *Runner, job Job, phrase string) {
	t.Helper()
	var log bytes.Buffer
	r.Log = slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{Level: slog.LevelWarn}))
	summary, err := r.Run(t.Context(), job)
	must(t, err)
	checkHolds(t, log.String(), phrase)
	checkHolds(t, strings.Join(summary.Lines(), "\n"), "Warnings: ")
	for _, file := range []string{workdir.ManifestFile, workdir.ReportFile, "scores.tsv"} {
		checkHolds(t, load(t, job.Output, file), phrase)
	}
}

func TestANoteOfTheSearchBecomesAWarning(t *testing.T) {
	const note = "The search gave up the strata of 1 edge"
	noting := func(ctx context.Context, data sggm.Data, o search.Options) (*search.Result, error) {
		found, err := search.Run(ctx, data, o)
		if err == nil {
			found.Notes = append(found.Notes, note)
		}
		return found, err
	}
	checkWarns(t, &Runner{search: noting}, quickJob(t, triangles(1, 60), ""), note)
}

func TestAValidationThatFailsBecomesAWarning(t *testing.T) {
	// Each of these genes varies in one sample only, so some are constant in the samples that choose the strata.
	m := triangles(5, 300)
	for g := 3; g < len(m.Genes); g++ {
		clear(m.Gene(g))
		m.Gene(g)[g] = 1
	}
	job := quickJob(t, m, "")
	job.Options.Preprocess.MaxTied = 1
	checkWarns(t, &Runner{}, job, "The validated model has no strata")
}

func TestTooFewSamplesForFindingsBecomeAWarning(t *testing.T) {
	checkWarns(t, &Runner{}, quickJob(t, triangles(2, 19), ""), "for any finding")
}
