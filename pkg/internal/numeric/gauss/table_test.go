package gauss

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// randomColumns draws d variables with different means. Each depends on the one before.
func randomColumns(d, n int) [][]float64 {
	rng, columns := rand.New(rand.NewPCG(5, 6)), make([][]float64, d)
	for v := range columns {
		columns[v] = normals(rng, n)
		floats.AddConst(float64(v), columns[v])
		if v > 0 {
			floats.AddScaled(columns[v], 3*rng.Float64()-1.5, columns[v-1])
		}
	}
	return columns
}

func TestTableAgreesWithGonum(t *testing.T) {
	columns := randomColumns(4, 37)
	table := NewTable(columns)
	for a, column := range columns {
		mean, sd := stat.PopMeanStdDev(column, nil)
		near(t, "mean", table.Mean[a], mean)
		near(t, "standard deviation", table.SD[a], sd)
		for s, x := range column {
			near(t, "standardised value", table.Std[a][s], (x-mean)/sd)
		}
		for b, other := range columns {
			near(t, "correlation", table.Correlation(a, b), stat.Correlation(column, other, nil))
		}
	}
}

func TestALargeOffsetCostsNoDigits(t *testing.T) {
	small := []float64{0, 1, 1, 4, 2, 7, 2}
	large := slices.Clone(small)
	floats.AddConst(1e15, large)
	if table := NewTable([][]float64{small, large}); !floats.EqualApprox(table.Std[0], table.Std[1], 1e-14) {
		t.Errorf("the standardised values are %v and %v", table.Std[0], table.Std[1])
	}
}

func TestDegenerateFindsAVarianceThatCannotBeUsed(t *testing.T) {
	good := []float64{1, 2, 4}
	if got := NewTable([][]float64{good, {1e-100, 0, 0}, {1e100, 0, 0}}).Degenerate(); got != -1 {
		t.Errorf("variable %d is called degenerate", got)
	}
	for _, bad := range [][]float64{{0.1, 0.1, 0.1}, {1e-160, 0, 0}, {1e160, 0, 0}} {
		if got := NewTable([][]float64{good, bad}).Degenerate(); got != 1 {
			t.Errorf("%v: got variable %d", bad, got)
		}
	}
}

func TestGatherFollowsTheOrderOfTheNodes(t *testing.T) {
	got := Gather(nil, []int{5, 2, 3}, func(a, b int) float64 { return float64(a * b) })
	if want := []float64{25, 10, 15, 10, 4, 6, 15, 6, 9}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPartialCorrelationAgreesWithTheInverseCovariance(t *testing.T) {
	rng, table := rand.New(rand.NewPCG(7, 8)), NewTable(randomColumns(6, 80))
	for k := 2; k <= 6; k++ {
		nodes, samples := rng.Perm(6)[:k], rng.Perm(80)[:30]
		part := mat.NewDense(len(samples), k, nil)
		for i, s := range samples {
			for j, v := range nodes {
				part.Set(i, j, table.Raw[v][s])
			}
		}
		var sigma mat.SymDense
		stat.CovarianceMatrix(&sigma, part, nil)
		p := inverted(t, &sigma)
		near(t, "partial correlation", table.PartialCorrelation(nodes, samples), -p.At(k-2, k-1)/math.Sqrt(p.At(k-2, k-2)*p.At(k-1, k-1)))
	}
}

func TestPartialCorrelationAmongTiedOrFewSamples(t *testing.T) {
	columns, tied := randomColumns(3, 20), []int{0, 1, 2, 3, 4, 5}
	clear(columns[0][:len(tied)])
	table := NewTable(columns)
	near(t, "the correlation given a tied variable", table.PartialCorrelation([]int{0, 1, 2}, tied), stat.Correlation(columns[1][:6], columns[2][:6], nil))
	if got := table.PartialCorrelation([]int{1, 0, 2}, tied); !math.IsNaN(got) {
		t.Errorf("a tied variable has the correlation %g", got)
	}
	if got := table.PartialCorrelation([]int{0, 1, 2}, []int{10, 11, 12}); !math.IsNaN(got) {
		t.Errorf("three samples of three variables have the correlation %g", got)
	}
}
