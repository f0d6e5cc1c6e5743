package search

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func readData(t testing.TB, path string) sggm.Data {
	t.Helper()
	names, columns := testenv.Columns(t, path)
	return sggm.Data{Names: names, Columns: columns}
}

func mustRun(t testing.TB, data sggm.Data, o Options) *Result {
	t.Helper()
	result, err := Run(t.Context(), data, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func mustProblem(t testing.TB, data sggm.Data, o Options) *problem {
	t.Helper()
	p, err := newProblem(t.Context(), data, o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s = %.8f, want %.8f within %g", what, got, want, tolerance)
	}
}

func encoded(t testing.TB, v any) string {
	t.Helper()
	text, err := json.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// edgesOf returns a model's edges by their ends in alphabetical order, as in "A-B".
func edgesOf(m *sggm.Model) map[string]sggm.Edge {
	edges := map[string]sggm.Edge{}
	for _, e := range m.Edges {
		edges[min(e.A, e.B)+"-"+max(e.A, e.B)] = e
	}
	return edges
}
