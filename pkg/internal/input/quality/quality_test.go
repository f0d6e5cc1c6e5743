package quality

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// assay draws logarithms: a level for each gene, a depth for each sample, and noise.
func assay(genes, samples int, levels, depths float64, rng *rand.Rand) *expression.Matrix {
	m := &expression.Matrix{Genes: lists.Numbered("g", genes), Samples: lists.Numbered("s", samples), Values: make([]float64, genes*samples)}
	depth := lists.Map(m.Samples, func(string) float64 { return depths * rng.NormFloat64() })
	for g := range genes {
		level := 8 + levels*rng.NormFloat64()
		for s := range samples {
			m.Gene(g)[s] = level + depth[s] + 0.5*rng.NormFloat64()
		}
	}
	return m
}

func namesOf(unusual []UnusualSample) []string {
	return lists.Map(unusual, func(u UnusualSample) string { return u.Sample })
}

func TestSoundSamplesAreSeldomCalledUnusual(t *testing.T) {
	rng, alarms, tables := rand.New(rand.NewPCG(1, 1)), 0, 0
	for _, genes := range []int{3, 5, 8, 30, 300} {
		for _, samples := range []int{3, 4, 6, 12, 100} {
			for draw := range 48 {
				m := assay(genes, samples, float64(draw%2*2), float64(draw%3)/2, rng)
				if draw%4 > 1 {
					m.Values = lists.Map(m.Values, func(x float64) float64 { return math.Round(math.Exp2(x)) })
				}
				alarms, tables = alarms+min(1, len(UnusualSamples(m, FindFloor(m)))), tables+1
			}
		}
	}
	if 50*alarms > tables {
		t.Errorf("%d of %d sound tables had an unusual sample", alarms, tables)
	}
}

func TestEachFaultOfAnAssayIsFoundAndWorded(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for reason, spoil := range map[string]func(x float64) float64{
		"far higher":                  math.Exp2,
		"far lower":                   func(x float64) float64 { return x - 5 },
		"vary far less":               func(x float64) float64 { return 8 + (x-8)/5 },
		"are the same":                func(float64) float64 { return 8 },
		"its correlation":             func(float64) float64 { return 8 + 2*rng.NormFloat64() },
		"are whole numbers":           math.Round,
		"100% of its values are zero": func(float64) float64 { return 0 },
		"are missing":                 func(x float64) float64 { return []float64{x, math.NaN(), math.NaN()}[rng.IntN(3)] },
	} {
		m := assay(200, 20, 2, 0.2, rng)
		for g := range m.Genes {
			m.Gene(g)[4] = spoil(m.Gene(g)[4])
		}
		got := UnusualSamples(m, FindFloor(m))
		if len(got) != 1 || got[0].Sample != m.Samples[4] || !strings.Contains(strings.Join(got[0].Reasons, ";"), reason) {
			t.Errorf("want %s with %q, got %v", m.Samples[4], reason, got)
		}
	}
}

func TestUnitsDoNotChangeWhatIsUnusual(t *testing.T) {
	m := assay(100, 15, 2, 0.2, rand.New(rand.NewPCG(3, 3)))
	for g := range m.Genes {
		m.Gene(g)[2] -= 9
	}
	for _, factor := range []float64{1e-9, 1, 1e3} {
		scaled := m.Clone()
		scaled.Values = lists.Map(m.Values, func(x float64) float64 { return factor * math.Exp2(x) })
		if diff := cmp.Diff([]string{m.Samples[2]}, namesOf(UnusualSamples(scaled, FindFloor(scaled)))); diff != "" {
			t.Errorf("times %g: %s", factor, diff)
		}
	}
}

func TestLevelsPointToTheGenesOrAreSilent(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	rowsOf := func(m *expression.Matrix) [][]float64 { return lists.Map(lists.Sequence(len(m.Genes)), m.Gene) }
	// Each gene is a column here. Their levels have a variance of 4, of 4.5 in all.
	if l := CompareLevels(rowsOf(assay(400, 60, 2, 0.5, rng))); l.InRows || l.Strength < Strong || math.Abs(l.Share-4/4.5) > 0.05 || math.Abs(l.Other-0.25/4.5) > 0.04 {
		t.Errorf("genes in columns give %+v", l)
	}
	centred := assay(20, 60, 0, 2, rng)
	floats.AddConst(-8, centred.Values)
	sparse := assay(12, 60, 0, 2, rng)
	sparse.Values = lists.Map(sparse.Values, func(x float64) float64 { return math.Floor(math.Exp2(x - 9)) })
	for _, m := range []*expression.Matrix{centred, sparse, assay(20, 60, 0, 0, rng), assay(3, 60, 2, 0, rng)} {
		if l := CompareLevels(rowsOf(m)); l.Strength != Silent {
			t.Errorf("want silence, got %+v", l)
		}
	}
}

func TestNoValuesMakeACheckPanic(t *testing.T) {
	odd := []float64{0, 1, math.NaN(), 2, 0.5, -1, math.SmallestNonzeroFloat64, 1e200, math.MaxFloat64, -math.MaxFloat64}
	rng := rand.New(rand.NewPCG(5, 5))
	for range 3000 {
		genes, samples, kinds := 1+rng.IntN(9), 1+rng.IntN(9), 1+rng.IntN(len(odd))
		m := assay(genes, samples, 0, 0, rng)
		m.Values = lists.Map(m.Values, func(float64) float64 { return odd[rng.IntN(kinds)] })
		rows := lists.Map(lists.Sequence(genes), m.Gene)
		if unusual := UnusualSamples(m, FindFloor(m)); len(unusual) == samples {
			t.Errorf("all samples are unusual: %v", unusual)
		}
		if l := CompareLevels(rows); !(l.Share >= l.Other) {
			t.Errorf("the levels are %+v", l)
		}
		if likeness := CompareGroups(rows, rows); likeness != Alike {
			t.Errorf("a group is not like itself: %v", likeness)
		}
		if floor := FindFloor(m); floor != nil && floor.Next <= floor.Value {
			t.Errorf("the floor is %+v", floor)
		}
		DescribeGenes(m, lists.Sequence(genes)).WhyUnlike(rows[0])
	}
}
