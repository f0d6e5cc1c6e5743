package pipeline

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// triangles draws genes in threes. In each, A and B are linked except where C is positive.
func triangles(groups, samples int) *expression.Matrix {
	rng := rand.New(rand.NewPCG(7, 7))
	m := &expression.Matrix{Samples: lists.Numbered("s", samples), Values: make([]float64, 3*groups*samples)}
	for group := range groups {
		m.Genes = append(m.Genes, fmt.Sprint("A", group), fmt.Sprint("B", group), fmt.Sprint("C", group))
		for s := range samples {
			u, v, c := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
			if c < 0 {
				v = 0.9*u + math.Sqrt(1-0.81)*v
			}
			m.Gene(3 * group)[s], m.Gene(3*group + 1)[s], m.Gene(3*group + 2)[s] = 10+c+u, 10-c+v, 10+c
		}
	}
	return m
}

func addGene(m *expression.Matrix, name string, value func(s int) float64) {
	for s := range m.Samples {
		m.Values = append(m.Values, value(s))
	}
	m.Genes = append(m.Genes, name)
}

func csvOf(m *expression.Matrix) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	_ = w.Write(append([]string{"gene_id"}, m.Samples...))
	for g, name := range m.Genes {
		row := []string{name}
		for _, x := range m.Gene(g) {
			row = append(row, strconv.FormatFloat(x, 'g', -1, 64))
		}
		_ = w.Write(row)
	}
	w.Flush()
	return text.String()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(text), 0o644))
	return path
}

func load(t testing.TB, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(text)
}

func parse[T any](t testing.TB, text string) (value T) {
	t.Helper()
	must(t, json.Unmarshal([]byte(text), &value))
	return value
}

const threeSets = "first\t\tA0\tB0\tC0\nsecond\t\tA1\tB1\tC1\tA0\nthird\t\tA2\tB2\tC2\n"

// quickJob analyses m with little effort, in the sets of a GMT file if there is one.
func quickJob(t testing.TB, m *expression.Matrix, gmt string) Job {
	t.Helper()
	job := NewJob(save(t, "data.csv", csvOf(m)), filepath.Join(t.TempDir(), "out"))
	job.Options.Search.Effort, job.Options.Evidence.Permutations = 0.05, 200
	if gmt != "" {
		job.Options.Subsets.GeneSets = save(t, "sets.gmt", gmt)
	}
	return job
}

func run(t testing.TB, job Job) *Summary {
	t.Helper()
	summary, err := new(Runner).Run(t.Context(), job)
	must(t, err)
	return summary
}

// checkFails wants an error with this exit code whose message holds all the phrases.
func checkFails(t testing.TB, err error, code int, phrases ...string) {
	t.Helper()
	if ExitCode(err) != code {
		t.Fatalf("got exit code %d (%v), want %d", ExitCode(err), err, code)
	}
	checkHolds(t, err.Error(), phrases...)
}

func checkHolds(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%.2000s", phrase, text)
		}
	}
}

// tree returns the content of every file below dir, by its path from there.
func tree(t testing.TB, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = load(t, dir, path)
		}
		return err
	}))
	return files
}

// checkSameResults wants the same files, with the same bytes in all that hold no timing.
func checkSameResults(t testing.TB, got, want map[string]string) {
	t.Helper()
	if g, w := slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)); !slices.Equal(g, w) {
		t.Fatalf("got the files %v, want %v", g, w)
	}
	for path := range want {
		if timed := path == workdir.PlanFile || path == workdir.ManifestFile || strings.HasPrefix(path, "fits/"); !timed && got[path] != want[path] {
			t.Errorf("%s differs", path)
		}
	}
}

// rowsOf reads one of the TSV tables in an output folder.
func rowsOf(t testing.TB, dir, name string) (rows []map[string]string) {
	t.Helper()
	reader := csv.NewReader(strings.NewReader(load(t, dir, name+".tsv")))
	reader.Comma = '\t'
	lines, err := reader.ReadAll()
	must(t, err)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, column := range lines[0] {
			row[column] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func columnOf(t testing.TB, dir, name, column string) (values []string) {
	t.Helper()
	for _, row := range rowsOf(t, dir, name) {
		values = append(values, row[column])
	}
	return values
}

func checkColumn(t testing.TB, dir, name, column string, want ...string) {
	t.Helper()
	if got := columnOf(t, dir, name, column); !slices.Equal(got, want) {
		t.Errorf("%s.%s is %q, want %q", name, column, got, want)
	}
}

func checkLeftOut(t testing.TB, dir, kind, name, reason string) {
	t.Helper()
	if !slices.ContainsFunc(rowsOf(t, dir, "left_out"), func(row map[string]string) bool {
		return row["kind"] == kind && row["name"] == name && strings.Contains(row["reason"], reason)
	}) {
		t.Errorf("the %s %s is not listed as %q in:\n%.2000s", kind, name, reason, load(t, dir, "left_out.tsv"))
	}
}

func warningsOf(t testing.TB, dir string) string {
	t.Helper()
	return strings.Join(parse[workdir.Manifest](t, load(t, dir, workdir.ManifestFile)).Warnings, "\n")
}

func modelOf(t testing.TB, dir, id string) *sggm.Model {
	t.Helper()
	return parse[*sggm.Model](t, load(t, dir, workdir.ModelFile(id)))
}

func checkNear(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}
