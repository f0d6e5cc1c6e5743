package links

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/describe"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func TestVerdicts(t *testing.T) {
	for want, high := range map[findings.Verdict]func(*rand.Rand) (a, b float64){
		findings.Vanishes: func(rng *rand.Rand) (a, b float64) { return linktest.Correlated(0, rng) },
		findings.Weakens:  func(rng *rand.Rand) (a, b float64) { return linktest.Correlated(0.4, rng) },
		findings.Reverses: func(rng *rand.Rand) (a, b float64) { return linktest.Correlated(-0.4, rng) },
		findings.Drowned: func(rng *rand.Rand) (a, b float64) {
			a = rng.NormFloat64()
			return a, 0.8*a + 1.8*rng.NormFloat64()
		},
	} {
		rng := linktest.Seeded(7)
		data := statistic.Data{Genes: linktest.Draw(1500, func(int) []float64 {
			c := rng.NormFloat64()
			a, b := linktest.Correlated(0.8, rng)
			if c > 0 {
				a, b = high(rng)
			}
			return []float64{a, b, c}
		})}
		f := findingOn(t, data, "C")
		if f.Verdict != want || f.Weak.Samples != 500 || f.Strong.Samples != 500 || !f.Weak.Region.Holds(1) || len(f.Profile) != 8 {
			t.Errorf("want %s, and got %d steps with: %s", want, len(f.Profile), sentences.Sentence(f))
		}
		linktest.Near(t, "the strong correlation", f.Strong.R, 0.8, 0.06)
		if inside := lists.Map(data.Genes.Columns[2], f.Weak.Region.Holds); lists.Count(inside) != f.Weak.Samples {
			t.Errorf("%s holds for %d samples", sentences.Condition(f.Weak.Region, "C"), lists.Count(inside))
		}
	}
}

func TestLevelsAreComparedWithoutTheRareAndTheMissing(t *testing.T) {
	rng, column := linktest.Seeded(8), linktest.Labelled("subtype", 1200, "Basal", "LumA", "LumB", "")
	column.Labels[3] = "rare"
	f := findingOn(t, statistic.Data{Contexts: []expression.Covariate{column}, Genes: linktest.Draw(1200, func(s int) []float64 {
		a, b := linktest.Correlated([]float64{0, 0.7, 0.4, -0.9}[s%4], rng)
		return []float64{a + float64(s%4), b * float64(1+s%4), rng.NormFloat64()}
	})}, "subtype")
	levels := lists.Map(append([]findings.Group{f.Weak, f.Strong}, f.Others...), func(g findings.Group) string { return g.Region.Level })
	if !slices.Equal(levels, []string{"Basal", "LumA", "LumB"}) || f.Weak.Samples != 300 || f.Kind != findings.Column {
		t.Errorf("got the levels %q in: %s", levels, sentences.Sentence(f))
	}
	linktest.Near(t, "r in LumB", f.Others[0].R, 0.4, 0.1)
}

func TestAColumnExplainsItsStandInAndNotTheOtherWayRound(t *testing.T) {
	const n = 1200
	rng := linktest.Seeded(9)
	data := statistic.Data{
		Contexts:   []expression.Covariate{linktest.Labelled("subtype", n, "x", "y")},
		Covariates: []expression.Covariate{linktest.Labelled("batch", n, "1", "2", "3")},
		Genes: linktest.Draw(n, func(s int) []float64 {
			a, b := linktest.Correlated(0.8*float64(s%2), rng)
			return []float64{a, b, 2*float64(s%2) + rng.NormFloat64()}
		}),
	}
	if f := findingOn(t, data, "C"); !slices.Equal(f.ExplainedBy, []string{"subtype"}) || !strings.HasSuffix(sentences.Sentence(f).String(), "explained by subtype") {
		t.Errorf("got: %s", sentences.Sentence(f))
	}
	data.Contexts = append(data.Contexts, expression.Covariate{Name: "marker", Numbers: data.Genes.Columns[2]})
	if f := findingOn(t, data, "subtype"); f.ExplainedBy != nil {
		t.Errorf("got: %s", sentences.Sentence(f))
	}
	data.Genes = scenario.Positive.Draw("", n, 1, rng)
	if f := findingOn(t, data, "C"); f.ExplainedBy != nil {
		t.Errorf("a gene's own effect: %s", sentences.Sentence(f))
	}
}

func TestZerosAreLeftOutOfTheSizesAndCounted(t *testing.T) {
	sc := scenario.Positive
	sc.Measure = scenario.LogDropouts.Measure
	data := statistic.Data{Genes: sc.Draw("", 3000, 1, linktest.Seeded(10))}
	x := data.Genes.Columns
	if f, want := findingOn(t, data, "C"), lists.Count(lists.Marks(3000, func(s int) bool { return x[0][s] == 0 || x[1][s] == 0 })); f.ZerosLeftOut != want {
		t.Errorf("%d zeros were left out, want %d", f.ZerosLeftOut, want)
	}
}

func TestOnlyTheBestFindingsOfAColumnKeepTheirSamples(t *testing.T) {
	genes, column := scenario.Gaussian.KnockDown(45, 1, 600, linktest.Seeded(11))
	graph := &sggm.Model{Variables: scenario.Complete(genes).Variables}
	data := statistic.Data{Genes: genes, Contexts: []expression.Covariate{column}}
	s, err := screen.Screen(t.Context(), data, graph, screen.Options{AllPairs: true})
	if err != nil {
		t.Fatal(err)
	}
	found := selection.Select([]*findings.Screening{s}).Findings
	last, next := &found[findings.MaxWithPoints-1], &found[findings.MaxWithPoints]
	if err := describe.Describe(t.Context(), data, []*findings.Finding{last, next}, describe.Options{Threads: 1}); err != nil || last.Weak.Points.Len() != 300 || next.Weak.Points != nil || next.Weak.Samples != 300 {
		t.Errorf("got %d and %d points, and the error %v", last.Weak.Points.Len(), next.Weak.Points.Len(), err)
	}
}

// Ties, zeros, copies of a gene, gaps and tiny groups must give finite figures, and no finding that cannot be described.
func TestAwkwardDataGiveSoundFindings(t *testing.T) {
	total := 0
	for seed := range 400 {
		rng := linktest.Seeded(seed)
		n, genes := []int{3, 12, 25, 40, 80, 200, 520}[seed%7], 3+rng.IntN(4)
		coarseness, floor, copied := []float64{1e-9, 0.5, 2}[rng.IntN(3)], []float64{-9, -1, 0.3}[rng.IntN(3)], rng.IntN(5) == 0
		quantity := expression.Covariate{Name: "dose"}
		data := statistic.Data{Genes: linktest.Draw(n, func(s int) []float64 {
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
		data.Contexts = []expression.Covariate{linktest.Labelled("group", n, "x", "y", "x", "y", "", "z"), quantity}
		data.Covariates = []expression.Covariate{linktest.Labelled("batch", n, "1", "2", "3", "4", "5")}
		for _, f := range described(t, data, screen.Options{AllPairs: seed%3 == 0}) {
			total++
			for _, g := range append(f.Others, f.Weak, f.Strong) {
				if !(-1 <= g.Low && g.Low <= g.R && g.R <= g.High && g.High <= 1) || g.Samples < findings.MinGroup || !(f.PValue > 0 && f.PValue <= f.QValue) {
					t.Errorf("draw %d: p = %g, q = %g, %d samples: %s", seed, f.PValue, f.QValue, g.Samples, sentences.Sentence(f))
				}
			}
		}
	}
	if total < 100 {
		t.Errorf("only %d findings were checked", total)
	}
}
