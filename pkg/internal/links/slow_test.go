package links

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// This file checks the tests against their textbook forms.

func slowScores(x []float64) []float64 {
	return lists.Map(x, func(value float64) float64 {
		below := 0.0
		for _, other := range x {
			if other < value {
				below++
			}
		}
		return distuv.UnitNormal.Quantile((below + 0.5) / float64(len(x)))
	})
}

// slowFit solves least squares on some terms and a constant.
func slowFit(t *testing.T, y []float64, terms [][]float64) []float64 {
	design := mat.NewDense(len(y), 1+len(terms), nil)
	for j, term := range append(slices.Clip(terms), slices.Repeat([]float64{1}, len(y))) {
		design.SetCol(j, term)
	}
	var slopes, fitted mat.VecDense
	if err := slopes.SolveVec(design, mat.NewVecDense(len(y), y)); err != nil {
		t.Fatal(err)
	}
	fitted.MulVec(design, &slopes)
	return fitted.RawVector().Data
}

func hinged(x []float64, bends ...float64) [][]float64 {
	return append([][]float64{x}, lists.Map(bends, func(at float64) []float64 {
		return lists.Map(x, func(value float64) float64 { return max(0, value-at) })
	})...)
}

func power(x []float64, exponent float64) []float64 {
	return lists.Map(x, func(value float64) float64 { return math.Pow(value, exponent) })
}

// slowPValue follows docs/method.md step by step, for the link of a and b along c, given d too.
func slowPValue(t *testing.T, a, b, c, d []float64) float64 {
	a, b, c, d = slowScores(a), slowScores(b), slowScores(c), slowScores(d)
	context := hinged(c, -0.8, 0, 0.8)
	terms := append(hinged(d, 0), context...)
	if len(a) >= 500 {
		fitA, fitB := slowFit(t, a, terms), slowFit(t, b, terms)
		terms = append(terms, power(c, 2), power(fitA, 2), power(fitA, 3), power(fitB, 2), power(fitB, 3))
	}
	even := func(y []float64) []float64 {
		residual := slowFit(t, y, terms)
		for s := range y {
			residual[s] = y[s] - residual[s]
		}
		size := lists.Map(residual, math.Abs)
		for s, spread := range slowFit(t, size, context) {
			residual[s] /= max(spread, 0.3*stat.Mean(size, nil))
		}
		scale := math.Sqrt(stat.Mean(power(residual, 2), nil))
		return lists.Map(residual, func(x float64) float64 { return x / scale })
	}
	u, v, r := even(a), even(b), 0.0
	for s := range u {
		r += u[s] * v[s] / float64(len(u))
	}
	pValue := func(w []float64) float64 {
		var sum, squares float64
		mean := stat.Mean(w, nil)
		for s := range w {
			term := (w[s] - mean) * (u[s]*v[s] - r/2*(u[s]*u[s]+v[s]*v[s]))
			sum, squares = sum+term, squares+term*term
		}
		return 2 * distuv.UnitNormal.CDF(-math.Abs(sum)/math.Sqrt(squares))
	}
	return min(pValue(c)/0.75, pValue(lists.Map(c, math.Abs))/0.25)
}

func TestTheTestAlongAGeneMatchesItsSlowTwin(t *testing.T) {
	for i, sc := range []scenario.Scenario{scenario.Positive, scenario.Middle, scenario.Corner, scenario.HeavyTails} {
		for _, n := range []int{200, 600} {
			data := sc.Draw("", n, 2, linktest.Seeded(i))
			x := data.Columns
			want := min(1, 2*slowPValue(t, x[0], x[1], x[2], x[3]), 2*slowPValue(t, x[0], x[1], x[3], x[2]))
			linktest.Near(t, sc.Name+": log p", math.Log(screened(t, statistic.Data{Genes: data}, screen.Options{}).Genes[0].P), math.Log(want), 1e-6)
		}
	}
}

// Uniform values have lighter tails than Gaussian ones, so the variance is at its floor, which is Fisher's.
func TestTwoLevelsWithLightTailsGetFishersZ(t *testing.T) {
	rng := linktest.Seeded(1)
	data := linktest.Draw(300, func(s int) []float64 {
		u := rng.Float64()
		return []float64{u, []float64{0.9, 0.4}[s%2]*u + rng.Float64()}
	})
	var fisher [2]float64
	for level := range fisher {
		keep := lists.Marks(300, func(s int) bool { return s%2 == level })
		fisher[level] = math.Atanh(stat.Correlation(lists.Keep(data.Columns[0], keep), lists.Keep(data.Columns[1], keep), nil))
	}
	got := screened(t, statistic.Data{Genes: data, Contexts: []expression.Covariate{linktest.Labelled("group", 300, "x", "y")}}, screen.Options{}).Columns[0].Tests[0]
	linktest.Near(t, "z", got.Z, math.Abs(fisher[0]-fisher[1])/math.Sqrt(2.0/147), 1e-6)
}
