package statistic

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
)

const (
	// samplesPerTerm is how many samples each term of a regression must have
	// before a variable's effect may bend, so that the bends do not fit noise.
	samplesPerTerm = 10
	// minSpread is the least local spread, as a share of the mean spread. A line
	// through absolute residuals can come near 0, and would then blow up a few samples.
	minSpread = 0.3
	// maxCorrelation keeps Fisher's transformation finite.
	maxCorrelation = 1 - 1e-9
)

// Residuals are what a regression leaves of two genes, each scaled to length 1.
type Residuals struct {
	u, v []float64
	// terms counts those of the regression.
	terms int
	// subjects is nil if the samples are independent.
	subjects *subjects.Index
	// limit, unless it is 0, replaces maxCorrelation.
	limit float64
}

// regression is a regress.Basis or a regress.Design.
type regression interface {
	Residuals(a, b []float64) (u, v []float64, ok bool)
	Len() int
}

// residualsOn reports false if nothing remains of a gene, or too few samples to measure a correlation.
func residualsOn(on regression, a, b []float64, of *subjects.Index) (Residuals, bool) {
	u, v, ok := on.Residuals(a, b)
	r := Residuals{u: u, v: v, terms: on.Len(), subjects: of}
	return r, ok && r.freedom() > 0
}

// residualsOn returns what a regression leaves of the normal scores of the link's two genes.
func (l Link) residualsOn(on regression) (Residuals, bool) {
	return residualsOn(on, l.A.Scores, l.B.Scores, l.A.Subjects)
}

// freedom is the inverse of the variance that atanh r has on Gaussian data.
func (r Residuals) freedom() float64 { return r.effectiveSamples() - float64(3+r.terms) }

// Correlation is the partial correlation of the two genes.
func (r Residuals) Correlation() float64 {
	limit := cmp.Or(r.limit, maxCorrelation)
	return max(-limit, min(limit, simd.Dot(r.u, r.v)))
}

// evened divides each residual by its local spread, which it gets from a regression.
// Noise that grows in both genes alike then no longer looks like a change in their link.
func (r Residuals) evened(on regress.Design) Residuals {
	both, sizes := [2][]float64{r.u, r.v}, [2][]float64{on.Scratch.Vector(len(r.u)), on.Scratch.Vector(len(r.v))}
	for i, size := range sizes {
		for s, x := range both[i][:len(size)] {
			size[s] = math.Abs(x)
		}
	}
	for i, spreads := range on.Fitted(sizes[0], sizes[1]) {
		least, x := minSpread*stat.Mean(sizes[i], nil), both[i][:len(spreads)]
		for s, spread := range spreads {
			if spread < least {
				spread = least
			}
			spreads[s] = x[s] / spread
		}
		floats.Scale(1/math.Sqrt(simd.Dot(spreads, spreads)), spreads)
		both[i] = spreads
	}
	return Residuals{u: both[0], v: both[1], terms: r.terms, subjects: r.subjects}
}

// influence returns how far each sample pulls the correlation. Its mean over a group
// of samples is about the group's correlation less that of all samples.
func (r Residuals) influence(scratch *regress.Scratch) []float64 {
	pull := scratch.Vector(len(r.u))
	SetInfluence(pull, r.u, r.v, r.Correlation(), float64(len(r.u)))
	return pull
}

// SetInfluence is influence for some of n samples, given the correlation in all.
func SetInfluence(pull, us, vs []float64, correlation, n float64) {
	simd.Pulls(pull[:len(us)], us, vs, correlation, n)
}

// Slope returns the z-score of the influences' slope on centred weights, which is standard normal if the correlation
// does not depend on them. perUnit is the z-score of a change of 1 in the correlation for each standard deviation of the weights.
func Slope(influence, weights []float64, of *subjects.Index) (z, perUnit float64) {
	var sum, squares float64
	for s, w := range weights {
		term := w * influence[s]
		sum += term
		squares += term * term
	}
	// Residuals that lie on a line have no influence but rounding error.
	size := simd.Dot(weights, weights)
	if !(squares > 1e-12*size) {
		return 0, 0
	}
	if of != nil && sum != 0 {
		z = SumDeviate(floats.MulTo(make([]float64, len(weights)), weights, influence), of)
		return z, z / sum * math.Sqrt(float64(len(weights))*size)
	}
	return sum / math.Sqrt(squares), math.Sqrt(float64(len(weights)) * size / squares)
}

// Association is the z-score of slope. With a tolerance, it is the deviate of the test that the correlation
// changes by more than that for each standard deviation of the weights, as in limma's TREAT.
func Association(influence, weights []float64, of *subjects.Index, tolerance float64) float64 {
	z, perUnit := Slope(influence, weights, of)
	if tolerance == 0 || perUnit == 0 {
		return z
	}
	size, tolerated := math.Abs(z), tolerance*perUnit
	p := (math.Erfc((size-tolerated)/math.Sqrt2) + math.Erfc((size+tolerated)/math.Sqrt2)) / 2
	return math.Copysign(pvalue.Deviate(max(pvalue.Least, p)), z)
}
