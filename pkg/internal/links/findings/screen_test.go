package findings

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// shareSmall returns how often some tests have a p-value of at most Threshold.
func shareSmall(draws int, tests func(rng *rand.Rand) []Test) float64 {
	var small, all float64
	for i := range draws {
		for _, test := range tests(seeded(i)) {
			if all++; test.P <= Threshold {
				small++
			}
		}
	}
	return small / all
}

// A small version of the study, with limits that allow for its size.
func TestConstantLinksSeldomGetASmallPValue(t *testing.T) {
	for _, sc := range scenario.Nulls {
		if share := shareSmall(200, func(rng *rand.Rand) []Test {
			return screened(t, Data{Genes: sc.Draw("", 600, 1, rng)}, Options{}).Genes[:1]
		}); share > 0.1 {
			t.Errorf("%s: %.3f", sc.Name, share)
		}
	}
	for _, sc := range scenario.GroupNulls {
		if share := shareSmall(100, func(rng *rand.Rand) []Test {
			data, column := sc.Draw(300, 1, rng)
			return screened(t, Data{Genes: data, Contexts: []expression.Covariate{column}}, Options{}).Columns[0].Tests
		}); share > 0.1 {
			t.Errorf("%s: %.3f", sc.Name, share)
		}
	}
}

func TestALinkThatVariesGetsASmallPValueOnAnyScale(t *testing.T) {
	skewed := scenario.Positive
	skewed.Measure = scenario.LogNormal.Measure
	for _, sc := range []scenario.Scenario{scenario.Positive, skewed} {
		if power := shareSmall(200, func(rng *rand.Rand) []Test {
			return screened(t, Data{Genes: sc.Draw("", 300, 1, rng)}, Options{}).Genes[:1]
		}); power < 0.88 {
			t.Errorf("power %.3f", power)
		}
	}
}

func TestDropoutsFakeAFindingOnlyIfTheyAreNotKnown(t *testing.T) {
	rng := seeded(4)
	data, zeros := Data{Genes: scenario.LogDropouts.Draw("", 5000, 1, rng)}, map[string][]bool{}
	// Regressing out a covariate scatters the zeros, so that their values no longer show them.
	for v, column := range data.Genes.Columns {
		zeros[data.Genes.Names[v]] = lists.Map(column, func(x float64) bool { return x == 0 })
		for s := range column {
			column[s] += 0.2 * rng.NormFloat64()
		}
	}
	if len(described(t, data, Options{})) == 0 {
		t.Error("these dropouts fake nothing, so the guard is not tested")
	}
	if data.Zeros = zeros; len(described(t, data, Options{})) > 0 {
		t.Error("known dropouts fake a finding")
	}
}

func TestAContextThatIsExactlyZeroWhenOffKeepsItsSamples(t *testing.T) {
	for name, on := range map[string]func(*rand.Rand) float64{
		"0 or 1":      func(*rand.Rand) float64 { return 1 },
		"0 or varied": func(rng *rand.Rand) float64 { return 5 + rng.NormFloat64() },
	} {
		for seed := range 8 {
			rng := seeded(seed)
			f := findingOn(t, Data{Genes: draw(600, func(s int) []float64 {
				isOn := float64(s % 2)
				a, b := correlated(0.8*isOn, rng)
				return []float64{a, b, isOn * on(rng)}
			})}, "C")
			if f.PValue > 1e-6 || f.ZerosLeftOut != 0 || f.Weak.Samples != 300 || !f.Weak.Region.Holds(0) {
				t.Errorf("%s, draw %d: p = %g with %d zeros left out: %s", name, seed, f.PValue, f.ZerosLeftOut, Sentence(f))
			}
		}
	}
}

func TestAllPairsFindsWhatAPooledGraphLacks(t *testing.T) {
	rng := seeded(5)
	data := Data{Contexts: []expression.Covariate{labelled("group", 400, "up", "down")}, Genes: draw(400, func(s int) []float64 {
		a, b := correlated([]float64{0.5, -0.5}[s%2], rng)
		c, d := correlated([]float64{0.8, 0.2}[s%2], rng)
		return []float64{a, b, c, d}
	})}
	graph := scenario.Complete(data.Genes)
	graph.Edges = []sggm.Edge{{A: "D", B: "C"}}
	for allPairs, want := range map[bool][]string{false: {"CD direct"}, true: {"AB indirect", "CD direct"}} {
		s, err := Screen(t.Context(), data, graph, Options{AllPairs: allPairs})
		if err != nil {
			t.Fatal(err)
		}
		got := lists.Map(Select([]*Screening{s}).Findings, func(f Finding) string {
			return f.A + f.B + map[bool]string{false: " direct", true: " indirect"}[f.Indirect]
		})
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("with all pairs %v: got %q, want %q", allPairs, got, want)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	sc := scenario.Grouped{Base: scenario.Positive, Shares: []float64{0.5, 0.3, 0.2}, Links: []float64{0.8, 0.4, 0}}
	genes, column := sc.Draw(900, 3, seeded(6))
	data := Data{Genes: genes, Contexts: []expression.Covariate{column, {Name: "dose", Numbers: genes.Columns[2]}}}
	want := described(t, data, Options{AllPairs: true, Threads: 1})
	if diff := cmp.Diff(want, described(t, data, Options{AllPairs: true, Threads: 5}), cmp.AllowUnexported(Finding{})); diff != "" || len(want) < 3 {
		t.Errorf("%d findings (-one thread +five):\n%s", len(want), diff)
	}
}

// Ties, zeros, copies of a gene, gaps and tiny groups must give finite figures, and no finding that cannot be described.
func TestAwkwardDataGiveSoundFindings(t *testing.T) {
	total := 0
	for seed := range 400 {
		rng := seeded(seed)
		n, genes := []int{3, 12, 25, 40, 80, 200, 520}[seed%7], 3+rng.IntN(4)
		coarseness, floor, copied := []float64{1e-9, 0.5, 2}[rng.IntN(3)], []float64{-9, -1, 0.3}[rng.IntN(3)], rng.IntN(5) == 0
		quantity := expression.Covariate{Name: "dose"}
		data := Data{Genes: draw(n, func(s int) []float64 {
			x := make([]float64, genes)
			for v := range x {
				x[v] = rng.NormFloat64()
			}
			x[1] = x[1]/5 + x[0]*math.Copysign(1, []float64{x[2], float64(s%2) - 0.5}[seed%2])
			if copied {
				x[genes-1] = x[0]
			}
			quantity.Numbers = append(quantity.Numbers, []float64{math.Round(x[2]), math.NaN()}[rng.IntN(5)/4])
			return lists.Map(x, func(value float64) float64 { return coarseness * math.Round(max(floor, value)/coarseness) })
		})}
		data.Contexts = []expression.Covariate{labelled("group", n, "x", "y", "x", "y", "", "z"), quantity}
		data.Covariates = []expression.Covariate{labelled("batch", n, "1", "2", "3", "4", "5")}
		for _, f := range described(t, data, Options{AllPairs: seed%3 == 0}) {
			total++
			for _, g := range append(f.Others, f.Weak, f.Strong) {
				if !(-1 <= g.Low && g.Low <= g.R && g.R <= g.High && g.High <= 1) || g.Samples < MinGroup || !(f.PValue > 0 && f.PValue <= f.QValue) {
					t.Errorf("draw %d: p = %g, q = %g, %d samples: %s", seed, f.PValue, f.QValue, g.Samples, Sentence(f))
				}
			}
		}
	}
	if total < 100 {
		t.Errorf("only %d findings were checked", total)
	}
}

func BenchmarkScreen(b *testing.B) {
	data := Data{Genes: scenario.Gaussian.Draw("", 1000, 4, seeded(1))}
	for b.Loop() {
		screened(b, data, Options{Threads: 1})
	}
}

func TestSmallLevelsAmongManyNeedALargerDeviation(t *testing.T) {
	levelOf := func(r float64, samples int) level {
		u, v := make([]float64, samples), make([]float64, samples)
		u[0], v[0], v[1] = 1, r, math.Sqrt(1-r*r)
		return level{residuals: residuals{u: u, v: v}}
	}
	// In both, the last level lies 4 standard errors from 0.
	pValue := func(samples int) float64 {
		return heterogeneity([]level{levelOf(0, 1e5), levelOf(0, 1e5), levelOf(math.Tanh(4/math.Sqrt(float64(samples-3))), samples)})
	}
	near(t, "p with a large level", pValue(100), math.Exp(-8), 1e-5)
	if p := pValue(12); p < 10*math.Exp(-8) || p > Threshold {
		t.Errorf("p with a small level is %g", p)
	}
}
