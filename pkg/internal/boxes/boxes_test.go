package boxes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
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
		r := runs{sum: []float64{0}, count: []int32{0}}
		for i := range rng.IntN(20) {
			r.sum, r.count = append(r.sum, r.sum[i]+rng.NormFloat64()), append(r.count, r.count[i]+rng.Int32N(4))
		}
		least, most, want := 1+rng.IntN(8), rng.IntN(25), math.Inf(-1)
		for to := range r.sum {
			for from := range to {
				if size := int(r.count[to] - r.count[from]); least <= size && size <= most {
					want = max(want, r.sum[to]-r.sum[from])
				}
			}
		}
		if _, _, got := r.best(least, most); got != want {
			t.Fatalf("the best run of %v weighs %g, not %g", r, want, got)
		}
	}
}

func TestScanFindsTheBestOfAllIntervals(t *testing.T) {
	gaining := 0
	for seed := range uint64(12) {
		f := finderOf(scenario.Middle.Draw("", 130, 1, rand.New(rand.NewPCG(seed, 0))).Columns, 10)
		bounds, want := f.space.axes[2]().bound, 0.0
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
