package pipeline

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// spoil changes a file and keeps its size. In text it changes a digit near the end, so that JSON stays valid.
func spoil(t *testing.T, path string) {
	t.Helper()
	text := []byte(load(t, path))
	at := len(text) / 2
	if digits := regexp.MustCompile(`[2-9]`).FindAllIndex(text, -1); len(digits) > 0 {
		at = digits[len(digits)-1][0]
	}
	text[at] ^= 1
	must(t, os.WriteFile(path, text, 0o644))
}

// runInStages does as a workflow does: only Prepare hears of the job's switches.
func runInStages(t *testing.T, job Job) {
	t.Helper()
	prepared, err := new(Runner).Prepare(t.Context(), job)
	must(t, err)
	for shard := range prepared.Shards {
		must(t, new(Runner).Fit(t.Context(), prepared.Output, shard))
	}
	_, err = new(Runner).Merge(t.Context(), prepared.Output)
	must(t, err)
}

func TestOverwriteRepairsAnyDamagedFile(t *testing.T) {
	for _, versioned := range []bool{false, true} {
		job := quickJob(t, triangles(2, 60), "first\t\tA0\tB0\tC0\nsecond\t\tA1\tB1\tC1\n")
		job.Versioned = versioned
		folder := run(t, job).Output
		want := tree(t, folder)
		job.Overwrite = true
		for _, name := range slices.Sorted(maps.Keys(want)) {
			untouched := load(t, folder, workdir.FitFile("second"))
			spoil(t, filepath.Join(folder, name))
			runInStages(t, job)
			got := tree(t, folder)
			checkSameResults(t, got, want)
			contents, err := workdir.Folder{Store: new(Runner).store(), URI: folder}.Contents(t.Context())
			must(t, err)
			if damaged, left, err := contents.DeleteDamaged(t.Context()); err != nil || len(damaged) > 0 || left.Finished() == nil {
				t.Errorf("after the repair of %s, %q are damaged (%v)", name, damaged, err)
			}
			if filepath.Dir(name) == "." && name != workdir.ManifestFile && got[workdir.FitFile("second")] != untouched {
				t.Errorf("the repair of %s searched again", name)
			}
		}
	}
}

func TestOverwriteRepairsAnUnfinishedAnalysis(t *testing.T) {
	job := quickJob(t, triangles(1, 60), "")
	_, err := new(Runner).Prepare(t.Context(), job)
	must(t, err)
	plan := regexp.MustCompile(`"checksum": \d+`).ReplaceAllString(load(t, job.Output, workdir.PlanFile), `"checksum": 1`)
	must(t, os.WriteFile(filepath.Join(job.Output, workdir.PlanFile), []byte(plan), 0o644))
	_, err = new(Runner).Run(t.Context(), job)
	checkFails(t, err, 3, "--overwrite")
	job.Overwrite = true
	if summary := run(t, job); summary.Subsets != 1 {
		t.Errorf("the repaired analysis has %d subsets", summary.Subsets)
	}
}

func TestARerunRemovesAKilledRunsDrafts(t *testing.T) {
	job := quickJob(t, triangles(1, 60), "")
	run(t, job)
	want := tree(t, job.Output)
	for _, folder := range []string{".", "fits", "subsets/all"} {
		must(t, os.WriteFile(filepath.Join(job.Output, folder, ".sggm-draft-KILLED"), nil, 0o644))
	}
	run(t, job)
	if got := tree(t, job.Output); !maps.Equal(got, want) {
		t.Errorf("the folder holds %q", slices.Sorted(maps.Keys(got)))
	}
}
