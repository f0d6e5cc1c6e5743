package rewiring

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// The regressions and the heavy tails of n samples, or subjects, raise the mean square of a z-score by up to excessUnits/n.
// That is nothing to one link, but the sum of a pool would pass too often.
const excessUnits = 5

// pooled is the test of some links together. Its statistic is the sum of their squared z-scores, each weighted by the square of its trust.
type pooled struct {
	slopes []slope
	// inflation is the mean square that a z-score has by chance.
	inflation float64
	// cosines has the inner products of the slopes' terms, by row.
	cosines []float64
	scratch *regress.Scratch
}

// pool returns the slopes of some links along one contrast.
func (v *view) pool(links []link, contrast int, scratch *regress.Scratch) pooled {
	units := float64(len(v.samples))
	if v.subjects != nil {
		units = v.subjects.Balanced()
	}
	return pooled{slopes: v.slopes(links, contrast, scratch), inflation: 1 + excessUnits/units, scratch: scratch}
}

// sums returns the statistic, and its mean if each link changes by just as much as is tolerated.
func (p pooled) sums() (statistic, mean float64) {
	for _, s := range p.slopes {
		statistic, mean = statistic+s.trust*s.trust*s.z*s.z/p.inflation, mean+s.trust
	}
	return statistic, mean
}

func (p *pooled) correlate() {
	terms := make([][]float64, len(p.slopes))
	for i := range terms {
		terms[i] = p.slopes[i].terms
	}
	p.cosines = p.scratch.Vector(len(terms) * len(terms))
	simd.Gram(p.cosines, terms)
}

// variance returns that of the sum of the squared z-scores, with some weights, if every sample's terms get a random sign.
// whole is the same for normal terms, whose own squares vary too.
func (p pooled) variance(weights []float64) (variance, whole float64) {
	m, own := len(p.slopes), p.scratch.Vector(len(p.slopes[0].terms))
	clear(own)
	for i, s := range p.slopes {
		for j, cosine := range p.cosines[i*m:][:m] {
			whole += 2 * weights[i] * weights[j] * cosine * cosine
		}
		simd.AddSquares(own, s.terms, weights[i])
	}
	return max(whole-2*simd.Dot(own, own), 1e-3*whole), whole
}

// pValue needs the cosines. The statistic is a weighted sum of chi-squared variables. It is matched by the chi-squared distribution with
// its mean, its variance and its kurtosis, which follows the far tail better than one with its skew (Lee, Wu and Lin 2012).
func (p pooled) pValue() float64 {
	trusts := lists.Map(p.slopes, func(s slope) float64 { return s.trust })
	statistic, mean := p.sums()
	variance, whole := p.variance(trusts)
	freedom := max(1, whole*whole/4/p.fourthPowers(trusts))
	return max(pvalue.Least, distuv.ChiSquared{K: freedom}.Survival(max(0, freedom+(statistic-mean)*math.Sqrt(2*freedom/variance))))
}

// fourthPowers returns the sum of those of the eigenvalues of the cosines between the weighted slopes.
func (p pooled) fourthPowers(weights []float64) float64 {
	m, roots := len(weights), lists.Map(weights, math.Sqrt)
	rows, square := slices.Collect(slices.Chunk(p.scratch.Vector(m*m), m)), p.scratch.Vector(m*m)
	for i, row := range rows {
		floats.Scale(roots[i], simd.Multiply(row, roots, p.cosines[i*m:]))
	}
	simd.Gram(square, rows)
	return simd.Dot(square, square)
}

// squareWeights turn the squared z-scores into a weighted mean of squared changes.
func (p pooled) squareWeights() []float64 {
	total := 0.0
	for _, s := range p.slopes {
		total += s.trust * s.trust
	}
	return lists.Map(p.slopes, func(s slope) float64 { return s.trust * s.trust * s.unit * s.unit / total })
}

// meanSquare returns that of the links' changes for each unit of the weights, less what chance gives and what is tolerated.
func (p pooled) meanSquare() (square float64) {
	for i, weight := range p.squareWeights() {
		s := &p.slopes[i]
		square += weight * (s.z*s.z - p.inflation/s.trust)
	}
	return square
}

// meanSquareError returns its standard error. It needs the cosines.
func (p pooled) meanSquareError() float64 {
	weights, gradient := p.squareWeights(), make([]float64, len(p.slopes))
	for i, s := range p.slopes {
		gradient[i] = 2 * weights[i] * s.z
	}
	// The gradient at the estimate has noise of its own, which adds twice the variance of normal terms.
	byChance, whole := p.variance(weights)
	variance := byChance - 2*whole
	for i, g := range gradient {
		variance += g * simd.Dot(gradient, p.cosines[i*len(gradient):])
	}
	return math.Sqrt(max(variance, byChance))
}
