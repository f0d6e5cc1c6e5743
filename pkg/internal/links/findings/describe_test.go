package findings

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func TestVerdicts(t *testing.T) {
	for want, high := range map[Verdict]func(*rand.Rand) (a, b float64){
		Vanishes: func(rng *rand.Rand) (a, b float64) { return correlated(0, rng) },
		Weakens:  func(rng *rand.Rand) (a, b float64) { return correlated(0.4, rng) },
		Reverses: func(rng *rand.Rand) (a, b float64) { return correlated(-0.4, rng) },
		Drowned: func(rng *rand.Rand) (a, b float64) {
			a = rng.NormFloat64()
			return a, 0.8*a + 1.8*rng.NormFloat64()
		},
	} {
		rng := seeded(7)
		data := Data{Genes: draw(1500, func(int) []float64 {
			c := rng.NormFloat64()
			a, b := correlated(0.8, rng)
			if c > 0 {
				a, b = high(rng)
			}
			return []float64{a, b, c}
		})}
		f := findingOn(t, data, "C")
		if f.Verdict != want || f.Weak.Samples != 500 || f.Strong.Samples != 500 || !f.Weak.Region.Holds(1) || len(f.Profile) != maxSteps {
			t.Errorf("want %s, and got %d steps with: %s", want, len(f.Profile), Sentence(f))
		}
		near(t, "the strong correlation", f.Strong.R, 0.8, 0.06)
		if inside := lists.Map(data.Genes.Columns[2], f.Weak.Region.Holds); count(inside) != f.Weak.Samples {
			t.Errorf("%s holds for %d samples", Condition(f.Weak.Region, "C"), count(inside))
		}
	}
}

func TestAWideIntervalDoesNotClaimThatALinkVanishes(t *testing.T) {
	if got := judge(Group{R: 0, Low: -0.3, High: 0.3}, Group{R: 0.9, Low: 0.8, High: 0.95}, make([][]float64, 2), make([][]float64, 2)); got != Weakens {
		t.Errorf("got %s", got)
	}
}

func TestLevelsAreComparedWithoutTheRareAndTheMissing(t *testing.T) {
	rng, column := seeded(8), labelled("subtype", 1200, "Basal", "LumA", "LumB", "")
	column.Labels[3] = "rare"
	f := findingOn(t, Data{Contexts: []expression.Covariate{column}, Genes: draw(1200, func(s int) []float64 {
		a, b := correlated([]float64{0, 0.7, 0.4, -0.9}[s%4], rng)
		return []float64{a + float64(s%4), b * float64(1+s%4), rng.NormFloat64()}
	})}, "subtype")
	levels := lists.Map(append([]Group{f.Weak, f.Strong}, f.Others...), func(g Group) string { return g.Region.Level })
	if !slices.Equal(levels, []string{"Basal", "LumA", "LumB"}) || f.Weak.Samples != 300 || !f.IsColumn {
		t.Errorf("got the levels %q in: %s", levels, Sentence(f))
	}
	near(t, "r in LumB", f.Others[0].R, 0.4, 0.1)
}

func TestAColumnExplainsItsStandInAndNotTheOtherWayRound(t *testing.T) {
	const n = 1200
	rng := seeded(9)
	data := Data{
		Contexts:   []expression.Covariate{labelled("subtype", n, "x", "y")},
		Covariates: []expression.Covariate{labelled("batch", n, "1", "2", "3")},
		Genes: draw(n, func(s int) []float64 {
			a, b := correlated(0.8*float64(s%2), rng)
			return []float64{a, b, 2*float64(s%2) + rng.NormFloat64()}
		}),
	}
	if f := findingOn(t, data, "C"); !slices.Equal(f.ExplainedBy, []string{"subtype"}) || !strings.HasSuffix(Sentence(f).String(), "explained by subtype") {
		t.Errorf("got: %s", Sentence(f))
	}
	data.Contexts = append(data.Contexts, expression.Covariate{Name: "marker", Numbers: data.Genes.Columns[2]})
	if f := findingOn(t, data, "subtype"); f.ExplainedBy != nil {
		t.Errorf("got: %s", Sentence(f))
	}
	data.Genes = scenario.Positive.Draw("", n, 1, rng)
	if f := findingOn(t, data, "C"); f.ExplainedBy != nil {
		t.Errorf("a gene's own effect: %s", Sentence(f))
	}
}

func TestZerosAreLeftOutOfTheSizesAndCounted(t *testing.T) {
	sc := scenario.Positive
	sc.Measure = scenario.LogDropouts.Measure
	data := Data{Genes: sc.Draw("", 3000, 1, seeded(10))}
	x := data.Genes.Columns
	if f, want := findingOn(t, data, "C"), count(mark(3000, func(s int) bool { return x[0][s] == 0 || x[1][s] == 0 })); f.ZerosLeftOut != want {
		t.Errorf("%d zeros were left out, want %d", f.ZerosLeftOut, want)
	}
}

func TestOnlyTheBestFindingsOfAColumnKeepTheirSamples(t *testing.T) {
	genes, column := scenario.Gaussian.KnockDown(45, 1, 600, seeded(11))
	graph := &sggm.Model{Variables: scenario.Complete(genes).Variables}
	data := Data{Genes: genes, Contexts: []expression.Covariate{column}}
	s, err := Screen(t.Context(), data, graph, Options{AllPairs: true})
	if err != nil {
		t.Fatal(err)
	}
	found := Select([]*Screening{s}).Findings
	last, next := &found[MaxWithPoints-1], &found[MaxWithPoints]
	if err := Describe(t.Context(), data, []*Finding{last, next}, 1); err != nil || last.Weak.Points.Len() != 300 || next.Weak.Points != nil || next.Weak.Samples != 300 {
		t.Errorf("got %d and %d points, and the error %v", last.Weak.Points.Len(), next.Weak.Points.Len(), err)
	}
}
