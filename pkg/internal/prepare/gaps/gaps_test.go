package gaps_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func fill(t *testing.T, data sggm.Data, seed uint64, threads int) sggm.Data {
	t.Helper()
	filled, err := gaps.Fill(t.Context(), data, seed, threads)
	if err != nil {
		t.Fatal(err)
	}
	return filled
}

// Filling with the prediction alone would raise these correlations, and filling with the mean would lower them.
func TestFilledValuesKeepCorrelationsAndSpread(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	whole := scenario.Gaussian.Factors(8, 2, 8000, rng)
	filled := fill(t, scenario.Gaps(scenario.AtRandom).In(whole, 0.2, rng), 1, 0)
	for a, x := range whole.Columns {
		if ratio := stat.StdDev(filled.Columns[a], nil) / stat.StdDev(x, nil); math.Abs(ratio-1) > 0.02 {
			t.Errorf("the spread of %s changed by the factor %.3f", whole.Names[a], ratio)
		}
		for b, y := range whole.Columns[:a] {
			if want, got := stat.Correlation(x, y, nil), stat.Correlation(filled.Columns[a], filled.Columns[b], nil); math.Abs(got-want) > 0.035 {
				t.Errorf("%s and %s have r = %.3f, and %.3f once filled", whole.Names[a], whole.Names[b], want, got)
			}
		}
	}
}

func TestFillingMakesNoChanceCorrelationSurer(t *testing.T) {
	const genes, samples = 40, 200
	rng, data := rand.New(rand.NewPCG(2, 2)), sggm.Data{Names: lists.Numbered("g", genes)}
	for range genes {
		data.Columns = append(data.Columns, lists.Map(make([]int, samples), func(int) float64 { return rng.NormFloat64() }))
	}
	filled := fill(t, scenario.Gaps(scenario.AtRandom).In(data, 0.1, rng), 1, 0)
	var squares []float64
	for a, x := range filled.Columns {
		for _, y := range filled.Columns[:a] {
			squares = append(squares, (samples-1)*math.Pow(stat.Correlation(x, y, nil), 2))
		}
	}
	if inflation := stat.Mean(squares, nil); inflation > 1.15 {
		t.Errorf("the correlations of unrelated genes have %.2f times the variance of chance", inflation)
	}
}

func TestFillChangesOnlyGapsWhateverTheOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	data := scenario.Gaps(scenario.AtRandom).In(scenario.Dropouts.Factors(9, 2, 120, rng), 0.1, rng)
	before := gaps.Count(data)
	filled := fill(t, data, 7, 1)
	if before == 0 || gaps.Count(data) != before || gaps.Count(filled) != 0 {
		t.Fatalf("%d gaps became %d in the data and %d in the result", before, gaps.Count(data), gaps.Count(filled))
	}
	for g, column := range data.Columns {
		for s, x := range column {
			if y := filled.Columns[g][s]; x != y && (!math.IsNaN(x) || !slices.Contains(column, y)) {
				t.Errorf("%v became %v", x, y)
			}
		}
	}
	order := rng.Perm(len(data.Names))
	shuffled := fill(t, sggm.Data{Names: lists.Pick(data.Names, order), Columns: lists.Pick(data.Columns, order)}, 7, 3)
	if diff := cmp.Diff(lists.Pick(filled.Columns, order), shuffled.Columns); diff != "" {
		t.Error(diff)
	}
	if cmp.Equal(filled, fill(t, data, 8, 1)) {
		t.Error("another seed gave the same draws")
	}
}

func TestFillCopesWithOddGenes(t *testing.T) {
	nan := math.NaN()
	data := sggm.Data{Names: []string{"once", "constant", "x", "twice x", "huge"}, Columns: [][]float64{
		append(slices.Repeat([]float64{nan}, 39), 3), append(slices.Repeat([]float64{1}, 39), nan), nil, nil, nil}}
	for s := range 40 {
		x := float64(s)
		data.Columns[2], data.Columns[3], data.Columns[4] = append(data.Columns[2], x), append(data.Columns[3], 2*x), append(data.Columns[4], 1e300*x)
	}
	data.Columns[3][20], data.Columns[4][0] = nan, nan
	filled := fill(t, data, 1, 0)
	if _, err := filled.Select(data.Names); err != nil || math.Abs(filled.Columns[3][20]-40) > 4 {
		t.Errorf("twice 20 was filled as %v (%v)", filled.Columns[3][20], err)
	}
	data.Columns[0][39] = nan
	if _, err := gaps.Fill(t.Context(), data, 1, 0); fault.KindOf(err) != fault.Input {
		t.Errorf("a gene without values gave %v", err)
	}
}

func TestMeasuredTakesOnlyTheNamedGenesIntoAccount(t *testing.T) {
	nan := math.NaN()
	data := sggm.Data{Names: []string{"A", "B", "C"}, Columns: [][]float64{{1, nan, 3}, {4, 5, 6}, {nan, 8, 9}}}
	got, keep, err := gaps.Measured(data, []string{"B", "A"})
	if err != nil || !cmp.Equal(got.Columns, [][]float64{{4, 6}, {1, 3}}) || !slices.Equal(keep, []bool{true, false, true}) {
		t.Errorf("got %v, %v, %v", got, keep, err)
	}
	data.Columns[1][0] = math.Inf(1)
	for _, name := range []string{"B", "D"} {
		if _, _, err := gaps.Measured(data, []string{name}); fault.KindOf(err) != fault.Input {
			t.Errorf("%s gave %v", name, err)
		}
	}
}

func BenchmarkFill(b *testing.B) {
	for _, size := range [][2]int{{30, 1000}, {5000, 500}} {
		rng := rand.New(rand.NewPCG(1, 1))
		data := scenario.Gaps(scenario.AtRandom).In(scenario.Gaussian.Factors(size[0], 3+size[0]/50, size[1], rng), 0.05, rng)
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				if _, err := gaps.Fill(b.Context(), data, 1, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
