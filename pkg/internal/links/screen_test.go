package links

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// shareSmall returns how often some tests have a p-value of at most Threshold.
func shareSmall(draws int, tests func(rng *rand.Rand) []findings.Test) float64 {
	var small, all float64
	for i := range draws {
		for _, test := range tests(linktest.Seeded(i)) {
			if all++; test.P <= findings.Threshold {
				small++
			}
		}
	}
	return small / all
}

// A small version of the study, with limits that allow for its size.
func TestConstantLinksSeldomGetASmallPValue(t *testing.T) {
	for _, sc := range scenario.Nulls {
		if share := shareSmall(200, func(rng *rand.Rand) []findings.Test {
			return screened(t, statistic.Data{Genes: sc.Draw("", 600, 1, rng)}, screen.Options{}).Genes[:1]
		}); share > 0.1 {
			t.Errorf("%s: %.3f", sc.Name, share)
		}
	}
	for _, sc := range scenario.GroupNulls {
		if share := shareSmall(100, func(rng *rand.Rand) []findings.Test {
			data, column := sc.Draw(300, 1, rng)
			return screened(t, statistic.Data{Genes: data, Contexts: []expression.Covariate{column}}, screen.Options{}).Columns[0].Tests
		}); share > 0.1 {
			t.Errorf("%s: %.3f", sc.Name, share)
		}
	}
}

func TestALinkThatVariesGetsASmallPValueOnAnyScale(t *testing.T) {
	skewed := scenario.Positive
	skewed.Measure = scenario.LogNormal.Measure
	for _, sc := range []scenario.Scenario{scenario.Positive, skewed} {
		if power := shareSmall(200, func(rng *rand.Rand) []findings.Test {
			return screened(t, statistic.Data{Genes: sc.Draw("", 300, 1, rng)}, screen.Options{}).Genes[:1]
		}); power < 0.88 {
			t.Errorf("power %.3f", power)
		}
	}
}

func TestDropoutsFakeAFindingOnlyIfTheyAreNotKnown(t *testing.T) {
	rng := linktest.Seeded(4)
	data, zeros := statistic.Data{Genes: scenario.LogDropouts.Draw("", 5000, 1, rng)}, map[string][]bool{}
	// Regressing out a covariate scatters the zeros, so that their values no longer show them.
	for v, column := range data.Genes.Columns {
		zeros[data.Genes.Names[v]] = lists.Map(column, func(x float64) bool { return x == 0 })
		for s := range column {
			column[s] += 0.2 * rng.NormFloat64()
		}
	}
	if len(described(t, data, screen.Options{})) == 0 {
		t.Error("these dropouts fake nothing, so the guard is not tested")
	}
	if data.Zeros = zeros; len(described(t, data, screen.Options{})) > 0 {
		t.Error("known dropouts fake a finding")
	}
}

func TestAContextThatIsExactlyZeroWhenOffKeepsItsSamples(t *testing.T) {
	for name, on := range map[string]func(*rand.Rand) float64{
		"0 or 1":      func(*rand.Rand) float64 { return 1 },
		"0 or varied": func(rng *rand.Rand) float64 { return 5 + rng.NormFloat64() },
	} {
		for seed := range 8 {
			rng := linktest.Seeded(seed)
			f := findingOn(t, statistic.Data{Genes: linktest.Draw(600, func(s int) []float64 {
				isOn := float64(s % 2)
				a, b := linktest.Correlated(0.8*isOn, rng)
				return []float64{a, b, isOn * on(rng)}
			})}, "C")
			if f.PValue > 1e-6 || f.ZerosLeftOut != 0 || f.Weak.Samples != 300 || !f.Weak.Region.Holds(0) {
				t.Errorf("%s, draw %d: p = %g with %d zeros left out: %s", name, seed, f.PValue, f.ZerosLeftOut, sentences.Sentence(f))
			}
		}
	}
}

func TestAllPairsFindsWhatAPooledGraphLacks(t *testing.T) {
	rng := linktest.Seeded(5)
	data := statistic.Data{Contexts: []expression.Covariate{linktest.Labelled("group", 400, "up", "down")}, Genes: linktest.Draw(400, func(s int) []float64 {
		a, b := linktest.Correlated([]float64{0.5, -0.5}[s%2], rng)
		c, d := linktest.Correlated([]float64{0.8, 0.2}[s%2], rng)
		return []float64{a, b, c, d}
	})}
	graph := scenario.Complete(data.Genes)
	graph.Edges = []sggm.Edge{{A: "D", B: "C"}}
	for allPairs, want := range map[bool][]string{false: {"CD direct"}, true: {"AB indirect", "CD direct"}} {
		s, err := screen.Screen(t.Context(), data, graph, screen.Options{AllPairs: allPairs})
		if err != nil {
			t.Fatal(err)
		}
		got := lists.Map(selection.Select([]*findings.Screening{s}).Findings, func(f findings.Finding) string {
			return f.A + f.B + map[bool]string{false: " direct", true: " indirect"}[f.Indirect]
		})
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("with all pairs %v: got %q, want %q", allPairs, got, want)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	sc := scenario.Grouped{Base: scenario.Positive, Shares: []float64{0.5, 0.3, 0.2}, Links: []float64{0.8, 0.4, 0}}
	genes, column := sc.Draw(900, 3, linktest.Seeded(6))
	data := statistic.Data{Genes: genes, Contexts: []expression.Covariate{column, {Name: "dose", Numbers: genes.Columns[2]}}}
	want := described(t, data, screen.Options{AllPairs: true, Threads: 1})
	if diff := cmp.Diff(want, described(t, data, screen.Options{AllPairs: true, Threads: 5})); diff != "" || len(want) < 3 {
		t.Errorf("%d findings (-one thread +five):\n%s", len(want), diff)
	}
}

func BenchmarkScreen(b *testing.B) {
	data := statistic.Data{Genes: scenario.Gaussian.Draw("", 1000, 4, linktest.Seeded(1))}
	for b.Loop() {
		screened(b, data, screen.Options{Threads: 1})
	}
}

func TestAPairPaysForEachSetOfSamplesThatItWasTestedIn(t *testing.T) {
	// The subset's third gene lacks one sample, which the test of A and B then does without.
	without := func(sample int) *findings.Screening {
		genes := scenario.Positive.Draw("", 600, 1, linktest.Seeded(1))
		genes.Columns[2][sample] = math.NaN()
		return screened(t, statistic.Data{Genes: genes}.Complete(), screen.Options{})
	}
	for other, tests := range map[int]float64{0: 1, 1: 2} {
		f := selection.Select([]*findings.Screening{without(0), without(other)}).Findings[0]
		if f.PValue != tests*f.P {
			t.Errorf("without the samples 0 and %d: p = %g became %g, want a factor of %g", other, f.P, f.PValue, tests)
		}
	}
}
