package links

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

var (
	negative = scenario.Scenario{Name: "independent where C < 0", Stratum: func(x []float64) bool { return x[0] < 0 }}
	ends     = scenario.Scenario{Name: "independent at both ends of C", Stratum: func(x []float64) bool { return math.Abs(x[0]) > 0.6745 }}
	// corner is the stratum of scenario.Corner.
	corner = sggm.Edge{A: "B", B: "A", Stratum: []sggm.Box{{"C": {Low: -0.3, High: math.Inf(1)}, "D": {Low: -0.3, High: math.Inf(1)}}}}
	byHalf = scenario.Grouped{Shares: []float64{0.5, 0.5}, Links: []float64{0, 0.6}}
)

func drawn(sc scenario.Scenario, samples, neighbours, seed int) statistic.Data {
	return statistic.Data{Genes: sc.Draw("", samples, neighbours, linktest.Seeded(seed))}
}

func grouped(g scenario.Grouped, samples, seed int) statistic.Data {
	genes, column := g.Draw(samples, 1, linktest.Seeded(seed))
	return statistic.Data{Genes: genes, Contexts: []expression.Covariate{column}}
}

func TestAHypothesisGivesItsFindingInItsOwnData(t *testing.T) {
	quantity := byHalf
	quantity.AsQuantity = true
	for name, data := range map[string]statistic.Data{
		"high": drawn(scenario.Positive, 600, 2, 1), "low": drawn(negative, 600, 1, 2), "middle": drawn(scenario.Middle, 900, 1, 3), "ends": drawn(ends, 900, 1, 4),
		"levels": grouped(byHalf, 400, 5), "quantity": grouped(quantity, 400, 6),
	} {
		context := "C"
		if data.Contexts != nil {
			context = data.Contexts[0].Name
		}
		f := findingOn(t, data, context)
		o := retest.HypothesisOf(f).Test(data, true)
		linktest.Near(t, name+": z", o.Z, f.Z, 1e-6)
		for i, got := range []findings.Group{o.Weak, o.Strong} {
			want := []findings.Group{f.Weak, f.Strong}[i]
			want.Low, want.High = got.Low, got.High // a finding's are widened
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s (-finding +test):\n%s", name, diff)
			}
		}
	}
}

func TestOnlyTheSameDifferenceCounts(t *testing.T) {
	for _, pair := range [][2]scenario.Scenario{{scenario.Positive, negative}, {negative, scenario.Positive}, {scenario.Middle, ends}, {ends, scenario.Middle}} {
		h := retest.HypothesisOf(findingOn(t, drawn(pair[0], 900, 1, 1), "C"))
		same, opposite := h.Test(drawn(pair[0], 900, 1, 2), false), h.Test(drawn(pair[1], 900, 1, 3), false)
		if same.P() > 1e-4 || h.Effect(same) < 0.3 || opposite.P() < 0.999 || h.Effect(opposite) > -0.3 {
			t.Errorf("%s: p is %g there, and %g where it is the other way round", pair[0].Name, same.P(), opposite.P())
		}
	}
}

func TestThresholdsCarryOverByRank(t *testing.T) {
	first, second := drawn(scenario.Corner, 900, 2, 1), drawn(scenario.Corner, 700, 2, 2)
	rescaled := statistic.Data{Genes: sggm.Data{Names: second.Genes.Names}}
	for _, column := range second.Genes.Columns {
		rescaled.Genes.Columns = append(rescaled.Genes.Columns, lists.Map(column, func(x float64) float64 { return 100 + math.Exp(x/4) }))
	}
	stratum := retest.StratumHypothesis(corner, []string{"C", "D"}, first)
	for _, h := range []retest.Hypothesis{stratum, retest.HypothesisOf(findingOn(t, drawn(scenario.Positive, 900, 2, 3), "C"))} {
		plain, other := h.Test(second, false), h.Test(rescaled, false)
		if plain.Z < 3 || plain.Weak.Samples != other.Weak.Samples {
			t.Errorf("%s: z is %g, with %d and %d weak samples", h.Shape, plain.Z, plain.Weak.Samples, other.Weak.Samples)
		}
		linktest.Near(t, "z in other units", other.Z, plain.Z, 1e-9)
	}

	// The model's own reading of the boxes selects the same samples, in both cohorts.
	for _, c := range []struct {
		data    statistic.Data
		stratum []sggm.Box
	}{{first, corner.Stratum}, {rescaled, stratum.Test(rescaled, false).Stratum}} {
		inside, err := sggm.Edge{Stratum: c.stratum}.Inside(c.data.Genes)
		if got := stratum.Test(c.data, false).Weak.Samples; err != nil || got != lists.Count(inside) {
			t.Errorf("%d samples inside, want %d (%v)", got, lists.Count(inside), err)
		}
	}
}

func TestAConstantLinkSeldomReplicates(t *testing.T) {
	const draws = 40
	hypotheses := []retest.Hypothesis{
		retest.HypothesisOf(findingOn(t, drawn(scenario.Positive, 900, 2, 1), "C")), retest.HypothesisOf(findingOn(t, drawn(negative, 900, 2, 1), "C")),
		retest.HypothesisOf(findingOn(t, drawn(scenario.Middle, 900, 2, 1), "C")), retest.StratumHypothesis(corner, []string{"C", "D"}, drawn(scenario.Corner, 900, 2, 1)),
	}
	for _, sc := range scenario.Nulls {
		small := 0.0
		for seed := range draws {
			data := drawn(sc, 300, 2, 100+seed)
			for _, h := range hypotheses {
				if h.Test(data, false).P() <= 0.05 {
					small++
				}
			}
		}
		// Three standard errors above 0.05.
		if share := small / float64(draws*len(hypotheses)); share > 0.1 {
			t.Errorf("%s: %.3f have a small p-value", sc.Name, share)
		}
	}
}

func TestDropoutsInTheContextReplicateNothing(t *testing.T) {
	h := retest.HypothesisOf(findingOn(t, drawn(scenario.Positive, 900, 1, 1), "C"))
	data := drawn(scenario.Gaussian, 3000, 1, 2)
	for s := range data.Genes.Columns[2] {
		if data.Genes.Columns[2][s] += 10; s%5 == 0 {
			data.Genes.Columns[2][s] = 0
		}
	}
	if o := h.Test(data, false); h.Effect(o) < 0.15 || o.P() < 0.05 {
		t.Errorf("the dropouts fake a difference of %.2f, and p is %g", h.Effect(o), o.P())
	}
}

func TestWhatCannotBeTestedSaysWhy(t *testing.T) {
	byGene, byLevel := retest.HypothesisOf(findingOn(t, drawn(scenario.Positive, 900, 1, 1), "C")), retest.HypothesisOf(findingOn(t, grouped(byHalf, 400, 5), "group"))
	stratum := retest.StratumHypothesis(corner, []string{"C", "D"}, drawn(scenario.Corner, 900, 2, 1))
	changed := func(data statistic.Data, gene int, value func(s int) float64) statistic.Data {
		data.Genes.Columns[gene] = lists.Map(lists.Sequence(data.Genes.Samples()), value)
		return data
	}
	plain := func() statistic.Data { return drawn(scenario.Gaussian, 100, 2, 1) }
	for _, c := range []struct {
		h    retest.Hypothesis
		data statistic.Data
		want string
	}{
		{stratum, drawn(scenario.Gaussian, 100, 1, 1), "the data lack D"},
		{byLevel, plain(), "the data lack the column group"},
		{byLevel, grouped(byHalf, 15, 1), "each needs 11"},
		{byGene, drawn(scenario.Gaussian, 21, 1, 1), "it needs 22 usable samples, and has 21"},
		{byGene, drawn(scenario.Gaussian, 27, 1, 1), "its groups have 9 and 9 usable samples"},
		{byGene, changed(plain(), 2, func(int) float64 { return 7 }), "C is constant"},
		{byGene, changed(plain(), 0, func(s int) float64 { return min(0, plain().Genes.Columns[2][s]) }), "constant in a group"},
		{stratum, changed(plain(), 1, func(s int) float64 { return plain().Genes.Columns[3][s] }), "follows wholly from its neighbours"},
	} {
		if o := c.h.Test(c.data, true); !strings.Contains(o.Untestable, c.want) || o.Z != 0 {
			t.Errorf("got %q and z = %g, want %q", o.Untestable, o.Z, c.want)
		}
	}

	// Few samples with many ties and zeros give a reason or finite figures.
	for seed := range 600 {
		rng := linktest.Seeded(seed)
		samples, levels := rng.IntN(70), 1+rng.IntN(5)
		data := statistic.Data{Genes: sggm.Data{Names: []string{"A", "B", "C", "D"}}, Contexts: []expression.Covariate{linktest.Labelled("group", samples, byLevel.WeakLevel, byLevel.StrongLevel)}}
		for range 4 {
			data.Genes.Columns = append(data.Genes.Columns, lists.Map(lists.Sequence(samples), func(int) float64 { return float64(rng.IntN(levels)) }))
		}
		for _, h := range []retest.Hypothesis{byGene, byLevel, stratum} {
			o := h.Test(data, true)
			if slices.ContainsFunc([]float64{o.Z, o.Weak.R, o.Weak.Low, o.Strong.High, o.Moved}, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
				t.Fatalf("seed %d, %s: %+v", seed, h.Shape, o)
			}
		}
	}
}
