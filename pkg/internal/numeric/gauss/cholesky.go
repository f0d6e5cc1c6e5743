// Package gauss holds the dense algebra of small Gaussian terms.
//
// A matrix is a row-major []float64 with its order given beside it. Nothing here
// allocates once its buffers have grown: a search does this work millions of
// times on matrices of three to ten rows, where gonum's overhead would dominate.
package gauss

import "math"

// Cholesky overwrites the lower triangle of the k by k matrix a with L, where
// a = L L'. It reports false if a is not positive definite.
func Cholesky(a []float64, k int) bool {
	for i := range k {
		row := a[i*k : i*k+i+1]
		for j := range i {
			other := a[j*k : j*k+j+1]
			row[j] = (row[j] - Dot(other[:j], row)) / other[j]
		}
		pivot := row[i] - Dot(row[:i], row)
		if !(pivot > 0) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

// Dot returns the inner product of x and the start of y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// SolveLower overwrites x with inverse(L) x, for the leading len(x) rows of the k by k factor l.
func SolveLower(l []float64, k int, x []float64) {
	for i := range x {
		x[i] = (x[i] - Dot(x[:i], l[i*k:])) / l[i*k+i]
	}
}

// SolveUpper overwrites x with inverse(L') x, for the leading len(x) rows of the k by k factor l.
func SolveUpper(l []float64, k int, x []float64) {
	for i := len(x) - 1; i >= 0; i-- {
		x[i] /= l[i*k+i]
		for j := range i {
			x[j] -= l[i*k+j] * x[i]
		}
	}
}

// Regress reads from a covariance's k by k factor l the regression of variable
// len(beta) on those before it. It fills beta and returns the residual variance.
func Regress(l []float64, k int, beta []float64) float64 {
	m := len(beta)
	copy(beta, l[m*k:])
	SolveUpper(l, k, beta)
	return l[m*k+m] * l[m*k+m]
}

// Residual returns the variance of variable i given all the others, from the
// k by k factor l of their covariance. work needs k elements.
func Residual(l []float64, k, i int, work []float64) float64 {
	work = work[:k]
	clear(work)
	work[i] = 1
	SolveLower(l, k, work)
	return 1 / Dot(work, work)
}

// Resize returns a slice of n elements with any content, in buffer's memory if that is large enough.
func Resize[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, n, n+n/2)
	}
	return buffer[:n]
}
