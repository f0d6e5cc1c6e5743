package quality_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// sequenced has 200 genes of 0.25 to 4,000 reads, and libraries that are twice as large in every other sample. change gives each value.
func sequenced(change func(count, size float64) float64) *expression.Matrix {
	rng := rand.New(rand.NewPCG(1, 1))
	m := &expression.Matrix{Genes: lists.Numbered("g", 200), Samples: lists.Numbered("s", 40)}
	for g := range m.Genes {
		for s := range m.Samples {
			size := float64(1 + s%2)
			m.Values = append(m.Values, change(distuv.Poisson{Lambda: size * math.Exp2(14*float64(g)/200-2), Src: rng}.Rand(), size))
		}
	}
	return m
}

func TestCountsAreKnownInEachOfTheirForms(t *testing.T) {
	for name, c := range map[string]struct {
		change func(count, size float64) float64
		want   string
	}{
		"reads":           {func(x, _ float64) float64 { return x }, "reads"},
		"estimated reads": {func(x, _ float64) float64 { return x * 31.7 }, "reads"},
		"log2 of reads":   {func(x, _ float64) float64 { return math.Round(1e4*math.Log2(x+1)) / 1e4 }, "log reads"},
		"TPM":             {func(x, size float64) float64 { return 1.13 * x / size }, "abundances"},
		"log2 of TPM":     {func(x, size float64) float64 { return math.Log2(1 + 1.13*x/size) }, "log abundances"},
		"an array":        {func(x, size float64) float64 { return math.Log2(20 + x/size) }, ""},
		"log ratios":      {func(x, _ float64) float64 { return math.Log2(x+1) - 5 }, ""},
		"marks":           {func(x, _ float64) float64 { return math.Mod(x, 90) }, ""},
	} {
		got := ""
		if counts := quality.FindCounts(sequenced(c.change), false); counts != nil {
			got = map[bool]string{true: "log "}[counts.AreLogs] + map[bool]string{true: "reads", false: "abundances"}[counts.AreReads]
			if counts.AreReads && math.Abs(counts.Sizes[1]/counts.Sizes[0]-2) > 0.05 || !counts.AreReads && counts.Sizes != nil {
				t.Errorf("%s: the library sizes are %v", name, counts.Sizes)
			}
		}
		if got != c.want {
			t.Errorf("%s were taken for %q, want %q", name, got, c.want)
		}
	}
}

func TestExpressedFollowsTheRuleOfEdgeR(t *testing.T) {
	m := sequenced(func(x, _ float64) float64 { return x })
	counts := quality.FindCounts(m, true)
	sorted := slices.Sorted(slices.Values(counts.Sizes))
	cutoff := 10 / ((sorted[19] + sorted[20]) / 2) * 1e6
	want := lists.Marks(len(m.Genes), func(g int) bool {
		return lists.Count(lists.Marks(40, func(s int) bool { return m.Gene(g)[s]/counts.Sizes[s]*1e6 >= cutoff })) >= 10+21
	})
	logs := sequenced(func(x, _ float64) float64 { return math.Log2(x + 1) })
	if !slices.Equal(counts.Expressed(m), want) || !slices.Equal(quality.FindCounts(logs, false).Expressed(logs), want) || lists.Count(want) < 100 || lists.Count(want) > 140 {
		t.Errorf("got %v, want %v", counts.Expressed(m), want)
	}
}

func TestAPartOfAScaledCohortIsStillZScores(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	m := &expression.Matrix{Genes: lists.Numbered("g", 100), Samples: lists.Numbered("s", 50), Values: lists.Map(lists.Sequence(5000), func(int) float64 { return rng.NormFloat64() })}
	if !quality.AreZScores(m) {
		t.Error("standard normal values are no z-scores")
	}
	for g := range m.Genes {
		floats.Scale(0.4+float64(g)/80, m.Gene(g))
	}
	if quality.AreZScores(m) {
		t.Error("centred genes of unequal spread are z-scores")
	}
}
