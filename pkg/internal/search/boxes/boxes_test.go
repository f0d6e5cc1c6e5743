package boxes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func finderOf(columns [][]float64, minBlock int) *Finder {
	data := gauss.NewTable(columns)
	return NewSpace(data, data.Correlation, minBlock).NewFinder()
}

func boxed(side strata.Interval) strata.Clique {
	return strata.Clique{Hub: 1, Parents: []int{0, 2}, Strata: [][]strata.Box{{{strata.Everything(), side}}, nil}}
}

func TestBestRunAgreesWithTryingAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		n := rng.IntN(20)
		r, sums, isTied := runs{}, []int64{0}, make([]bool, n+1)
		for i := range n + 1 {
			gap := int64(0)
			if isTied[i] = i > 0 && i < n && rng.IntN(3) == 0; isTied[i] {
				gap = 3 * maxWeight
			}
			r.starts, r.ends = append(r.starts, sums[i]+gap), append(r.ends, sums[i]-gap)
			sums = append(sums, sums[i]+(rng.Int64N(21)-9)<<8)
		}
		least, most, want := 1+rng.IntN(8), rng.IntN(25), int64(math.MinInt64)
		for to := range n + 1 {
			for from := range to {
				if least <= to-from && to-from <= most && !isTied[from] && !isTied[to] {
					want = max(want, sums[to]-sums[from])
				}
			}
		}
		from, to, got, ok := r.best(least, most)
		if ok != (want > math.MinInt64) || ok && (got != want || got != r.ends[to]-r.starts[from] || to-from < least || to-from > most) {
			t.Fatalf("the best run of %d to %d in %v is from %d to %d and weighs %d, not %d", least, most, r, from, to, got, want)
		}
	}
}

// slowBound is the bound of a box, as edgeScan defines it, sample by sample. u and v are the residuals.
func slowBound(u, v []float64, inside func(sample int) bool) float64 {
	n := float64(len(u))
	r, bound := floats.Dot(u, v)/n, math.Inf(-1)
	var tried []float64
	for _, step := range strongerBy {
		tried = append(tried, math.Tanh(math.Atanh(math.Abs(r))+math.Atanh(step)))
	}
	if math.Abs(r) <= weakLink {
		tried = append(tried, reversed[:]...)
	}
	for _, size := range tried {
		rho, rise := size*math.Copysign(1, r), n/2*math.Log(1-r*r)
		for s := range u {
			if !inside(s) {
				rise += (u[s]*u[s]+v[s]*v[s])/2 - (u[s]*u[s]-2*rho*u[s]*v[s]+v[s]*v[s])/(2*(1-rho*rho)) - math.Log(1-rho*rho)/2
			}
		}
		bound = max(bound, rise)
	}
	return bound
}

func TestACoarseSideIsTheBestOfAllRunsOfBins(t *testing.T) {
	for seed := range uint64(24) {
		rng := rand.New(rand.NewPCG(seed, 0))
		columns := []scenario.Scenario{scenario.Corner, scenario.Gaussian}[seed%2].Draw("", 150, 2, rng).Columns
		if seed%3 == 0 { // an edge that is no link, and an axis with ties
			for s := range columns[0] {
				columns[0][s], columns[2][s] = rng.NormFloat64(), math.Round(2*columns[2][s])
			}
		}
		least := []int{10, 60}[seed/12]
		f := finderOf(columns, least)
		e := f.scanEdge(strata.Plain([]int{0, 1, 2, 3}, 1), 0)
		e.open()
		e.box[2][0] = int(seed % 4 / 2 * 9)
		first, second, want := f.space.axes[2]().bin, f.space.axes[3]().bin, math.Inf(-1)
		boundOf := func(from, to int) float64 {
			inside := func(s int) bool { return from <= int(first[s]) && int(first[s]) < to && int(second[s]) >= e.box[2][0] }
			if size := len(slices.DeleteFunc(lists.Sequence(150), inside)); size < least || size > 150-least {
				return math.Inf(-1)
			}
			return slowBound(f.u, f.v, inside)
		}
		for to := range bins + 1 {
			for from := range to {
				want = max(want, boundOf(from, to))
			}
		}
		if run, got := e.side(1, -1e9); !(math.Abs(got-want) < 1e-4 && math.Abs(boundOf(run[0], run[1])-want) < 1e-4) {
			t.Errorf("seed %d: the bins %v have the bound %g, and the best have %g", seed, run, got, want)
		}
	}
}

func TestScanFindsTheBestOfAllIntervals(t *testing.T) {
	gaining := 0
	for seed := range uint64(12) {
		f := finderOf(scenario.Middle.Draw("", 130, 1, rand.New(rand.NewPCG(seed, 0))).Columns, 10)
		bounds, want := lists.Map(lists.Sequence(131), f.space.axes[2]().bound), 0.0
		for i, high := range bounds {
			for _, low := range bounds[:i] {
				want = max(want, f.Evaluate(boxed(strata.Interval{Low: low, High: high})).Gain)
			}
		}
		got := f.Clique([]int{0, 1, 2}, func(a, b int) bool { return a+b == 1 }, 2).Single.Gain
		if max(0, got) < want-0.01 {
			t.Errorf("seed %d: the scan gains %.3f, and the best interval %.3f", seed, got, want)
		}
		if want > 0 {
			gaining++
		}
	}
	if gaining < 4 {
		t.Errorf("only %d draws had a stratum", gaining)
	}
}

func TestSmallAndFlatBlocksAreRefused(t *testing.T) {
	columns := scenario.Gaussian.Draw("", 100, 1, rand.New(rand.NewPCG(1, 0))).Columns
	sorted := slices.Sorted(slices.Values(columns[2]))
	above := func(i int) strata.Clique { return boxed(strata.Interval{Low: sorted[i], High: math.Inf(1)}) }
	f := finderOf(columns, 10)
	for i, want := range map[int]bool{8: false, 9: true, 89: true, 90: false} {
		if f.Evaluate(above(i)).Allowed() != want {
			t.Errorf("%d samples outside: allowed is not %t", i+1, want)
		}
	}
	for s, x := range columns[2] {
		if x <= sorted[20] {
			columns[0][s], columns[1][s] = -3, -3
		}
	}
	if finderOf(columns, 10).Evaluate(above(20)).Allowed() {
		t.Error("a block of tied samples is allowed")
	}
}

func TestSnapNeverCutsATie(t *testing.T) {
	f := finderOf([][]float64{{3, 1, 1, 2, 2, 5}}, 1)
	for x, want := range map[float64]float64{0: math.Inf(-1), 1: 1.5, 2: 2.5, 4.9: 4, 5: math.Inf(1)} {
		if got := f.space.Snap(0, x); got != want {
			t.Errorf("Snap(%g) = %g, want %g", x, got, want)
		}
	}
}
