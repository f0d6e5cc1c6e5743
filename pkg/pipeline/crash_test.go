package pipeline

import (
	"bytes"
	"context"
	"io"
	"log/slog"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// crashingRunner panics in a worker goroutine of the search in the subset that has this gene.
func crashingRunner(gene string, log io.Writer) *Runner {
	crash := func(ctx context.Context, data sggm.Data, o search.Options) (*search.Result, error) {
		if slices.Contains(data.Names, gene) {
			return nil, parallel.For(ctx, 4, 2, func(int, int) error { panic("broken") })
		}
		return search.Run(ctx, data, o)
	}
	return &Runner{Log: slog.New(slog.NewTextHandler(log, nil)), search: crash}
}

func TestAPanicInAWorkerFailsItsSubsetOnlyAndARerunTriesItAgain(t *testing.T) {
	job := quickJob(t, triangles(3, 60), threeSets)
	run(t, job)
	want := tree(t, job.Output)

	for name, rerun := range map[string]func(){
		"run": func() { run(t, job) },
		"stages": func() {
			var r Runner
			prepared, err := r.Prepare(t.Context(), job)
			must(t, err)
			for shard := range prepared.Shards {
				must(t, r.Fit(t.Context(), job.Output, shard))
			}
			if _, stale := tree(t, job.Output)[workdir.ManifestFile]; stale {
				t.Error("the old manifest outlives a fit that it confirms")
			}
			_, err = r.Merge(t.Context(), job.Output)
			must(t, err)
		},
	} {
		job.Output = t.TempDir()
		var log bytes.Buffer
		summary, err := crashingRunner("B1", &log).Run(t.Context(), job)
		must(t, err)
		if summary.Failed != 1 || summary.Subsets != 2 {
			t.Fatalf("got %+v, want one failed subset of three", summary)
		}
		const crashed = "second"
		checkLeftOut(t, job.Output, remarks.Subset, crashed, "broken")
		checkHolds(t, log.String(), "crashingRunner")
		before := tree(t, job.Output)

		rerun()
		after := tree(t, job.Output)
		checkSameResults(t, after, want)
		for _, id := range []string{"first", "second", "third"} {
			if refitted := after[workdir.FitFile(id)] != before[workdir.FitFile(id)]; refitted != (id == crashed) {
				t.Errorf("%s: %s crashed, and %s was fitted again: %t", name, crashed, id, refitted)
			}
		}
		if !run(t, job).Reused {
			t.Errorf("%s: the repaired analysis does not count as finished", name)
		}
	}
}

func TestACrashIsNotBlamedOnTheInput(t *testing.T) {
	job := quickJob(t, triangles(1, 60), "")
	_, err := crashingRunner("A0", io.Discard).Run(t.Context(), job)
	checkFails(t, err, 1, "worth reporting", "broken")
	if s := run(t, job); s.Subsets != 1 {
		t.Errorf("a rerun gave %+v", s)
	}
}
