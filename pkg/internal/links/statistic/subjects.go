package statistic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// This file has what the tests do differently when subjects have several samples.

// Units counts the link's independent samples: its subjects, or else its samples.
func (l Link) Units() int { return l.A.Subjects.Count(l.Samples()) }

// LeastUnits is the fewest subjects, or independent samples, in a group that is compared.
func (l Link) LeastUnits() int { return findings.MinGroup + len(l.Given) }

// maxShare keeps a subject that has nearly all the samples from an infinite weight.
const maxShare = 0.99

// SubjectTerms sums the terms of a statistic within each subject. A subject has pulled the mean toward itself, and so has shrunk its
// own sum. Each sum is therefore divided by 1 less the subject's share of the samples, as in the jackknife (the CR3 estimator).
func SubjectTerms(x *subjects.Index, terms []float64) []float64 {
	sums := x.Sums(terms)
	for subject, samples := range x.Sizes() {
		sums[subject] /= 1 - min(float64(samples)/float64(len(terms)), maxShare)
	}
	return sums
}

// SumDeviate returns the z-score of the sum of some terms, one for each sample, if their mean is 0.
// With subjects it is that of Student's test on the subjects' sums.
func SumDeviate(terms []float64, of *subjects.Index) float64 {
	sum := floats.Sum(terms)
	if of != nil {
		terms = SubjectTerms(of, terms)
	}
	z := sum / math.Sqrt(max(floats.Dot(terms, terms), math.SmallestNonzeroFloat64))
	if of == nil {
		return z
	}
	// The square of a sum over the sum of the squares, divided by their number, has a beta distribution.
	n := max(2, float64(of.Count(len(terms))))
	return math.Copysign(pvalue.Deviate(max(pvalue.Least, mathext.RegIncBeta((n-1)/2, 0.5, max(0, 1-z*z/n)))), z)
}

// effectiveSamples returns how many independent Gaussian samples would measure the correlation as well. A sample's pull is
// the difference of the squares of u + v and u - v, and the squares of Gaussians correlate by the square of their own correlation.
func (r Residuals) effectiveSamples() float64 {
	n := len(r.u)
	if r.subjects == nil {
		return float64(n)
	}
	sum, difference := r.subjects.Likeness(floats.AddTo(make([]float64, n), r.u, r.v)), r.subjects.Likeness(floats.SubTo(make([]float64, n), r.u, r.v))
	return max(float64(r.units())/2, float64(n)/(1+r.subjects.Siblings()*(sum*sum+difference*difference)/2))
}

func (r Residuals) units() int { return r.subjects.Count(len(r.u)) }

// subjectPulls returns each subject's pull on atanh r.
func (r Residuals) subjectPulls() []float64 {
	pulls, correlation := make([]float64, len(r.u)), r.Correlation()
	SetInfluence(pulls, r.u, r.v, correlation, 1/(1-correlation*correlation))
	return SubjectTerms(r.subjects, pulls)
}

// subjectFreedom is the degrees of freedom of a variance that is estimated from the subjects.
func (r Residuals) subjectFreedom() float64 { return max(1, r.subjects.Balanced()-1) }

// heterogeneityOfSubjects is Welch's test of the levels, with the covariance that two levels get from the subjects that are in both.
// That covariance makes it a paired test for a before-and-after design.
func heterogeneityOfSubjects(levels []Level) float64 {
	k, total := float64(len(levels)), 0.0
	for _, l := range levels {
		total += 1 / l.Variance()
	}
	noise, isPresent := 0.0, make([]bool, len(levels[0].subjects.Sizes()))
	for _, l := range levels {
		rest := 1 - 1/l.Variance()/total
		noise += rest * rest / l.subjectFreedom()
		for subject, samples := range l.subjects.Sizes() {
			isPresent[subject] = isPresent[subject] || samples > 0
		}
	}
	all := float64(lists.Count(isPresent))
	var factor mat.Cholesky
	if !factor.Factorize(covariance(levels, max(0, 1-k/all))) {
		return 1
	}
	estimates, ones := mat.NewVecDense(len(levels), lists.Map(levels, func(l Level) float64 { return math.Atanh(l.Correlation()) })), mat.NewVecDense(len(levels), slices.Repeat([]float64{1}, len(levels)))
	var inverse mat.SymDense
	if factor.InverseTo(&inverse) != nil {
		return 1
	}
	estimates.AddScaledVec(estimates, -mat.Inner(ones, &inverse, estimates)/mat.Inner(ones, &inverse, ones), ones)
	f := mat.Inner(estimates, &inverse, estimates) / (k - 1) / (1 + 2*(k-2)*noise/(k*k-1))
	freedom := min(all-1, (k*k-1)/(3*noise))
	return max(pvalue.Least, mathext.RegIncBeta(freedom/2, (k-1)/2, freedom/(freedom+(k-1)*max(0, f))))
}

// covariance returns that of the levels' estimates. Few subjects tell the correlations of many levels poorly, so only a share of each is kept.
func covariance(levels []Level, kept float64) *mat.SymDense {
	pulls := lists.Map(levels, func(l Level) []float64 {
		own := l.subjectPulls()
		floats.Scale(math.Sqrt(l.Variance()/max(floats.Dot(own, own), math.SmallestNonzeroFloat32)), own)
		return own
	})
	c := mat.NewSymDense(len(levels), nil)
	for i, l := range levels {
		c.SetSym(i, i, l.Variance())
		for j := range i {
			c.SetSym(i, j, kept*floats.Dot(pulls[i], pulls[j]))
		}
	}
	return c
}

// Difference returns the z-score of how far one level's correlation lies above another's.
func Difference(l, other Level) float64 {
	difference := math.Atanh(l.Correlation()) - math.Atanh(other.Correlation())
	if l.subjects == nil {
		return difference / math.Sqrt(l.Variance()+other.Variance())
	}
	return math.Copysign(pvalue.Deviate(heterogeneityOfSubjects([]Level{l, other})), difference)
}
