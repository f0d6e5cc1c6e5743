package expression

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

func TestKeepGenesInAnyOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		rows := randomSamples(rng, 3, 1+rng.IntN(12), draws["signed"], 0)
		m := ofGenes(rows...)
		names, genes := m.Genes, rng.Perm(len(rows))[:rng.IntN(len(rows)+1)]
		m.KeepGenes(genes)
		if len(m.Genes) != len(genes) || len(m.Values) != 3*len(genes) {
			t.Fatalf("keeping %v left %d genes and %d values", genes, len(m.Genes), len(m.Values))
		}
		for i, g := range genes {
			if m.Genes[i] != names[g] || !slices.Equal(m.Gene(i), rows[g]) {
				t.Fatalf("keeping %v put the wrong gene in row %d", genes, i)
			}
		}
	}
}

func TestLog2(t *testing.T) {
	m := ofGenes([]float64{0, 1, 7, na, -0.5})
	if err := Log2(t.Context(), m, 1); err != nil {
		t.Fatal(err)
	}
	checkClose(t, m.Values, []float64{0, 1, 3, na, -1}, 1e-15)

	m = ofGenes([]float64{3, 3}, []float64{3, -1})
	if err := Log2(t.Context(), m, 1); fault.KindOf(err) != fault.Input || !strings.Contains(err.Error(), `"g1" is -1 in sample "s1"`) {
		t.Errorf("got %v, want bad input that names the place", err)
	}
	checkClose(t, m.Values, []float64{3, 3, 3, -1}, 0)
}

func TestRankNormalAndItsStoredMap(t *testing.T) {
	// Standard normal quantiles at 0.9, 0.8, 0.7 and 0.6.
	const z9, z8, z7, z6 = 1.2815515655446004, 0.8416212335729143, 0.5244005127080407, 0.2533471031357997
	values := []float64{1000, 0, na, 0, 10}
	want := []float64{z8, -z7, na, -z7, z6}
	m := ofGenes(values)
	if err := RankNormal(t.Context(), m, 2); err != nil {
		t.Fatal(err)
	}
	checkClose(t, m.Values, want, 1e-12)

	reference := []float64{0, 0, 10, 1000}
	MapToNormal(values, reference)
	checkClose(t, values, m.Values, 0)
	unseen := []float64{-5, 505, 1e9}
	MapToNormal(unseen, reference)
	checkClose(t, unseen, []float64{-z9, z7, z9}, 1e-12)
}

func TestFilter(t *testing.T) {
	m := ofGenes(
		[]float64{0, 0, 0, 0, 0, 0, 0, 0, 0, 0},
		[]float64{0, 0, 0, 0, 5, 0, 0, 0, 0, 0},
		[]float64{1, 0, 0, 0, 0, 0, 0, 0, 0, 2},
		[]float64{1, 2, 3, 4, 5, 6, 7, na, na, na},
		[]float64{1, 2, 3, 4, 5, 6, 7, 8, na, na},
		[]float64{1e-300, 2e-300, 3e-300, 4e-300, 5e-300, 1e9, 1e9 + 1e-6, 1e9, 1e9, 1e9},
		slices.Repeat([]float64{na}, 10),
	)
	const constant, nearly, empty = "constant: 0 in all 10 samples", "nearly constant: 0 in 9 of 10 samples", "missing in 10 of 10 samples"
	for filter, want := range map[Filter][]string{
		{MaxMissing: 0.2, MaxTied: 0.8}: {constant, nearly, "", "missing in 3 of 10 samples", "", "", empty},
		{MaxMissing: 1, MaxTied: 1}:     {constant, "", "", "", "", "", empty},
	} {
		if got, err := filter.Reasons(t.Context(), m, 2); err != nil || !slices.Equal(got, want) {
			t.Errorf("%+v gave %q, %v; want %q", filter, got, err, want)
		}
	}
}

func TestRegressOut(t *testing.T) {
	const n = 60
	rng := rand.New(rand.NewPCG(2, 2))
	age, first, second, noisy, exact := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for s := range n {
		age[s], first[s], second[s] = 1e6*rng.NormFloat64(), float64(s%2), float64(1-s%2)
		exact[s] = 7 + 2e-6*age[s] + 3*first[s]
		noisy[s] = exact[s] + rng.NormFloat64()
	}
	covariates := [][]float64{age, first, second, make([]float64, n)}
	for _, c := range covariates {
		floats.AddConst(-stat.Mean(c, nil), c)
	}
	gappy := slices.Clone(noisy)
	gappy[0], gappy[2], gappy[4] = na, na, na
	m := ofGenes(noisy, gappy, exact)
	slopes, err := RegressOut(t.Context(), m, covariates, 2)
	if err != nil {
		t.Fatal(err)
	}

	checkClose(t, []float64{1e6 * slopes[2][0], slopes[2][1] - slopes[2][2], slopes[2][3]}, []float64{2, 3, 0}, 1e-9)
	if values := m.Gene(2); slices.Min(values) != slices.Max(values) {
		t.Error("a gene that the covariates explain did not become constant")
	}
	checkClose(t, []float64{stat.Mean(m.Gene(0), nil)}, []float64{stat.Mean(noisy, nil)}, 1e-12)
	// Least squares leaves residuals that are uncorrelated with each covariate, over the samples that were fitted.
	for g := range 2 {
		mean, variance := m.Moments(g)
		if variance < 0.5 || variance > 1.5 {
			t.Errorf("gene %d kept a variance of %g, and its noise has 1", g, variance)
		}
		for c, covariate := range covariates[:3] {
			var product float64
			for s, x := range m.Gene(g) {
				if !math.IsNaN(x) {
					product += (x - mean) * covariate[s] / floats.Norm(covariate, 2)
				}
			}
			if math.Abs(product) > 1e-9 {
				t.Errorf("gene %d has the product %g with covariate %d", g, product, c)
			}
		}
	}
}
