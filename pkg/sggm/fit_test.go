package sggm

import (
	"math"
	"os"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
)

func readData(t testing.TB, path string) Data {
	t.Helper()
	names, columns := testenv.Columns(t, path)
	return Data{names, columns}
}

func readModel(t testing.TB, path string) *Model {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	m, err := ReadModel(file)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// bare returns only what Fit may read of a model.
func bare(m *Model) *Model {
	var s Model
	for _, v := range m.Variables {
		s.Variables = append(s.Variables, Variable{Name: v.Name})
	}
	for _, e := range m.Edges {
		s.Edges = append(s.Edges, Edge{A: e.A, B: e.B, Stratum: e.Stratum})
	}
	return &s
}

func mustFit(t testing.TB, data Data, structure *Model, p Penalty) *Model {
	t.Helper()
	m, err := Fit(t.Context(), data, structure, p)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.8g, want %.8g within %g", what, got, want, tolerance)
	}
}

const marks = "../../examples/marks.csv"

func TestFitReproducesTheReferences(t *testing.T) {
	for model, data := range map[string]string{
		"marks_plain": marks, "marks_stratified": marks, "bowtie_shared_hub": "testdata/bowtie.csv",
		"seven_generating": "testdata/seven.csv", "seven_partial_merge": "testdata/seven.csv",
	} {
		t.Run(model, func(t *testing.T) { checkReference(t, "testdata/"+model+".json", data) })
	}
	t.Run("aml_best_known", func(t *testing.T) {
		checkReference(t, testenv.Shared(t, "reference/likelihood/aml_best_known.json"), testenv.Shared(t, "data/aml_rppa.csv"))
	})
}

func checkReference(t *testing.T, modelPath, dataPath string) {
	want, data := readModel(t, modelPath), readData(t, dataPath)
	got := mustFit(t, data, bare(want), want.Score.Penalty)
	t.Logf("score %.5f, reference %.4f; log Z %.7f, reference %.7f", got.Score.Total, want.Score.Total, got.Score.LogZ, want.Score.LogZ)
	near(t, "score", got.Score.Total, want.Score.Total, 0.001)
	near(t, "log-likelihood", got.Score.LogLikelihood, want.Score.LogLikelihood, 0.001)
	near(t, "log Z", got.Score.LogZ, want.Score.LogZ, 1e-4)
	near(t, "parameters", float64(got.Score.Parameters), float64(want.Score.Parameters), 0)
	for v, variable := range want.Variables {
		near(t, "mean of "+variable.Name, got.Variables[v].Mean, variable.Mean, 1e-8)
		near(t, "variance of "+variable.Name, got.Variables[v].Variance, variable.Variance, 1e-3*variable.Variance)
	}
	for i, e := range want.Edges {
		near(t, "covariance of "+e.label(), got.Edges[i].Covariance, e.Covariance, 1e-3*math.Abs(e.Covariance))
	}
	densities, err := want.LogDensities(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "sum of the reference's log densities", floats.Sum(densities), want.Score.LogLikelihood, 0.001)
}

func TestContrastOnMarksIsThePapers(t *testing.T) {
	data := readData(t, marks)
	plain := mustFit(t, data, readModel(t, "testdata/marks_plain.json"), Penalty{})
	m := mustFit(t, data, readModel(t, "testdata/marks_stratified.json"), Penalty{})
	c := m.Edges[1].Contrast
	near(t, "samples inside", float64(c.SamplesInside), 39, 0)
	near(t, "partial correlation inside", *c.Inside, -0.0017, 5e-5)
	near(t, "partial correlation overall", *c.Overall, 0.3171, 5e-5)
	near(t, "gain", c.Gain, m.Score.Total-plain.Score.Total, 1e-4)
}
