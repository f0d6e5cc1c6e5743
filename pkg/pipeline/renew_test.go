package pipeline

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// firstRelease returns the job of an analysis that release 312903b stored, run on its own folder, and the versioned job.
func firstRelease(t *testing.T) (plain, versioned Job) {
	t.Helper()
	versioned, out := openFixture(t, "testdata/v1")
	plain = versioned
	plain.Output, plain.Versioned = out, false
	return plain, versioned
}

func checkRenewed(t *testing.T, s *Summary) {
	t.Helper()
	files := tree(t, s.Output)
	if s.EarlierMethod || !s.Screened || files["findings.tsv"] == "" || files[workdir.ValidatedFile("first")] == "" || files[workdir.PlainFile("second")] == "" {
		t.Errorf("got %+v with the files %v", s, slices.Sorted(maps.Keys(files)))
	}
}

func TestAnEarlierMethodIsNamedAndKept(t *testing.T) {
	job, _ := firstRelease(t)
	before := tree(t, job.Output)
	summary := run(t, job)
	checkHolds(t, strings.Join(summary.Lines(), "\n"), "earlier method", "--recompute", "--versioned")
	if !summary.EarlierMethod || !maps.Equal(tree(t, job.Output), before) {
		t.Errorf("the rerun altered the analysis, or gave %+v", summary)
	}

	for _, lost := range []string{workdir.ManifestFile, workdir.FitFile("first"), workdir.MatrixFile, workdir.PlanFile} {
		job, _ := firstRelease(t)
		must(t, os.Remove(filepath.Join(job.Output, lost)))
		summary, after := run(t, job), tree(t, job.Output)
		if !summary.EarlierMethod || !slices.Equal(slices.Sorted(maps.Keys(after)), slices.Sorted(maps.Keys(before))) {
			t.Errorf("without %s: got %+v with the files %v", lost, summary, slices.Sorted(maps.Keys(after)))
		}
		for _, path := range []string{"edges.tsv", workdir.ModelFile("second")} {
			if lost == workdir.ManifestFile && after[path] != before[path] {
				t.Errorf("merging again altered %s", path)
			}
		}
		if header := func(files map[string]string) string { return strings.Split(files["scores.tsv"], "\n")[0] }; header(after) != header(before) {
			t.Errorf("without %s: the scores have the columns %s", lost, header(after))
		}
	}
}

func TestRecomputeRenewsInPlaceWhereverItIsKilled(t *testing.T) {
	job, _ := firstRelease(t)
	job.Recompute = true
	checkRenewed(t, run(t, job))
	want := tree(t, job.Output)
	if changed, err := runWithin(t, job, -1); err != nil || !slices.Contains(changed, workdir.FitFile("first")) {
		t.Errorf("a current analysis was not searched again: %v, %v", changed, err)
	}
	for budget, done := 1, false; !done; budget += 3 {
		job, _ := firstRelease(t)
		job.Recompute = true
		_, err := runWithin(t, job, budget)
		if _, finished := tree(t, job.Output)[workdir.ManifestFile]; finished != (err == nil) {
			t.Fatalf("after %d changes: error %v, manifest %v", budget, err, finished)
		}
		done = err == nil
		checkRenewed(t, run(t, job))
		for _, path := range []string{"findings.tsv", "scores.tsv", workdir.ValidatedFile("first")} {
			if load(t, job.Output, path) != want[path] {
				t.Errorf("after %d changes, %s differs", budget, path)
			}
		}
	}
}

func TestRecomputeSparesTheUsersOwnTableOfFindings(t *testing.T) {
	job, _ := firstRelease(t)
	must(t, os.WriteFile(filepath.Join(job.Output, "findings.tsv"), []byte("mine"), 0o644))
	before := tree(t, job.Output)
	job.Recompute = true
	_, err := new(Runner).Run(t.Context(), job)
	if checkFails(t, err, 2, "findings.tsv is in the way"); !maps.Equal(tree(t, job.Output), before) {
		t.Error("the refused job altered the folder")
	}
}

func TestVersionedRenewsBesideTheEarlierVersion(t *testing.T) {
	for _, recompute := range []bool{false, true} {
		old, job := firstRelease(t)
		job.Recompute = recompute
		before := tree(t, old.Output)
		renewed := run(t, job)
		checkRenewed(t, renewed)
		latest := parse[series.Latest](t, load(t, job.Output, series.LatestFile))
		if renewed.Output != filepath.Join(job.Output, latest.Path) || !maps.Equal(tree(t, old.Output), before) {
			t.Errorf("the renewal is in %s, and latest.json points at %s, or the earlier version was altered", renewed.Output, latest.Path)
		}

		must(t, os.RemoveAll(old.Output))
		job.Recompute, old.Output = false, renewed.Output
		for _, again := range []Job{job, old} {
			if s := run(t, again); !s.Reused || s.Output != renewed.Output {
				t.Errorf("a rerun gave %+v", s)
			}
		}
	}
}

func TestAnUnfinishedEarlierVersionIsResumed(t *testing.T) {
	old, job := firstRelease(t)
	must(t, errors.Join(os.Remove(filepath.Join(old.Output, workdir.ManifestFile)), os.Remove(filepath.Join(old.Output, workdir.FitFile("first")))))
	if s := run(t, job); s.Output != old.Output || !s.EarlierMethod || s.Subsets != 2 {
		t.Errorf("got %+v", s)
	}
}

func TestAPlanOfALaterMethodIsRefused(t *testing.T) {
	job := quickJob(t, triangles(1, 40), "")
	run(t, job)
	path := filepath.Join(job.Output, workdir.PlanFile)
	must(t, os.WriteFile(path, []byte(strings.Replace(load(t, path), fmt.Sprint(`"method": `, workdir.CurrentMethod), `"method": 99`, 1)), 0o644))
	if _, err := new(Runner).Run(t.Context(), job); !errors.Is(err, ErrNewerFormat) {
		t.Errorf("got %v", err)
	}
}

func TestAnAnalysisWithoutCaveatsKeepsItsTablesUntilItIsRenewed(t *testing.T) {
	versioned, out := openFixture(t, "testdata/v1-method2-series")
	plain, before := versioned, load(t, out, "findings.tsv")
	plain.Output, plain.Versioned = out, false
	remove(t, out, "findings.tsv")
	header := func(table string) string { return strings.Split(table, "\n")[0] }
	if s := run(t, plain); !s.EarlierMethod || header(load(t, out, "findings.tsv")) != header(before) {
		t.Errorf("the repair gave %+v and the columns %s", s, header(load(t, out, "findings.tsv")))
	}
	renewed := run(t, versioned)
	checkHolds(t, header(load(t, renewed.Output, "findings.tsv")), header(before)+"\tcaveat")
	if renewed.Output == out || renewed.EarlierMethod || renewed.NewFindings != 0 || !strings.HasPrefix(renewed.Changes, "method renewed;") {
		t.Errorf("the renewal gave %+v", renewed)
	}
}

func TestEveryFingerprintOfAStoredAnalysisStays(t *testing.T) {
	const own = "0123456789abcdef"
	digest := func(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text)))[:16] }
	if got, want := workdir.Fingerprints(own, own), []string{own, digest(own + " method 2"), digest(own + " method 4"), digest(own + " method 5"), digest(own + " method 6")}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
