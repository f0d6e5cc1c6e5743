package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/links/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func check[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// triangle is a subset whose first two genes are unlinked where the third is positive, with a given q-value.
func triangle(t testing.TB, name string, genes [3]string, q float64) Subset {
	data := scenario.Positive.Draw("", 300, 1, rand.New(rand.NewPCG(1, 2)))
	data.Names = genes[:]
	model := check(scenario.FitClique(t.Context(), data, sggm.Box{genes[2]: {Low: 0, High: math.Inf(1)}}))(t)
	return Subset{
		Name: name, Model: model, PlainScore: model.Score.Total - 5, ChainScores: []float64{-10, -10.2, -14},
		Pictures: check(plotdata.Pictures(data, model, sentences.Among))(t),
		Evidence: &evidence.Assessment{Edges: []evidence.Edge{
			{Neighbours: genes[2:], PValue: new(q / 10), QValue: &q}, {Neighbours: genes[1:2]}, {Neighbours: genes[:1]},
		}},
	}
}

// withTail hangs a random tree of more genes on a subset.
func withTail(s Subset, genes int, rng *rand.Rand) Subset {
	model := *s.Model
	model.Variables, model.Edges = slices.Clone(model.Variables), slices.Clone(model.Edges)
	for g := range genes {
		name := fmt.Sprintf("GENE%d", 1000*g+rng.IntN(1000))
		parent := model.Variables[rng.IntN(len(model.Variables))].Name
		model.Variables = append(model.Variables, sggm.Variable{Name: name})
		model.Edges = append(model.Edges, sggm.Edge{A: parent, B: name, PartialCorrelation: rng.Float64() - 0.3, Posterior: new(rng.Float64())})
	}
	s.Model = &model
	return s
}

// strataRun has strata, and no link was tested against a context.
func strataRun(t testing.TB) Run {
	rng := rand.New(rand.NewPCG(3, 4))
	stable := triangle(t, "strong", [3]string{"ESR1", "GATA3", "FOXA1"}, 0.003)
	stable.Evidence.Edges[0].Stability, stable.Evidence.Edges[0].StratumStability = new(1.0), new(0.85)
	stable.Evidence.HeldOut = &evidence.HeldOut{Resamples: 20, LogLikelihood: -3.5, Gain: 0.04, Wins: 0.9}
	return Run{
		Title: "tumours.csv", Version: "1.2.3", Genes: 90, Samples: 300, Pairs: 9,
		Settings: []Setting{{"--seed", "7"}}, Warnings: []string{"The values look like raw counts."},
		Before:  []quality.Spread{{Sample: "s1", Quantiles: [5]float64{0, 1, 2, 3, 4}}, {Sample: "s2", Quantiles: [5]float64{1, 2, 3, 4, 9}}},
		Unusual: []quality.UnusualSample{{Sample: "s2", Reasons: []string{"its values vary far more", "40% of its values are zero"}}},
		After:   []quality.Spread{{Sample: "s1", Quantiles: [5]float64{1, 2, 3, 4, 5}}, {Sample: "s2", Quantiles: [5]float64{1, 2, 3, 4, 5}}},
		LeftOut: []remarks.Omission{{Kind: "gene", Name: "XIST", Reason: "constant"}, {Kind: "subset", Name: "tiny", Reason: "has 2 genes"}},
		Subsets: []Subset{
			withTail(triangle(t, "weak", [3]string{"TP53", "MDM2", "TP53BP1"}, 0.4), 25, rng),
			stable,
			withTail(triangle(t, "overlap", [3]string{"GATA3", "ESR1", "FOXA1"}, 0.01), 60, rng),
		},
	}
}

// largeRun has subsets of 30 genes, each with a stratum of its own.
func largeRun(t testing.TB, subsets int) Run {
	rng := rand.New(rand.NewPCG(5, 6))
	run := Run{Title: "large", Genes: 20000, Samples: 300, Pairs: 3 * subsets}
	for i := range subsets {
		genes := [3]string{fmt.Sprint("A", i), fmt.Sprint("B", i), fmt.Sprint("C", i)}
		run.Subsets = append(run.Subsets, withTail(triangle(t, fmt.Sprint("set ", i), genes, float64(i+1)/float64(subsets)), 27, rng))
	}
	return run
}
