package findings

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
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

// contextBends are the normal scores at which a context's effect on a gene may
// change its slope: the median and about the outer quintiles. Two genes that follow
// one curve leave a straight line the same misfit, which looks like a link that comes and goes.
var contextBends = [...]float64{0, -0.8, 0.8}

// terms returns what a regression needs to follow the variable, with up to so many
// bends. Zeros get a level of their own.
func (v variable) terms(bends int) [][]float64 {
	terms := [][]float64{v.scores}
	for _, at := range contextBends[:bends] {
		if at == 0 && v.shared != nil {
			terms = append(terms, v.shared.hinge)
		} else {
			terms = append(terms, ranks.HingeTo(v.scratch.Vector(len(v.scores)), v.scores, at))
		}
	}
	if v.zeros != nil && v.shared != nil {
		terms = append(terms, v.shared.zeros)
	} else if v.zeros != nil {
		terms = append(terms, indicator(v.zeros))
	}
	return terms
}

// onNeighbours is the regression of the link's genes on its neighbours.
func (l link) onNeighbours() regress.Design {
	bends := 0
	if l.samples() >= 2*len(l.given)*samplesPerTerm {
		bends = 1
	}
	var terms [][]float64
	for _, v := range l.given {
		terms = append(terms, v.terms(bends)...)
	}
	var known *regress.Products
	if l.a.shared != nil {
		known = l.a.shared.products
	}
	return regress.NewDesign(l.samples(), known, l.a.scratch).And(terms...)
}

// contextTerms returns the terms of a context, which bends as often as the samples allow.
func (v variable) contextTerms() [][]float64 {
	return v.terms(max(0, min(len(contextBends), len(v.values)/samplesPerTerm-1)))
}

// residuals are what a regression leaves of two genes, each scaled to length 1.
type residuals struct {
	u, v []float64
	// terms counts those of the regression.
	terms int
}

// regression is a regress.Basis or a regress.Design.
type regression interface {
	Residuals(a, b []float64) (u, v []float64, ok bool)
	Len() int
}

// residualsOn reports false if nothing remains of a gene, or too few samples to measure a correlation.
func residualsOn(on regression, a, b []float64) (residuals, bool) {
	u, v, ok := on.Residuals(a, b)
	r := residuals{u, v, on.Len()}
	return r, ok && r.freedom() > 0
}

// freedom is the inverse of the variance that atanh r has on Gaussian data.
func (r residuals) freedom() float64 { return float64(len(r.u) - 3 - r.terms) }

func (r residuals) correlation() float64 {
	return max(-maxCorrelation, min(maxCorrelation, simd.Dot(r.u, r.v)))
}

// evened divides each residual by its local spread, which it gets from a regression.
// Noise that grows in both genes alike then no longer looks like a change in their link.
func (r residuals) evened(on regress.Design) residuals {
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
	return residuals{both[0], both[1], r.terms}
}

// influence returns how far each sample pulls the correlation. Its mean over a group
// of samples is about the group's correlation less that of all samples.
func (r residuals) influence(scratch *regress.Scratch) []float64 {
	pull := scratch.Vector(len(r.u))
	setInfluence(pull, r.u, r.v, r.correlation(), float64(len(r.u)))
	return pull
}

// setInfluence is influence for some of n samples, given the correlation in all.
func setInfluence(pull, us, vs []float64, correlation, n float64) {
	for s, u := range us {
		v := vs[s]
		pull[s] = n * (u*v - correlation/2*(u*u+v*v))
	}
}

// estimate is a correlation on Fisher's scale, with its variance.
type estimate struct{ fisher, variance float64 }

// estimate takes the variance from the samples' influences, which holds for any
// distribution. That is noisy in small groups, so it is at least the Gaussian one.
func (r residuals) estimate() estimate {
	return estimate{math.Atanh(r.correlation()), max(1, r.excess()) / r.freedom()}
}

// excess is the variance of the correlation over its variance on Gaussian data. The
// influences of few samples understate it, as squared residuals do a variance.
func (r residuals) excess() float64 {
	correlation, squares, n := r.correlation(), 0.0, float64(len(r.u))
	for s, u := range r.u {
		v := r.v[s]
		pull := u*v - correlation/2*(u*u+v*v)
		squares += pull * pull
	}
	unexplained := 1 - correlation*correlation
	return n * squares / (unexplained * unexplained) * n / r.freedom()
}

// slope returns the z-score of the influences' slope on centred weights, which is standard normal if the correlation
// does not depend on them. perUnit is the z-score of a change of 1 in the correlation for each standard deviation of the weights.
func slope(influence, weights []float64) (z, perUnit float64) {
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
	return sum / math.Sqrt(squares), math.Sqrt(float64(len(weights)) * size / squares)
}

// association is the z-score of slope. With a tolerance, it is the deviate of the test that the correlation
// changes by more than that for each standard deviation of the weights, as in limma's TREAT.
func association(influence, weights []float64, tolerance float64) float64 {
	z, perUnit := slope(influence, weights)
	if tolerance == 0 || perUnit == 0 {
		return z
	}
	size, tolerated := math.Abs(z), tolerance*perUnit
	p := (math.Erfc((size-tolerated)/math.Sqrt2) + math.Erfc((size+tolerated)/math.Sqrt2)) / 2
	return math.Copysign(deviate(max(minPValue, p)), z)
}

// missedEachSide is the chance that the truth lies beyond one end of an interval.
const missedEachSide = 0.025

var usualReach = distuv.UnitNormal.Quantile(1 - missedEachSide)

// interval returns the usual 95% interval of the correlation.
func (e estimate) interval() (low, high float64) { return e.moved(-usualReach), e.moved(usualReach) }

// moved returns the correlation that lies so many standard errors from the estimate.
func (e estimate) moved(errors float64) float64 {
	return math.Tanh(e.fisher + errors*math.Sqrt(e.variance))
}
