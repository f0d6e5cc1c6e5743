package pipeline

import (
	"bytes"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func versionFolders(t *testing.T, output string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(output)
	must(t, err)
	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, filepath.Join(output, entry.Name()))
		}
	}
	return names
}

func checkFolders(t *testing.T, output string, versions ...*Summary) {
	t.Helper()
	want := slices.Sorted(slices.Values(lists.Map(versions, func(s *Summary) string { return s.Output })))
	if got := versionFolders(t, output); !slices.Equal(got, want) {
		t.Errorf("the folders are %q, want %q", got, want)
	}
}

func TestOnlyTheNewestVersionsStay(t *testing.T) {
	job := seriesJob(t)
	first := run(t, grownTo(t, job, 100))
	second := run(t, grownTo(t, job, 110))
	job.KeepVersions = 2
	third := merged(t, fitted(t, grownTo(t, job, 120)))
	checkFolders(t, job.Output, second, third)
	checkSeries(t, job.Output, second, third)
	if strings.Contains(load(t, job.Output, series.IndexFile), filepath.Base(first.Output)+"/") {
		t.Error("index.html lists the deleted version")
	}

	job.KeepVersions = 1
	fourth := run(t, grownTo(t, job, 100))
	checkComparedWith(t, fourth, third)
	checkFolders(t, job.Output, fourth)

	job.KeepVersions = 0
	checkFolders(t, job.Output, fourth, run(t, grownTo(t, job, 130)))

	job.KeepVersions, job.Versioned = 1, false
	checkFails(t, job.Validate(), 2, "needs --versioned")
}

func TestDeletingVersionsSparesWhatIsNotOurs(t *testing.T) {
	job := seriesJob(t)
	old, unfinished := run(t, grownTo(t, job, 100)).Output, fitted(t, grownTo(t, job, 105))
	theirs := map[string]string{"notes.txt": "mine", "findings.tsv": "edited", "subsets/mine/model.json": "{}", "rewiring.json": "not written by this run"}
	for path, text := range theirs {
		must(t, storage.WriteAll(t.Context(), storage.New(), filepath.Join(old, path), []byte(text)))
	}
	before := tree(t, unfinished)
	job.KeepVersions = 1
	var log bytes.Buffer
	_, err := (&Runner{Log: slog.New(slog.NewTextHandler(&log, nil))}).Run(t.Context(), grownTo(t, job, 110))
	must(t, err)
	if got := tree(t, old); !maps.Equal(got, theirs) || !maps.Equal(tree(t, unfinished), before) {
		t.Errorf("the old version has %q, or the unfinished one was altered", slices.Sorted(maps.Keys(got)))
	}
	checkHolds(t, log.String(), "changed since", "findings.tsv")
}

func TestDeletingVersionsMayBeKilledAnywhere(t *testing.T) {
	job := seriesJob(t)
	oldJob := grownTo(t, job, 100)
	old := run(t, oldJob)
	job = grownTo(t, job, 110)
	newest := run(t, job)
	start, want, oldFindings := job.Output, tree(t, newest.Output), load(t, old.Output, "findings.tsv")
	job.KeepVersions = 1
	for budget, isDone := 0, false; !isDone; budget++ {
		job.Output, oldJob.Output = t.TempDir(), t.TempDir()
		must(t, os.CopyFS(job.Output, os.DirFS(start)))
		changed, _ := runWithin(t, job, budget)
		isDone = len(changed) < budget

		// The half-deleted version can be asked for again.
		must(t, os.CopyFS(oldJob.Output, os.DirFS(job.Output)))
		if load(t, run(t, oldJob).Output, "findings.tsv") != oldFindings {
			t.Errorf("after %d changes, the old version comes back with other findings", budget)
		}
		s := run(t, job)
		if checkFolders(t, job.Output, s); !maps.Equal(tree(t, s.Output), want) || isDone && budget < len(want) {
			t.Fatalf("after %d changes, the newest version is altered, or too little was deleted", budget)
		}
	}
}

func TestARefusedDeletionCostsNoNews(t *testing.T) {
	server := s3test.Start(t)
	job := seriesJob(t)
	job.KeepVersions = 1
	run(t, onS3(t, server, grownTo(t, job, 300)))
	server.Inject(s3test.Fault{Kind: s3test.Denied, Method: "DELETE"})
	var log bytes.Buffer
	s, err := (&Runner{Log: slog.New(slog.NewTextHandler(&log, nil))}).Run(t.Context(), onS3(t, server, grownTo(t, job, 900)))
	if must(t, err); s.NewFindings == 0 {
		t.Error("the new version has no news")
	}
	checkHolds(t, log.String(), "could not delete the old versions", "s3:DeleteObject")
}
