package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// This file has the cohorts of the tests of replicate and of changes.

// plant says in which samples a triangle's A and B have which correlation where C is negative. Elsewhere they have none.
type plant func(sample int) float64

func always(r float64) plant { return func(int) float64 { return r } }

// switching has one correlation in the first 300 samples, and another in the later ones.
func switching(before, after float64) plant {
	return func(s int) float64 {
		if s < 300 {
			return before
		}
		return after
	}
}

// patients draws the samples from first up to end, each the same in every call. Triangle number i has the genes Ai, Bi and Ci.
func patients(first, end int, plants ...plant) *expression.Matrix {
	m := &expression.Matrix{Values: make([]float64, 3*len(plants)*(end-first))}
	for s := first; s < end; s++ {
		m.Samples = append(m.Samples, fmt.Sprint("p", s))
	}
	for i, link := range plants {
		m.Genes = append(m.Genes, fmt.Sprint("A", i), fmt.Sprint("B", i), fmt.Sprint("C", i))
		for s := first; s < end; s++ {
			rng := rand.New(rand.NewPCG(uint64(s), uint64(i)))
			u, v, c := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
			if r := link(s); c < 0 {
				v = r*u + math.Sqrt(1-r*r)*v
			}
			m.Gene(3 * i)[s-first], m.Gene(3*i + 1)[s-first], m.Gene(3*i + 2)[s-first] = 10+c+u, 10+c+v, 10+c
		}
	}
	return m
}

func without(m *expression.Matrix, genes ...string) *expression.Matrix {
	m.KeepGenes(slices.DeleteFunc(lists.Sequence(len(m.Genes)), func(g int) bool { return slices.Contains(genes, m.Genes[g]) }))
	return m
}

// seriesJob returns a quick versioned job. next gives it its data.
func seriesJob(t testing.TB) Job {
	job := NewJob("", filepath.Join(t.TempDir(), "out"))
	job.Versioned, job.Options.Search.Effort, job.Options.Search.NoStrata = true, 0.05, true
	return job
}

func next(t testing.TB, job Job, m *expression.Matrix) Job {
	job.Input = save(t, "data.csv", csvOf(m))
	return job
}

// linesOf returns some columns of a table's rows of one kind, sorted.
func linesOf(t testing.TB, dir, table, kind, columns string) (lines []string) {
	t.Helper()
	for _, row := range rowsOf(t, dir, table) {
		if row["kind"] == kind {
			lines = append(lines, strings.TrimSpace(strings.Join(lists.Map(strings.Fields(columns), func(column string) string { return row[column] }), " ")))
		}
	}
	slices.Sort(lines)
	return lines
}

// planted keeps the lines on a planted link. As that varies, so can the other links of its triangle.
func planted(lines []string) []string {
	return slices.DeleteFunc(lines, func(line string) bool { return !strings.HasPrefix(strings.Fields(line)[1], "B") })
}

// checkLines wants lines that begin with these texts, and no others.
func checkLines(t testing.TB, got []string, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, strings.HasPrefix) {
		t.Errorf("got\n  %s\nwant\n  %s", strings.Join(got, "\n  "), strings.Join(want, "\n  "))
	}
}
