package pipeline

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// grownTo gives a job so many samples of a cohort, whose second link is only in those from 300 on.
func grownTo(t testing.TB, job Job, samples int) Job {
	return next(t, job, patients(0, samples, always(0.8), switching(0, 0.9)))
}

// checkSeries wants latest.json at the last of some versions, and index.html to list them all, newest first.
func checkSeries(t *testing.T, output string, versions ...*Summary) {
	t.Helper()
	if got, want := parse[series.Latest](t, load(t, output, series.LatestFile)).Path, filepath.Base(versions[len(versions)-1].Output); got != want {
		t.Errorf("latest.json points at %s, want %s", got, want)
	}
	rest := load(t, output, series.IndexFile)
	for _, v := range slices.Backward(versions) {
		var found bool
		if _, rest, found = strings.Cut(rest, filepath.Base(v.Output)+`/report.html"`); !found {
			t.Fatalf("index.html lacks the version of %d samples, or has it out of order", v.Samples)
		}
	}
}

func checkComparedWith(t *testing.T, s, earlier *Summary) {
	t.Helper()
	if got := parse[workdir.Manifest](t, load(t, s.Output, workdir.ManifestFile)).Earlier; got != filepath.Base(earlier.Output) {
		t.Errorf("the version of %d samples was compared with %q, want that of %d: %s", s.Samples, got, earlier.Samples, s.Changes)
	}
}

// fitted does a job but for its merge, and returns the folder for that.
func fitted(t *testing.T, job Job) string {
	t.Helper()
	prepared, err := new(Runner).Prepare(t.Context(), job)
	must(t, err)
	for shard := range prepared.Shards {
		must(t, new(Runner).Fit(t.Context(), prepared.Output, shard))
	}
	return prepared.Output
}

func merged(t *testing.T, folder string) *Summary {
	t.Helper()
	s, err := new(Runner).Merge(t.Context(), folder)
	must(t, err)
	return s
}

func TestAVersionThatIsKilledAnywhereIsComparedAndAnnounced(t *testing.T) {
	job := seriesJob(t)
	first := run(t, grownTo(t, job, 300))
	start, earlier := t.TempDir(), tree(t, first.Output)
	must(t, os.CopyFS(start, os.DirFS(job.Output)))
	job = grownTo(t, job, 900)
	want := tree(t, run(t, job).Output)

	for budget := 0; ; budget++ {
		job.Output = t.TempDir()
		must(t, os.CopyFS(job.Output, os.DirFS(start)))
		if _, err := runWithin(t, job, budget); err == nil && budget > len(want) {
			break
		} else if !errors.Is(err, errKilled) {
			t.Fatalf("after %d changes: %v", budget, err)
		}
		second := run(t, job)
		if second.NewFindings != 1 {
			t.Errorf("after %d changes, the rerun announces %d findings", budget, second.NewFindings)
		}
		checkSameResults(t, tree(t, second.Output), want)
		checkSeries(t, job.Output, first, second)
		if !maps.Equal(tree(t, filepath.Join(job.Output, filepath.Base(first.Output))), earlier) {
			t.Errorf("after %d changes, the earlier version was altered", budget)
		}
	}
}

func TestVersionsThatOverlap(t *testing.T) {
	job := seriesJob(t)
	first := run(t, grownTo(t, job, 300))
	older, newer := fitted(t, grownTo(t, job, 500)), fitted(t, grownTo(t, job, 900))
	third := merged(t, newer)
	before := tree(t, newer)
	second := merged(t, older)
	merged(t, older) // as a retry does
	checkComparedWith(t, third, first)
	checkComparedWith(t, second, first)
	checkSeries(t, job.Output, first, second, third)
	if !maps.Equal(tree(t, newer), before) {
		t.Error("the version that finished first was altered")
	}

	// In their own order, each is compared with the one before it, although that was unfinished when it began.
	older, newer = fitted(t, grownTo(t, job, 910)), fitted(t, grownTo(t, job, 920))
	fourth := merged(t, older)
	merged(t, older)
	fifth := merged(t, newer)
	checkComparedWith(t, fourth, third)
	checkComparedWith(t, fifth, fourth)
	checkSeries(t, job.Output, first, second, third, fourth, fifth)
}

// slowStart runs a function between the reading of a job's input and its first write.
type slowStart struct {
	storage.Store
	meanwhile func()
}

func (s *slowStart) List(ctx context.Context, prefix string) ([]storage.Entry, error) {
	if strings.HasSuffix(prefix, "fits") && s.meanwhile != nil {
		s.meanwhile()
		s.meanwhile = nil
	}
	return s.Store.List(ctx, prefix)
}

func TestAVersionThatIsOvertakenWhileItIsPreparedStaysTheOlder(t *testing.T) {
	job := seriesJob(t)
	first := run(t, grownTo(t, job, 300))
	var third *Summary
	store := &slowStart{storage.New(), func() { third = run(t, grownTo(t, job, 900)) }}
	second, err := (&Runner{files: store}).Run(t.Context(), grownTo(t, job, 500))
	must(t, err)
	checkComparedWith(t, second, first)
	checkSeries(t, job.Output, first, second, third)
}

func TestOnlyTheRunThatBringsAVersionAnnouncesIt(t *testing.T) {
	job := seriesJob(t)
	small, large := grownTo(t, job, 300), grownTo(t, job, 900)
	first, folder := run(t, small), fitted(t, large)
	second := merged(t, folder)
	before := tree(t, job.Output)
	if retried, nextWeek := merged(t, folder), merged(t, fitted(t, large)); second.NewFindings != 1 || retried.NewFindings != 1 || nextWeek.NewFindings != 0 {
		t.Errorf("the merge announces %d, its retry %d and the next run %d", second.NewFindings, retried.NewFindings, nextWeek.NewFindings)
	}
	if changed, err := runWithin(t, large, -1); err != nil || changed != nil {
		t.Errorf("a run with nothing to do changed %v (%v)", changed, err)
	}

	// Back to the first data, whose report has been lost. It is restored as it was, and is the one to compare with.
	must(t, os.Remove(filepath.Join(first.Output, workdir.ReportFile)))
	if back := run(t, small); back.NewFindings != 0 || back.Changes != "" || load(t, back.Output, workdir.ReportFile) != before[filepath.Base(back.Output)+"/"+workdir.ReportFile] {
		t.Errorf("the first data again gave %+v", back)
	}
	third := run(t, grownTo(t, job, 400))
	checkComparedWith(t, third, first)
	checkSeries(t, job.Output, second, first, third)

	// Without its order, the series still goes on from the latest version.
	must(t, os.WriteFile(filepath.Join(job.Output, series.OrderFile), []byte("{"), 0o644))
	checkComparedWith(t, run(t, grownTo(t, job, 410)), third)
}

func TestTheUsersOwnIndexAndChangesAreSafe(t *testing.T) {
	job := grownTo(t, seriesJob(t), 100)
	own := []string{series.IndexFile, "changes.tsv", workdir.InputFile}
	must(t, os.MkdirAll(job.Output, 0o755))
	for _, name := range own {
		must(t, os.WriteFile(filepath.Join(job.Output, name), []byte("mine"), 0o644))
	}
	run(t, job)
	job.Versioned = false
	if s := run(t, job); s.NewFindings != 0 {
		t.Errorf("an analysis that is no version announces %d findings", s.NewFindings)
	}
	job.Overwrite = true
	run(t, grownTo(t, job, 110))
	for _, name := range own {
		if load(t, job.Output, name) != "mine" {
			t.Errorf("%s was replaced", name)
		}
	}
}

func TestASeriesOnS3(t *testing.T) {
	local, server := seriesJob(t), s3test.Start(t)
	earlier := filepath.Base(run(t, grownTo(t, local, 300)).Output)
	want := run(t, grownTo(t, local, 900))
	run(t, onS3(t, server, grownTo(t, local, 300)))
	job := onS3(t, server, grownTo(t, local, 900))

	// An outage must not pass for a version that cannot be compared.
	server.Inject(s3test.Fault{Kind: s3test.InternalError, Match: earlier + "/" + workdir.MatrixFile})
	_, err := new(Runner).Run(t.Context(), job)
	checkFails(t, err, 75)
	server.Reset()
	server.Flaky()
	second := run(t, job)
	checkSameResults(t, objects(server, second.Output), tree(t, want.Output))

	// A version that is out of reach for good, as in an archive, does not stop the series.
	server.Reset()
	server.Inject(s3test.Fault{Kind: s3test.Denied, Match: filepath.Base(second.Output) + "/"})
	checkHolds(t, run(t, onS3(t, server, grownTo(t, local, 910))).Changes, "610 samples added")
}
