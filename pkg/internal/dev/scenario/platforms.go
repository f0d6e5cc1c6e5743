package scenario

import (
	"math"
	"math/rand/v2"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/stat/distuv"
)

// Platform turns Gaussian values with the variance 1 into what a study records. It never makes a link vary.
type Platform struct {
	Name string
	// AreCounts says that the values are to be analysed with --transform log2.
	AreCounts bool
	// measure takes one sample, and each gene's place from 0 to 1 among the genes' levels.
	measure func(x, places []float64, rng *rand.Rand)
}

// The platforms. The genes' levels spread over a range as real ones do, so that some are low.
var (
	Exact     = Platform{Name: "Gaussian", measure: func([]float64, []float64, *rand.Rand) {}}
	Heavy     = Platform{Name: HeavyTails.Name, measure: func(x, _ []float64, rng *rand.Rand) { heavyTails(x, rng) }}
	Skewed    = Platform{Name: LogNormal.Name, measure: func(x, _ []float64, rng *rand.Rand) { logNormal(x, rng) }}
	Sequenced = Platform{"Poisson counts, unequal libraries", true, sequenced}
	Sparse    = Platform{"the same with dropouts", true, func(x, places []float64, rng *rand.Rand) {
		sequenced(x, places, rng)
		for g, reads := range x {
			// A twentieth fail at random, and more of the low ones.
			if rng.Float64() < 0.05+0.5*math.Exp(-reads/20) {
				x[g] = 0
			}
		}
	}}
	Array = Platform{Name: "an array's background", measure: func(x, places []float64, rng *rand.Rand) {
		for g := range x {
			x[g] = math.Log2(math.Exp2(4+7*places[g]+1.3*x[g])+32) + 0.25*rng.NormFloat64()
		}
	}}
	NoisyArray = Platform{Name: "a background that is noisy itself", measure: func(x, places []float64, rng *rand.Rand) {
		for g := range x {
			x[g] = math.Log2(math.Exp2(4+7*places[g]+1.3*x[g]) + 32*math.Exp(0.4*rng.NormFloat64()))
		}
	}}

	Platforms = []Platform{Exact, Heavy, Skewed, Sequenced, Sparse, Array, NoisyArray}
)

// sequenced gives the genes from 5 to 5,000 reads in a typical library. The libraries vary about five-fold.
func sequenced(x, places []float64, rng *rand.Rand) {
	depth := math.Exp(0.4 * rng.NormFloat64())
	for g := range x {
		x[g] = distuv.Poisson{Lambda: depth * 5 * math.Pow(1000, places[g]) * math.Exp(x[g]), Src: rng}.Rand()
	}
}

// Like draws Gaussian samples with the correlations of some standardised genes, and measures them. The
// samples of one subject share so much of each gene's variance. The result has the values by gene.
func (p Platform) Like(genes [][]float64, subjectOf []int, between float64, rng *rand.Rand) [][]float64 {
	places := lists.Map(genes, func([]float64) float64 { return rng.Float64() })
	drawn := lists.Map(genes, func([]float64) []float64 { return make([]float64, len(subjectOf)) })
	own, mixture := make([]float64, len(genes[0])), make([]float64, len(genes[0]))
	for s, subject := range subjectOf {
		for i := range mixture {
			if s == 0 || subject != subjectOf[s-1] {
				own[i] = math.Sqrt(between) * rng.NormFloat64()
			}
			mixture[i] = mix(between, own[i], rng) / math.Sqrt(float64(len(mixture)))
		}
		x := lists.Map(genes, func(gene []float64) float64 { return simd.Dot(gene, mixture) })
		p.measure(x, places, rng)
		for g, value := range x {
			drawn[g][s] = value
		}
	}
	return drawn
}
