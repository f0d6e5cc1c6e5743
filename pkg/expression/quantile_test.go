package expression

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

var na = math.NaN()

func ofGenes(genes ...[]float64) *Matrix {
	m := &Matrix{Values: slices.Concat(genes...)}
	for g := range genes {
		m.Genes = append(m.Genes, fmt.Sprint("g", g))
	}
	for s := range genes[0] {
		m.Samples = append(m.Samples, fmt.Sprint("s", s))
	}
	return m
}

func transposed(rows [][]float64) [][]float64 {
	columns := make([][]float64, len(rows[0]))
	for _, row := range rows {
		for i, x := range row {
			columns[i] = append(columns[i], x)
		}
	}
	return columns
}

func ofSamples(samples ...[]float64) *Matrix { return ofGenes(transposed(samples)...) }

func checkClose(t *testing.T, got, want []float64, tolerance float64) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateApprox(tolerance, tolerance)); diff != "" {
		t.Fatalf("values differ (-want +got):\n%s", diff)
	}
}

func normalized(t *testing.T, m *Matrix, threads int) []float64 {
	t.Helper()
	target, err := NormalizeQuantiles(t.Context(), m, threads)
	if err != nil {
		t.Fatal(err)
	}
	return target
}

func TestNormalizeQuantilesByHand(t *testing.T) {
	for name, c := range map[string]struct{ in, want [][]float64 }{
		"ties get the target at their mean rank": {
			[][]float64{{0, 0, 0, 10}, {1, 2, 6, 20}}, [][]float64{{1, 1, 1, 15}, {0.5, 1, 3, 15}}},
		"in any order": {
			[][]float64{{10, 0, 0, 0}, {20, 6, 1, 2}}, [][]float64{{15, 1, 1, 1}, {15, 3, 0.5, 1}}},
		"both zeros are one value": {
			[][]float64{{0, math.Copysign(0, -1), 0, 10}, {1, 2, 6, 20}}, [][]float64{{1, 1, 1, 15}, {0.5, 1, 3, 15}}},
		"missing values stay missing": {
			[][]float64{{1, na, 3}, {2, 4, 6}}, [][]float64{{1.5, na, 4.5}, {1.5, 3, 4.5}}},
		"samples with under two values do not shape the target": {
			[][]float64{{na, na, na}, {na, 99, na}, {2, 4, 9}}, [][]float64{{na, na, na}, {na, 4, na}, {2, 4, 9}}},
	} {
		t.Run(name, func(t *testing.T) {
			m := ofSamples(c.in...)
			normalized(t, m, 1)
			checkClose(t, m.Values, ofSamples(c.want...).Values, 1e-15)
		})
	}
}

// slowQuantiles follows the definition, counting each rank on its own.
func slowQuantiles(samples [][]float64) [][]float64 {
	at := func(sorted []float64, share float64) float64 {
		low, part := math.Modf(share * float64(len(sorted)-1))
		return (1-part)*sorted[int(low)] + part*sorted[min(int(low)+1, len(sorted)-1)]
	}
	present := func(sample []float64) []float64 {
		return slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(sample), math.IsNaN)))
	}
	target := make([]float64, len(samples[0]))
	for _, sample := range samples {
		sorted := present(sample)
		for i := range target {
			target[i] += at(sorted, float64(i)/float64(len(target)-1)) / float64(len(samples))
		}
	}
	var result [][]float64
	for _, sample := range samples {
		sorted, out := present(sample), slices.Clone(sample)
		for g, x := range sample {
			var below, equal float64
			for _, y := range sorted {
				if y < x {
					below++
				} else if y == x {
					equal++
				}
			}
			if !math.IsNaN(x) {
				out[g] = at(target, (below+(equal-1)/2)/float64(len(sorted)-1))
			}
		}
		result = append(result, out)
	}
	return result
}

var draws = map[string]func(*rand.Rand) float64{
	"signed":     func(rng *rand.Rand) float64 { return rng.NormFloat64() },
	"counts":     func(rng *rand.Rand) float64 { return math.Floor(math.Exp(2 * rng.NormFloat64())) },
	"equal keys": func(rng *rand.Rand) float64 { return float64(rng.IntN(5)-2) + 1e-7*float64(rng.IntN(50)) },
}

func randomSamples(rng *rand.Rand, genes, samples int, draw func(*rand.Rand) float64, missing float64) [][]float64 {
	all := make([][]float64, samples)
	for s := range all {
		for g := range genes {
			x := draw(rng)
			if g >= 2 && rng.Float64() < missing {
				x = na
			}
			all[s] = append(all[s], x)
		}
	}
	return all
}

func TestNormalizeQuantilesAgreesWithItsSlowTwin(t *testing.T) {
	for name, draw := range draws {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for trial := range 30 {
				samples := randomSamples(rng, 2+rng.IntN(2*radixFrom), 1+rng.IntN(40), draw, 0.1*float64(trial%3))
				m := ofSamples(samples...)
				normalized(t, m, 3)
				checkClose(t, m.Values, ofSamples(slowQuantiles(samples)...).Values, 1e-11)
			}
		})
	}
}

func TestNormalizeQuantilesGivesTheSameBitsOnAnyThreads(t *testing.T) {
	samples := randomSamples(rand.New(rand.NewPCG(3, 4)), 50, 2*maxBands*tileWidth+5, draws["signed"], 0.05)
	one, many := ofSamples(samples...), ofSamples(samples...)
	checkClose(t, normalized(t, many, 7), normalized(t, one, 1), 0)
	checkClose(t, many.Values, one.Values, 0)
}

func TestMapToQuantilesRepeatsTheNormalizationSampleBySample(t *testing.T) {
	samples := randomSamples(rand.New(rand.NewPCG(5, 6)), 300, 6, draws["counts"], 0.1)
	all, some := ofSamples(samples...), ofSamples(samples[4])
	if err := MapToQuantiles(t.Context(), some, normalized(t, all, 2), 2); err != nil {
		t.Fatal(err)
	}
	all.KeepSamples([]bool{false, false, false, false, true, false})
	checkClose(t, some.Values, all.Values, 0)
}

func TestQuantilesRefuseWhatTheyCannotDo(t *testing.T) {
	for _, m := range []*Matrix{ofSamples([]float64{1}, []float64{2}), ofSamples([]float64{1, 1.7e308}, []float64{1, 1.7e308}), {}} {
		if _, err := NormalizeQuantiles(t.Context(), m, 1); fault.KindOf(err) != fault.Input {
			t.Errorf("normalizing gave %v, want bad input", err)
		}
	}
	for _, target := range [][]float64{nil, {2, 1}, {na, 1}, {0, math.Inf(1)}} {
		if err := MapToQuantiles(t.Context(), ofSamples([]float64{1, 2}), target, 1); fault.KindOf(err) != fault.Input {
			t.Errorf("the target %v gave %v, want bad input", target, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := NormalizeQuantiles(ctx, ofSamples([]float64{1, 2}), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gave %v", err)
	}
}

func TestSampleQuantiles(t *testing.T) {
	got, err := SampleQuantiles(t.Context(), ofSamples([]float64{4, na, 0, 2}, []float64{na, na, na, na}), []float64{0, 0.25, 1}, 2)
	if diff := cmp.Diff([][]float64{{0, 1, 4}, nil}, got); err != nil || diff != "" {
		t.Errorf("error %v, quantiles (-want +got):\n%s", err, diff)
	}
}

func BenchmarkNormalizeQuantiles(b *testing.B) {
	for _, name := range []string{"signed", "counts"} {
		b.Run(name, func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			values := make([]float64, 20_000*1000)
			for i := range values {
				values[i] = draws[name](rng)
			}
			m := &Matrix{Genes: make([]string, 20_000), Samples: make([]string, 1000), Values: slices.Clone(values)}
			for b.Loop() {
				copy(m.Values, values)
				if _, err := NormalizeQuantiles(b.Context(), m, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func ExampleNormalizeQuantiles() {
	m := &Matrix{
		Genes:   []string{"A", "B", "C"},
		Samples: []string{"first", "second"},
		Values:  []float64{1, 2, math.NaN(), 4, 3, 6},
	}
	target, err := NormalizeQuantiles(context.Background(), m, 0)
	fmt.Println(target, err)
	fmt.Println(m.Gene(0), m.Gene(1), m.Gene(2))
	// Output:
	// [1.5 3 4.5] <nil>
	// [1.5 1.5] [NaN 3] [4.5 4.5]
}

func TestDistributionsAreThoseOfSortingEachSample(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, genes := range []int{2, 7, 400} {
		samples := make([][]float64, 40)
		for s := range samples {
			for g := range genes {
				x := math.Floor(rng.ExpFloat64() * float64(1+s*s))
				if g > 0 && (s == 1 || s%3 == 2 && rng.IntN(4) == 0) {
					x = na
				}
				samples[s] = append(samples[s], x)
			}
		}
		for _, normalize := range []bool{false, true} {
			m, got := ofSamples(samples...), &Distributions{Probabilities: []float64{0, 0.05, 0.5, 0.77, 1}}
			want := &Distributions{Probabilities: got.Probabilities}
			want.Before, _ = SampleQuantiles(t.Context(), m, want.Probabilities, 1)
			if _, err := Learn(t.Context(), m, Steps{Quantile: normalize, Distributions: got}); err != nil {
				t.Fatal(err)
			}
			if normalize {
				want.After, _ = SampleQuantiles(t.Context(), m, want.Probabilities, 1)
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%d genes (-sorted +got):\n%s", genes, diff)
			}
		}
	}
}

func TestLog2LooksUpWhatItWouldCompute(t *testing.T) {
	values := []float64{na, -0.5, math.Copysign(0, -1), 1e300, 1 << 40}
	for i := range 2000 {
		values = append(values, float64(i)/4)
	}
	m := ofGenes(values)
	if err := Log2(t.Context(), m, 1); err != nil {
		t.Fatal(err)
	}
	for i, x := range values {
		if got, want := m.Values[i], math.Log2(x+1); got != want && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("%v gives %v, want %v", x, got, want)
		}
	}
}
