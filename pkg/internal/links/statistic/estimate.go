package statistic

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a correlation on Fisher's scale, with its variance.
type Estimate struct{ Fisher, variance float64 }

// Estimate takes the variance from the samples' influences, which holds for any
// distribution. That is noisy in small groups, so it is at least the Gaussian one.
func (r Residuals) Estimate() Estimate {
	e := Estimate{math.Atanh(r.Correlation()), max(1, r.excess()) / r.freedom()}
	if r.subjects != nil { // the interval is then Student's
		e.variance *= math.Pow(distuv.StudentsT{Sigma: 1, Nu: r.subjectFreedom()}.Quantile(1-MissedEachSide)/UsualReach, 2)
	}
	return e
}

// excess is the variance of the correlation over its variance on Gaussian data. The
// influences of few samples understate it, as squared residuals do a variance.
func (r Residuals) excess() float64 {
	if r.subjects != nil {
		pulls, n := r.subjectPulls(), r.effectiveSamples()
		return n * floats.Dot(pulls, pulls) * n / r.freedom()
	}
	correlation, squares, n := r.Correlation(), 0.0, float64(len(r.u))
	for s, u := range r.u {
		v := r.v[s]
		pull := u*v - correlation/2*(u*u+v*v)
		squares += pull * pull
	}
	unexplained := 1 - correlation*correlation
	return n * squares / (unexplained * unexplained) * n / r.freedom()
}

// MissedEachSide is the chance that the truth lies beyond one end of an interval.
const MissedEachSide = 0.025

// UsualReach is how many standard errors a usual 95% interval reaches to either side.
var UsualReach = distuv.UnitNormal.Quantile(1 - MissedEachSide)

// Interval returns the usual 95% interval of the correlation.
func (e Estimate) Interval() (low, high float64) { return e.Moved(-UsualReach), e.Moved(UsualReach) }

// Moved returns the correlation that lies so many standard errors from the estimate.
func (e Estimate) Moved(errors float64) float64 {
	return math.Tanh(e.Fisher + errors*math.Sqrt(e.variance))
}
