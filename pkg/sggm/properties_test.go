package sggm

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

var references = map[string]string{"marks_stratified": marks, "bowtie_shared_hub": "testdata/bowtie.csv", "seven_partial_merge": "testdata/seven.csv"}

func TestOrderShiftAndScaleDoNotChangeAFit(t *testing.T) {
	for name, path := range references {
		for seed := range uint64(3) {
			rng, data, m := rand.New(rand.NewPCG(seed, 0)), readData(t, path), readModel(t, "testdata/"+name+".json")
			want := mustFit(t, data, m, Penalty{Gamma: 0.5}).Score.Total
			for v, column := range data.Columns {
				// Powers of two keep the marks that lie on a bound exactly there.
				scale, shift := math.Ldexp(float64(1-2*rng.IntN(2)), rng.IntN(60)-30), float64(rng.IntN(1000))
				change := func(x float64) float64 { return (x + shift) * scale }
				for s, x := range column {
					column[s] = change(x)
				}
				for _, e := range m.Edges {
					for _, box := range e.Stratum {
						if side, ok := box[data.Names[v]]; ok {
							box[data.Names[v]] = Interval{min(change(side.Low), change(side.High)), max(change(side.Low), change(side.High))}
						}
					}
				}
				want -= float64(len(column)) * math.Log(math.Abs(scale))
			}
			rng.Shuffle(len(m.Variables), func(i, j int) { m.Variables[i], m.Variables[j] = m.Variables[j], m.Variables[i] })
			slices.Reverse(m.Edges)
			for i, e := range m.Edges {
				m.Edges[i].A, m.Edges[i].B = e.B, e.A
			}
			near(t, "score of "+name, mustFit(t, data, m, Penalty{Gamma: 0.5}).Score.Total, want, 0.002)
		}
	}
}

// Weighted by the plain graph's density over the model's, exact draws follow the plain graph.
func TestDrawsFollowTheDensity(t *testing.T) {
	const n = 100_000
	for name := range references {
		m := readModel(t, "testdata/"+name+".json")
		draws, err := m.Sample(t.Context(), n, rand.New(rand.NewPCG(1, 2)))
		if err != nil {
			t.Fatal(err)
		}
		// Narrower than the model, so that the weights are bounded.
		narrow := &Model{Variables: slices.Clone(m.Variables), Edges: slices.Clone(m.Edges)}
		for v := range narrow.Variables {
			narrow.Variables[v].Variance *= 0.7
		}
		for i := range narrow.Edges {
			narrow.Edges[i].Covariance, narrow.Edges[i].Stratum = 0.7*narrow.Edges[i].Covariance, nil
		}
		own, _ := m.LogDensities(t.Context(), draws)
		weights, err := narrow.LogDensities(t.Context(), draws)
		if err != nil {
			t.Fatal(err)
		}
		for s := range weights {
			weights[s] = math.Exp(weights[s] - own[s])
		}
		near(t, name+": mean weight", stat.Mean(weights, nil), 1, 0.02)
		for v, variable := range narrow.Variables {
			mean, variance := stat.MeanVariance(draws.Columns[v], weights)
			near(t, name+": mean of "+variable.Name, mean, variable.Mean, 0.03*math.Sqrt(variable.Variance))
			near(t, name+": variance of "+variable.Name, variance, variable.Variance, 0.04*variable.Variance)
		}
	}
}

func TestPenalties(t *testing.T) {
	data, m := readData(t, marks), readModel(t, "testdata/marks_plain.json")
	bic := mustFit(t, data, m, Penalty{}).Score.Total
	near(t, "gamma", mustFit(t, data, m, Penalty{Gamma: 0.5}).Score.Total, bic-6*math.Log(5), 1e-9)
	near(t, "kappa", mustFit(t, data, m, Penalty{Kappa: 0.5}).Score.Total, bic-3*math.Log(2.5), 1e-9)
}

func TestWrongStructuresAreNamed(t *testing.T) {
	const triangle = `{"a":"A","b":"C"},{"a":"B","b":"C"},`
	for edges, want := range map[string]string{
		`{"a":"A","b":"Z"}`:                                                                        `"Z"`,
		`{"a":"A","b":"A"}`:                                                                        `"A"`,
		`{"a":"A","b":"B"},{"a":"B","b":"A"}`:                                                      "repeats",
		triangle + `{"a":"A","b":"D"},{"a":"B","b":"D"}`:                                           "decomposable",
		triangle + `{"a":"A","b":"B","stratum":[{"D":[0,1]}]}`:                                     `"D"`,
		triangle + `{"a":"A","b":"B","stratum":[{"C":[1,0]}]}`:                                     `"C"`,
		triangle + `{"a":"A","b":"B","stratum":[{"C":[1]}]}`:                                       "[low, high]",
		triangle + `{"a":"A","b":"D"},{"a":"B","b":"D"},{"a":"A","b":"B","stratum":[{"C":[0,1]}]}`: "separator",
	} {
		_, err := ReadModel(strings.NewReader(`{"variables":[{"name":"A"},{"name":"B"},{"name":"C"},{"name":"D"}],"edges":[` + edges + `]}`))
		if fault.KindOf(err) != fault.Input || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %s", edges, err, want)
		}
	}
}

func FuzzReadModel(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.json")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text)
	}
	data := readData(f, marks)
	f.Fuzz(func(t *testing.T, text []byte) {
		m, err := ReadModel(bytes.NewReader(text))
		if err != nil {
			if fault.KindOf(err) != fault.Input {
				t.Fatalf("%v does not blame the input", err)
			}
			return
		}
		if text, err = json.Marshal(m); err == nil {
			_, err = ReadModel(bytes.NewReader(text))
		}
		if err != nil {
			t.Fatalf("the model does not survive saving: %v", err)
		}
		if fitted, err := Fit(t.Context(), data, m, Penalty{}); err == nil && !(math.Abs(fitted.Score.Total) < math.Inf(1)) {
			t.Fatalf("the score is %g", fitted.Score.Total)
		}
		if draws, err := m.Sample(t.Context(), 3, rand.New(rand.NewPCG(1, 2))); err == nil && draws.Samples() != 3 {
			t.Fatalf("got %d draws", draws.Samples())
		}
	})
}
