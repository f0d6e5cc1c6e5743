package pipeline

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

var errKilled = errors.New("killed")

// mortalStore records its changes, and refuses all beyond a budget, as if the process had died there.
type mortalStore struct {
	storage.Store
	mu      sync.Mutex
	budget  int
	changed []string
}

func (s *mortalStore) change(uri string, do func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.changed) == s.budget {
		return errKilled
	}
	s.changed = append(s.changed, uri)
	return do()
}

func (s *mortalStore) Put(ctx context.Context, uri string, write func(io.Writer) error) error {
	return s.change(uri, func() error { return s.Store.Put(ctx, uri, write) })
}

func (s *mortalStore) Delete(ctx context.Context, uri string) error {
	return s.change(uri, func() error { return s.Store.Delete(ctx, uri) })
}

// runWithin runs a job that may change so many files, or any number if that is -1, and returns those it changed.
func runWithin(t *testing.T, job Job, budget int) ([]string, error) {
	t.Helper()
	store := &mortalStore{Store: storage.New(), budget: budget}
	_, err := (&Runner{files: store}).Run(t.Context(), job)
	for i, uri := range store.changed {
		store.changed[i], _ = storage.Rel(job.Output, uri)
	}
	return store.changed, err
}

func TestKilledAtEveryPointAndRunAgain(t *testing.T) {
	old := quickJob(t, triangles(3, 40), "gone\t\tA0\tB0\tC0\nfirst\t\tA1\tB1\tC1\n")
	run(t, old)
	job := quickJob(t, triangles(3, 50), "first\t\tA0\tB0\tC0\nthird\t\tA2\tB2\tC2\n")
	job.Options.Preprocess.Normalize = expression.MethodQuantile
	run(t, job)
	want := tree(t, job.Output)

	for _, job.Overwrite = range []bool{false, true} {
		for budget := 0; ; budget++ {
			if job.Output = t.TempDir(); job.Overwrite {
				must(t, os.CopyFS(job.Output, os.DirFS(old.Output)))
			}
			first, err := runWithin(t, job, budget)
			if err == nil {
				if budget < len(want) || first[len(first)-1] != workdir.ManifestFile {
					t.Fatalf("a whole run changed %v, which must end with the manifest", first)
				}
				break
			}
			if _, done := tree(t, job.Output)[workdir.ManifestFile]; !errors.Is(err, errKilled) || done && budget > 0 {
				t.Fatalf("after %d changes: error %v, manifest %v", budget, err, done)
			}
			left := tree(t, job.Output)
			second, err := runWithin(t, job, -1)
			must(t, err)
			checkSameResults(t, tree(t, job.Output), want)
			if left[workdir.FitFile("third")] != "" && slices.Contains(second, workdir.FitFile("third")) {
				t.Errorf("after %d changes, a finished subset was fitted again", budget)
			}
		}
	}
}

func TestRerunRedoesOnlyWhatIsLost(t *testing.T) {
	job := quickJob(t, triangles(3, 60), threeSets)
	first := run(t, job)
	want := tree(t, job.Output)

	// Neither the place of the files nor --overwrite makes it a different analysis.
	job.Input, job.Overwrite, job.Shards = save(t, "copy.csv", load(t, job.Input)), true, 2
	if changed, err := runWithin(t, job, -1); err != nil || len(changed) > 0 {
		t.Errorf("a rerun changed %v, with the error %v", changed, err)
	}
	if again := run(t, job); !again.Reused || !slices.Equal(again.Lines()[1:], first.Lines()) {
		t.Errorf("a rerun summed up %q, want %q", again.Lines(), first.Lines())
	}
	if prepared, err := new(Runner).Prepare(t.Context(), job); err != nil || prepared.Shards != 0 {
		t.Errorf("preparing a finished analysis gave %+v, %v", prepared, err)
	}

	job.Input, job.Overwrite = save(t, "data.csv", load(t, job.Input)), false
	for _, lost := range []string{workdir.ModelFile("second"), workdir.FitFile("second"), workdir.NetworkFile("second"), "edges.tsv", workdir.MatrixFile, workdir.PlanFile, workdir.ManifestFile} {
		must(t, os.Truncate(filepath.Join(job.Output, lost), 10))
		changed, err := runWithin(t, job, -1)
		must(t, err)
		if !slices.Contains(changed, lost) || slices.Contains(changed, workdir.ModelFile("first")) {
			t.Errorf("with %s cut short, a rerun changed %v", lost, changed)
		}
		checkSameResults(t, tree(t, job.Output), want)
	}
}

func TestADifferentAnalysisIsRefused(t *testing.T) {
	job := quickJob(t, triangles(3, 60), threeSets)
	run(t, job)
	must(t, os.WriteFile(filepath.Join(job.Output, "subsets", "third", "notes.txt"), []byte("mine"), 0o644))
	before := tree(t, job.Output)

	for name, change := range map[string]func(*Job){
		"seed":      func(j *Job) { j.Options.Search.Seed++ },
		"data":      func(j *Job) { j.Input = save(t, "data.csv", csvOf(triangles(3, 61))) },
		"gene sets": func(j *Job) { j.Options.Subsets.GeneSets = save(t, "sets.gmt", threeSets+"fourth\t\tA0\tA1\tA2\n") },
	} {
		other := job
		change(&other)
		_, err := new(Runner).Run(t.Context(), other)
		checkFails(t, err, 2, "different analysis", "--overwrite", "--versioned")
		if !maps.Equal(tree(t, job.Output), before) {
			t.Fatalf("a refused run with other %s changed the folder", name)
		}
	}

	job.Overwrite = true
	job.Options.Subsets.GeneSets = save(t, "sets.gmt", "unknown\t\tX\tY\tZ\n")
	_, err := new(Runner).Run(t.Context(), job)
	checkFails(t, err, 3, "no gene set", "X, Y, Z")
	if !maps.Equal(tree(t, job.Output), before) {
		t.Fatal("--overwrite with bad input cost the old results")
	}

	job.Options.Subsets.GeneSets = save(t, "sets.gmt", "new\t\tA0\tB0\tC0\n")
	run(t, job)
	want := []string{"new/model.json", "new/network.graphml", "new/plain.json", "new/validated.json", "third/notes.txt"}
	if got := slices.Sorted(maps.Keys(tree(t, filepath.Join(job.Output, "subsets")))); !slices.Equal(got, want) {
		t.Errorf("--overwrite left %v, want %v", got, want)
	}
}

func TestTheUsersOwnFilesAreSafe(t *testing.T) {
	job := quickJob(t, triangles(1, 40), "")
	for _, name := range []string{workdir.ReportFile, workdir.MatrixFile, workdir.PlanFile, workdir.ManifestFile, workdir.RanksFile} {
		job.Output = filepath.Dir(save(t, name, "mine"))
		_, err := new(Runner).Run(t.Context(), job)
		checkFails(t, err, 2, name+" is in the way")
		if files := tree(t, job.Output); !maps.Equal(files, map[string]string{name: "mine"}) {
			t.Errorf("the folder now holds %v", slices.Collect(maps.Keys(files)))
		}
	}

	job.Output = filepath.Dir(job.Input)
	run(t, job)
	job.Input, job.Overwrite = filepath.Join(job.Output, workdir.MatrixFile), true
	_, err := new(Runner).Run(t.Context(), job)
	checkFails(t, err, 2, "would replace")
	job.Input, job.Output = job.Output, filepath.Join(job.Output, "results")
	_, err = new(Runner).Run(t.Context(), job)
	checkFails(t, err, 2, "lies in --input")
}

func TestVersioned(t *testing.T) {
	a := quickJob(t, triangles(1, 60), "")
	a.Versioned = true
	b := a
	b.Input = save(t, "data.csv", csvOf(triangles(1, 70)))
	checkLatest := func(s *Summary) {
		t.Helper()
		if got := filepath.Join(a.Output, parse[series.Latest](t, load(t, a.Output, series.LatestFile)).Path); got != s.Output {
			t.Errorf("latest.json points at %s, want %s", got, s.Output)
		}
	}
	changed, err := runWithin(t, a, -1)
	if must(t, err); changed[len(changed)-1] != series.LatestFile {
		t.Errorf("latest.json is not the last of %v", changed)
	}
	first := run(t, a)
	want := tree(t, first.Output)

	// The later stages find the unfinished version from the folder above it.
	var r Runner
	prepared, err := r.Prepare(t.Context(), b)
	must(t, err)
	must(t, r.Fit(t.Context(), b.Output, 0))
	checkLatest(first)
	second, err := r.Merge(t.Context(), b.Output)
	must(t, err)
	if checkLatest(second); second.Output != prepared.Output || second.Output == first.Output || second.Samples != 70 {
		t.Errorf("the second version is %+v", second)
	}

	if changed, err := runWithin(t, a, -1); err != nil || !slices.Equal(changed, []string{series.OrderFile, series.IndexFile, series.LatestFile}) {
		t.Errorf("the first data again changed %v, with the error %v", changed, err)
	}
	checkLatest(first)
	_, err = r.Merge(t.Context(), second.Output)
	must(t, err)
	if checkLatest(second); !maps.Equal(tree(t, first.Output), want) {
		t.Error("the first version has changed")
	}
}

func TestFitChecksWhatPrepareLeft(t *testing.T) {
	var r Runner
	job, other := quickJob(t, triangles(1, 60), ""), quickJob(t, triangles(1, 61), "")
	checkFails(t, r.Fit(t.Context(), job.Output, 0), 3, "run prepare")
	for _, j := range []Job{job, other} {
		_, err := r.Prepare(t.Context(), j)
		must(t, err)
	}
	must(t, os.Rename(filepath.Join(other.Output, workdir.MatrixFile), filepath.Join(job.Output, workdir.MatrixFile)))
	checkFails(t, r.Fit(t.Context(), job.Output, 0), 3, "does not hold the values")

	good := load(t, job.Output, workdir.PlanFile)
	for _, c := range []struct{ from, to, message string }{
		{`"format_version": 1`, `"format_version": 99`, "newer release"},
		{`"id": "all"`, `"id": "../all"`, "damaged"},
		{`"genes": 3`, `"genes": 2`, "damaged"},
		{`"effort": 0.05`, `"effort": -1`, "--effort"},
		{`"shards"`, `shards`, "damaged"},
	} {
		must(t, os.WriteFile(filepath.Join(job.Output, workdir.PlanFile), []byte(strings.Replace(good, c.from, c.to, 1)), 0o644))
		checkFails(t, r.Fit(t.Context(), job.Output, 0), 3, workdir.PlanFile, c.message)
	}
}
