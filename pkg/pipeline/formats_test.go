package pipeline

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

var newFixture = flag.String("new-fixture", "", "write an analysis in the current format to this `folder`, which must not exist")

// fixtureJob is the analysis in a fixture. It uses every kind of stored file.
func fixtureJob(dir string) Job {
	job := NewJob(filepath.Join(dir, "data.csv"), filepath.Join(dir, "results"))
	job.Versioned, job.Shards = true, 2
	o := &job.Options
	o.Subsets.GeneSets, o.Preprocess.Covariates = filepath.Join(dir, "sets.gmt"), filepath.Join(dir, "samples.csv")
	o.Preprocess.Transform, o.Preprocess.Normalize, o.Preprocess.Categorical = expression.MethodRankNormal, expression.MethodQuantile, []string{"batch"}
	o.Search.Gamma, o.Evidence.Resamples = 0, 2
	// The first release had no contexts.
	if _, err := os.Stat(filepath.Join(dir, "contexts.csv")); err == nil {
		o.Findings.Contexts, o.Findings.Pairs = filepath.Join(dir, "contexts.csv"), allPairs
	}
	if sheet, err := os.ReadFile(o.Findings.Contexts); err == nil && strings.Contains(string(sheet), "patient") {
		o.Findings.SubjectColumn = "patient"
	}
	if _, err := os.Stat(filepath.Join(dir, "context_genes.txt")); err == nil {
		o.Findings.ContextGenes = filepath.Join(dir, "context_genes.txt")
	}
	if _, err := os.Stat(filepath.Join(dir, "with_programmes")); err == nil {
		o.Findings.Programmes, o.Findings.ContextGenes = new(2), allContexts
	}
	if _, err := os.Stat(filepath.Join(dir, "gene_names.csv")); err == nil {
		o.Subsets.GeneNames = filepath.Join(dir, "gene_names.csv")
	}
	return job
}

func TestWriteFixture(t *testing.T) {
	if *newFixture == "" {
		t.Skip("runs only with -new-fixture")
	}
	must(t, os.Mkdir(*newFixture, 0o755))
	t.Chdir(*newFixture)
	m := triangles(10, 120)
	for i, x := range m.Values {
		m.Values[i] = float64(int(100*x)) / 100
	}
	contexts := "sample,side,dose,patient\n"
	for s, name := range m.Samples {
		contexts += fmt.Sprintf("%s,%v,%s,p%d\n", name, m.Gene(2)[s] > 10, []string{"1.5", "2.5", "", "4"}[s%4], s/2)
	}
	clear(m.Gene(5)[:6])
	must(t, os.WriteFile("contexts.csv", []byte(contexts), 0o644))
	must(t, os.WriteFile("with_programmes", nil, 0o644))
	must(t, os.WriteFile("gene_names.csv", []byte("id,symbol\nA0,TP53\nB0,MDM2\nC0,MDM2\nA1,MYC\n"), 0o644))
	job := fixtureJob(".")
	for path, text := range map[string]string{
		job.Input:                         csvOf(m),
		job.Options.Subsets.GeneSets:      "first\t\tA0\tB0\tC0\nsecond\t\tA1\tB1\tC1\tABSENT\n",
		job.Options.Preprocess.Covariates: sheetOf(m.Samples),
	} {
		must(t, os.WriteFile(path, []byte(text), 0o644))
	}
	// An earlier version lacks the last samples. The reports are large, and no release reads them.
	earlier := job
	earlier.Input = "earlier.csv"
	m.KeepSamples(lists.Map(lists.Sequence(len(m.Samples)), func(s int) bool { return s < 115 }))
	must(t, os.WriteFile(earlier.Input, []byte(csvOf(m)), 0o644))
	must(t, errors.Join(os.RemoveAll(filepath.Join(run(t, earlier).Output, workdir.ReportFile)), os.Remove(earlier.Input)))
	must(t, os.Remove(filepath.Join(run(t, job).Output, workdir.ReportFile)))
}

// openFixture returns the job of a copy of a fixture, and the folder of its results.
func openFixture(t *testing.T, fixture string) (Job, string) {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(fixture)))
	job := fixtureJob(dir)
	out := filepath.Join(job.Output, parse[series.Latest](t, load(t, job.Output, series.LatestFile)).Path)
	m := parse[workdir.Manifest](t, load(t, out, workdir.ManifestFile))
	for _, f := range m.Files {
		if f.Path == workdir.ReportFile {
			must(t, os.WriteFile(filepath.Join(out, workdir.ReportFile), make([]byte, f.Bytes), 0o644))
		}
	}
	return job, out
}

func TestStoredAnalysesOpen(t *testing.T) {
	fixtures, err := filepath.Glob("testdata/v*")
	if current := fmt.Sprintf("v%d-method%d", workdir.FormatVersion, workdir.CurrentMethod); err != nil || !slices.Contains(fixtures, filepath.Join("testdata", current)) {
		t.Fatalf("found the fixtures %v, and want %s among them", fixtures, current)
	}
	for _, fixture := range fixtures {
		t.Run(fixture+" is recognised as finished", func(t *testing.T) {
			job, out := openFixture(t, fixture)
			job.Output, job.Versioned = out, false // renew_test.go has the versioned job
			if s := run(t, job); !s.Reused || s.Output != out || s.Subsets != 2 || s.Strata == 0 || len(s.Findings) != s.Strata {
				t.Errorf("got %+v", s)
			}
		})
		t.Run(fixture+" is repaired with its own method", func(t *testing.T) {
			job, out := openFixture(t, fixture)
			job.Output, job.Versioned, job.Overwrite = out, false, true
			want, method := rowsOf(t, out, "edges"), parse[workdir.Plan](t, load(t, out, workdir.PlanFile)).Gate
			spoil(t, filepath.Join(out, workdir.MatrixFile))
			spoil(t, filepath.Join(out, "edges.tsv"))
			if s := run(t, job); s.Reused || parse[workdir.Manifest](t, load(t, out, workdir.ManifestFile)).Gate != method {
				t.Errorf("got %+v, or another method than %d", s, method)
			}
			checkColumn(t, out, "edges", "a", lists.Map(want, func(row map[string]string) string { return row["a"] })...)
		})
		t.Run(fixture+" is merged from its results", func(t *testing.T) {
			_, out := openFixture(t, fixture)
			want := rowsOf(t, out, "strata")
			must(t, os.Remove(filepath.Join(out, workdir.ManifestFile)))
			_, err := new(Runner).Merge(t.Context(), out)
			must(t, err)
			for _, column := range strings.Fields("a b samples_inside gain p_value stability") {
				var values []string
				for _, row := range want {
					values = append(values, row[column])
				}
				checkColumn(t, out, "strata", column, values...)
			}
			checkStoredColumns(t, out, filepath.Join(fixture, "results", filepath.Base(out)))
			checkLeftOut(t, out, remarks.Gene, "ABSENT", "not in the data")
			checkHolds(t, load(t, out, workdir.ReportFile), `"count":1,"names":["ABSENT"]`)
		})
		t.Run(fixture+" is fitted from its plan", func(t *testing.T) {
			_, out := openFixture(t, fixture)
			want := modelOf(t, out, "first")
			must(t, os.RemoveAll(filepath.Join(out, "subsets")))
			for shard := range 2 {
				must(t, new(Runner).Fit(t.Context(), out, shard))
			}
			got := modelOf(t, out, "first")
			if diff := cmp.Diff(want.Preprocessing, got.Preprocessing); diff != "" || got.Score.Samples != want.Score.Samples {
				t.Errorf("%d samples, and the preprocessing (-stored +new):\n%s", got.Score.Samples, diff)
			}
		})
		t.Run(fixture+" has models that evaluate", func(t *testing.T) {
			job, out := openFixture(t, fixture)
			got, err := evaluate(t, EvaluateJob{Input: job.Input, Model: filepath.Join(out, workdir.ModelFile("first")), Covariates: job.Options.Preprocess.Covariates})
			must(t, err)
			checkNear(t, "the log-likelihood", got.LogLikelihood, modelOf(t, out, "first").Score.LogLikelihood, 1e-4)
		})
	}
}

// checkStoredColumns wants the results of the links, in those tables that a fixture has.
func checkStoredColumns(t *testing.T, out, stored string) {
	t.Helper()
	files := tree(t, stored)
	for table, columns := range map[string]string{
		"findings": "a b context condition samples_weak verdict zeros_left_out", "rewiring": "name context partners effect q_value", "link_tests": "a b context p_value",
	} {
		for column := range strings.FieldsSeq(columns) {
			if files[table+".tsv"] != "" {
				checkColumn(t, out, table, column, columnOf(t, stored, table, column)...)
			}
		}
	}
}

func TestAStoredSeriesGoesOn(t *testing.T) {
	for fixture, want := range map[string]string{
		"v1-method2": "1 option changed, method renewed", "v1-method2-series": "1 sample altered, 1 option changed, method renewed", "v1-method4": "1 sample altered, 1 option changed, method renewed",
		"v1-method5": "1 sample altered, 1 option changed, method renewed", "v1-method6": "1 sample altered, 1 option changed",
	} {
		job, out := openFixture(t, "testdata/"+fixture)
		lines := strings.Split(load(t, job.Input), "\n")
		lines[1] += "1" // one more digit in the last value
		must(t, os.WriteFile(job.Input, []byte(strings.Join(lines, "\n")), 0o644))
		job.Options.Evidence.Resamples = 0
		s := run(t, job)
		checkComparedWith(t, s, &Summary{Output: out})
		if checkLines(t, []string{strings.TrimSuffix(s.Changes, "; 0 genes gained a rewiring, 0 lost one")}, want+"; 0 new findings, 0 lost"); s.NewRewired > 0 {
			t.Errorf("%s: %d rewired genes are news", fixture, s.NewRewired)
		}
	}
}

func TestStoredModelsAreWrittenBackWhole(t *testing.T) {
	paths, err := filepath.Glob("testdata/v*/results/*/subsets/*/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no stored model: %v", err)
	}
	for _, path := range paths {
		model, err := sggm.ReadModel(strings.NewReader(load(t, path)))
		must(t, err)
		var written strings.Builder
		must(t, sggm.WriteModel(&written, model))
		if diff := cmp.Diff(parse[any](t, load(t, path)), parse[any](t, written.String())); diff != "" {
			t.Errorf("%s (-stored +written):\n%s", path, diff)
		}
	}
}

func TestAPrepareOfTheFirstReleaseThatWasKilledResumes(t *testing.T) {
	job, out := openFixture(t, "testdata/v1")
	for path := range tree(t, out) {
		if path != workdir.PreparationFile && path != workdir.RanksFile {
			must(t, os.Remove(filepath.Join(out, path)))
		}
	}
	prepared, err := new(Runner).Prepare(t.Context(), job)
	if err != nil || prepared.Output != out {
		t.Errorf("got %+v, %v", prepared, err)
	}
}

func TestRenewingInPlaceSparesTheUsersOwnFiles(t *testing.T) {
	for fixture, name := range map[string]string{"v1-method2": "rewiring.tsv", "v1-method5": workdir.MethodsFile} {
		job, out := openFixture(t, "testdata/"+fixture)
		job.Output, job.Versioned, job.Recompute = out, false, true
		must(t, os.WriteFile(filepath.Join(out, name), []byte("mine"), 0o644))
		_, err := new(Runner).Run(t.Context(), job)
		checkFails(t, err, 2, name+" is in the way")
		checkHolds(t, load(t, out, name), "mine")
	}
}
