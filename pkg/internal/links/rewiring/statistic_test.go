package rewiring

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// randomPool has links whose terms share two factors, and whose trusts differ.
func randomPool(links, units int, rng *rand.Rand) pooled {
	normal := func() []float64 {
		return lists.Map(make([]float64, units), func(float64) float64 { return rng.NormFloat64() })
	}
	p, factors := pooled{inflation: 1}, [][]float64{normal(), normal()}
	for i := range links {
		terms := normal()
		floats.AddScaled(terms, rng.Float64(), factors[i%2])
		floats.Scale(1/floats.Norm(terms, 2), terms)
		p.slopes = append(p.slopes, slope{terms: terms, trust: 1})
	}
	p.correlate()
	return p
}

// withSigns gives the terms of each unit a sign.
func (p pooled) withSigns(sign func(unit int) float64) pooled {
	signs := lists.Map(lists.Sequence(len(p.slopes[0].terms)), sign)
	for i, s := range p.slopes {
		p.slopes[i].z = floats.Dot(s.terms, signs)
	}
	return p
}

func TestTheVarianceIsThatOverAllSigns(t *testing.T) {
	const units = 10
	rng := rand.New(rand.NewPCG(1, 1))
	p := randomPool(6, units, rng)
	weights := lists.Map(p.slopes, func(slope) float64 { return rng.Float64() })
	sums := lists.Map(lists.Sequence(1<<units), func(bits int) (sum float64) {
		for i, s := range p.withSigns(func(unit int) float64 { return float64(bits>>unit&1*2 - 1) }).slopes {
			sum += weights[i] * s.z * s.z
		}
		return sum
	})
	if got, _ := p.variance(weights); math.Abs(got-stat.PopVariance(sums, nil)) > 1e-9 {
		t.Errorf("got %g, want %g", got, stat.PopVariance(sums, nil))
	}
}

func TestTheFourthPowersAreThoseOfTheEigenvalues(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	p := randomPool(21, 40, rng)
	weights, weighted := lists.Map(p.slopes, func(slope) float64 { return rng.Float64() }), mat.NewSymDense(21, nil)
	for i, s := range p.slopes {
		for j, other := range p.slopes {
			weighted.SetSym(i, j, math.Sqrt(weights[i]*weights[j])*floats.Dot(s.terms, other.terms))
		}
	}
	var eigen mat.EigenSym
	eigen.Factorize(weighted, false)
	if got, want := p.fourthPowers(weights), math.Pow(floats.Norm(eigen.Values(nil), 4), 4); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestThePValueIsThatOfRandomSigns(t *testing.T) {
	const draws = 40_000
	rng := rand.New(rand.NewPCG(3, 3))
	p := randomPool(20, 150, rng)
	statistics := make([]float64, draws)
	for i := range statistics {
		statistics[i], _ = p.withSigns(func(int) float64 { return float64(2*rng.IntN(2) - 1) }).sums()
	}
	slices.Sort(statistics)
	for _, share := range []float64{0.05, 0.01, 0.001} {
		for i := range p.slopes {
			p.slopes[i].z = math.Sqrt(statistics[int((1-share)*draws)] / 20)
		}
		if got := p.pValue(); got < 0.8*share || got > 1.6*share {
			t.Errorf("the statistic that %g of the signs reach has p = %g", share, got)
		}
	}
}

func TestASlopeIsThatOfTheLinkInItsOwnSamples(t *testing.T) {
	c, _ := cohortOf(200, scenario.Rising)
	for s := 0; s < 200; s += 7 {
		c.Data.Genes.Columns[s%2][s], c.Data.Genes.Columns[s%3/2][s] = math.NaN(), math.NaN()
	}
	genes, err := prepareGenes(t.Context(), c, 1)
	if err != nil {
		t.Fatal(err)
	}
	v := newView(c, genes, newDesign(c.Data.Programmes[0], nil, nil))
	got := v.slopes(v.links([][2]int32{{0, 1}}, nil), 0, nil)[0]
	has := lists.Marks(200, func(s int) bool { return s%7 != 0 })
	standard := func(x []float64) []float64 {
		x = lists.Keep(x, has)
		mean, deviation := stat.PopMeanStdDev(x, nil)
		return lists.Map(x, func(value float64) float64 { return (value - mean) / deviation })
	}
	x, y := standard(v.residual(0).values), standard(v.residual(1).values)
	pulls := make([]float64, len(x))
	statistic.SetInfluence(pulls, x, y, stat.Correlation(x, y, nil), 1)
	if want, _ := statistic.Slope(pulls, standard(v.contrasts[0].weights), nil); math.Abs(got.z-want) > 1e-9 || want < 2 {
		t.Errorf("got z = %g, want %g", got.z, want)
	}
}
