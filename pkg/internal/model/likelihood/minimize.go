package likelihood

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

const (
	// memory is the number of curvature pairs kept. Each adds four passes over the
	// parameters to an iteration.
	memory = 8
	// maxIterations only ends a fit that is not converging. A clique takes a few, and a transcriptome a few hundred.
	maxIterations = 3000
	// A step is taken if it gives armijoShare of the fall that its slope promises,
	// the usual value. Otherwise it is multiplied by stepShrink.
	armijoShare, stepShrink = 1e-4, 0.3
	// minFall is the least promised fall that is tried. It is the rounding error of a value near 1.
	minFall = 1e-16
)

// minimizer is L-BFGS with backtracking, for functions whose Hessian is near the
// identity or can be guessed. Unlike gonum's it reuses its memory and starts no
// goroutine, which matters in fits that take microseconds.
type minimizer struct {
	// precondition, if set, multiplies a vector by a guess at the inverse Hessian where the function was last evaluated.
	precondition func(v []float64)
	// rounding is the most expected fall with which a search that finds no lower value counts as converged.
	rounding float64

	steps, changes            [memory][]float64
	curvature, weight         [memory]float64
	pairs                     int
	grad, next, nextGrad, dir []float64
}

// minimize moves x to a local minimum of f, which fills its gradient and returns
// +Inf outside its domain. It stops once the expected fall is below tolerance,
// and reports whether it got there within its budget.
func (m *minimizer) minimize(f func(x, grad []float64) float64, x []float64, tolerance float64) (value float64, converged bool) {
	n := len(x)
	m.grad, m.next, m.nextGrad, m.dir = gauss.Resize(m.grad, n), gauss.Resize(m.next, n), gauss.Resize(m.nextGrad, n), gauss.Resize(m.dir, n)
	m.pairs = 0
	if value = f(x, m.grad); !(value < math.Inf(1)) {
		return math.Inf(1), false
	}
	for range maxIterations {
		slope := m.direction()
		if -slope < tolerance && m.guessedSquare(m.grad) < tolerance {
			return value, true
		}
		next, moved := m.backtrack(f, x, value, slope)
		if !moved {
			return value, -slope < m.rounding
		}
		m.remember(x)
		copy(x, m.next)
		m.grad, m.nextGrad, value = m.nextGrad, m.grad, next
	}
	return value, false
}

// guessedSquare returns v'Hv, for the guess H at the inverse Hessian.
func (m *minimizer) guessedSquare(v []float64) float64 {
	if m.precondition == nil {
		return gauss.Dot(v, v)
	}
	copy(m.next, v)
	m.precondition(m.next)
	return gauss.Dot(v, m.next)
}

// direction sets dir by the two-loop recursion, and returns the slope along it.
func (m *minimizer) direction() float64 {
	floats.ScaleTo(m.dir, -1, m.grad)
	oldest := max(0, m.pairs-memory)
	for i := m.pairs - 1; i >= oldest; i-- {
		j := i % memory
		m.weight[j] = gauss.Dot(m.steps[j], m.dir) / m.curvature[j]
		floats.AddScaled(m.dir, -m.weight[j], m.changes[j])
	}
	if m.precondition != nil {
		m.precondition(m.dir)
	}
	for i := oldest; i < m.pairs; i++ {
		j := i % memory
		floats.AddScaled(m.dir, m.weight[j]-gauss.Dot(m.changes[j], m.dir)/m.curvature[j], m.steps[j])
	}
	return gauss.Dot(m.dir, m.grad)
}

// backtrack sets next to the first point along dir that is low enough. It starts
// with a step that changes no parameter by more than 1.
func (m *minimizer) backtrack(f func(x, grad []float64) float64, x []float64, value, slope float64) (float64, bool) {
	step := min(1, 1/floats.Norm(m.dir, math.Inf(1)))
	for ; -step*slope > minFall; step *= stepShrink {
		floats.AddScaledTo(m.next, x, step, m.dir)
		if next := f(m.next, m.nextGrad); next < value+armijoShare*step*slope {
			return next, true
		}
	}
	return value, false
}

// remember keeps the last step if the function curved upwards along it.
func (m *minimizer) remember(x []float64) {
	curvature := 0.0
	for i := range x {
		curvature += (m.next[i] - x[i]) * (m.nextGrad[i] - m.grad[i])
	}
	if !(curvature > 0) {
		m.pairs = 0
		return
	}
	j := m.pairs % memory
	m.steps[j] = floats.SubTo(gauss.Resize(m.steps[j], len(x)), m.next, x)
	m.changes[j] = floats.SubTo(gauss.Resize(m.changes[j], len(x)), m.nextGrad, m.grad)
	m.curvature[j] = curvature
	m.pairs++
}
