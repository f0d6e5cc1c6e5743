package likelihood

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// family is a node's regression on its earlier neighbours.
//
// Its parameters are whitened about the plain graph's estimate: with L the factor
// of the neighbours' sample correlation,
//
//	beta = beta0 + sqrt(variance0) inverse(L') theta,   variance = variance0 exp(sqrt(2) tau).
//
// So every parameter value gives a positive definite Sigma, and the plain
// likelihood has the identity as its Hessian however correlated the data are.
type family struct {
	size      int       // the neighbours and, last, the node
	slots     []int     // where each entry of their covariance lies in sigma
	factor    []float64 // of their sample correlation
	beta0     []float64
	variance0 float64
	offset    int // of theta, then tau, among the parameters

	beta     []float64 // at the last evaluation
	variance float64
}

// node returns the number of the node, which is also the slot of its variance in a whole graph.
func (f *family) node() int { return f.slots[len(f.slots)-1] }

// term is the log-likelihood of the last of some variables given the others,
// over samples with the given count and scatter. Both are negative in a term that is subtracted.
type term struct {
	size    int
	slots   []int
	count   float64
	scatter []float64
}

// objective is the fall in log-likelihood per sample from the plain graph's
// maximum, as a function of the families' parameters.
type objective struct {
	families   []family // each after those of its neighbours
	terms      []term   // what strata change, per sample
	parameters int
	sigma      []float64 // variances and edge covariances
	adjoint    []float64 // the derivative of the log-likelihood by each of sigma
	// logZ, if set, returns log Z at sigma and subtracts its derivative from adjoint.
	logZ func() float64

	floats     []float64 // memory for families and terms
	ints       []int
	l, b, work []float64
}

func (o *objective) reset(slots int) {
	o.families, o.terms, o.parameters, o.logZ = o.families[:0], o.terms[:0], 0, nil
	o.floats, o.ints = o.floats[:0], o.ints[:0]
	o.sigma, o.adjoint = gauss.Resize(o.sigma, slots), gauss.Resize(o.adjoint, slots)
}

// first returns the objective of the first few families, and their part of x. It shares the memory of both.
func (o *objective) first(families int, x []float64) (*objective, []float64) {
	part := *o
	if families < len(o.families) {
		part.families, part.parameters = o.families[:families], o.families[families].offset
	}
	return &part, x[:part.parameters]
}

// carve cuts n elements from an arena, which starts a new chunk when it is full.
func carve[T any](arena *[]T, n int) []T {
	if cap(*arena)-len(*arena) < n {
		*arena = make([]T, 0, 2*cap(*arena)+n)
	}
	start := len(*arena)
	*arena = (*arena)[:start+n]
	return (*arena)[start : start+n : start+n]
}

func (o *objective) slotsOf(nodes []int, slot func(a, b int) int) []int {
	k := len(nodes)
	slots := carve(&o.ints, k*k)
	for i, a := range nodes {
		for j, b := range nodes {
			slots[i*k+j] = slot(a, b)
		}
	}
	return slots
}

// addFamily adds the last of nodes. It reports false if their correlation is singular.
func (o *objective) addFamily(nodes []int, slot func(a, b int) int, correlation func(a, b int) float64) bool {
	k := len(nodes)
	f := family{size: k, slots: o.slotsOf(nodes, slot), offset: o.parameters}
	f.factor = gauss.Gather(carve(&o.floats, k*k), nodes, correlation)
	if !gauss.Cholesky(f.factor, k) {
		return false
	}
	f.beta0, f.beta = carve(&o.floats, k-1), carve(&o.floats, k-1)
	f.variance0 = gauss.Regress(f.factor, k, f.beta0)
	o.families, o.parameters = append(o.families, f), o.parameters+k
	return true
}

// newTerm returns weight times the term of the last of nodes.
func (o *objective) newTerm(nodes []int, slot func(a, b int) int, weight, count float64, scatter func(a, b int) float64) term {
	k := len(nodes)
	t := term{k, o.slotsOf(nodes, slot), weight * count, gauss.Gather(carve(&o.floats, k*k), nodes, scatter)}
	for i := range t.scatter {
		t.scatter[i] *= weight
	}
	return t
}

// start sets a family's parameters in x to the regression in a covariance of its
// nodes. It leaves them alone if that is singular.
func (o *objective) start(x []float64, f *family, nodes []int, covariance func(a, b int) float64) {
	k := f.size
	if o.l = gauss.Gather(o.l, nodes, covariance); !gauss.Cholesky(o.l, k) {
		return
	}
	variance := gauss.Regress(o.l, k, f.beta)
	for i := range k - 1 {
		sum := 0.0
		for j := i; j < k-1; j++ {
			sum += f.factor[j*k+i] * (f.beta[j] - f.beta0[j])
		}
		x[f.offset+i] = sum / math.Sqrt(f.variance0)
	}
	x[f.offset+k-1] = math.Log(variance/f.variance0) / math.Sqrt2
}

// evaluate returns the objective at x and fills grad. It leaves sigma at x.
func (o *objective) evaluate(x, grad []float64) float64 {
	o.expand(x)
	clear(o.adjoint)
	value := 0.0
	for i := range o.terms {
		value -= o.apply(&o.terms[i])
	}
	if o.logZ != nil && value < math.Inf(1) {
		value += o.logZ()
	}
	for i := len(o.families) - 1; i >= 0; i-- {
		value += o.pullBack(&o.families[i], x, grad)
	}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return math.Inf(1)
	}
	return value
}

// expand sets sigma from the parameters.
func (o *objective) expand(x []float64) {
	for i := range o.families {
		f := &o.families[i]
		k, m := f.size, f.size-1
		copy(f.beta, x[f.offset:])
		gauss.SolveUpper(f.factor, k, f.beta)
		for j, b := range f.beta {
			f.beta[j] = f.beta0[j] + f.factor[k*k-1]*b
		}
		f.variance = f.variance0 * math.Exp(math.Sqrt2*x[f.offset+m])
		total := f.variance
		for a, weight := range f.beta {
			covariance := 0.0
			for j, b := range f.beta {
				covariance += o.sigma[f.slots[a*k+j]] * b
			}
			o.sigma[f.slots[m*k+a]] = covariance
			total += covariance * weight
		}
		o.sigma[f.slots[k*k-1]] = total
	}
}

// pullBack carries the adjoint through one family of expand into grad. It adds
// the family's own plain likelihood, and returns its share of the objective.
func (o *objective) pullBack(f *family, x, grad []float64) float64 {
	k, m := f.size, f.size-1
	theta, tau, g := x[f.offset:f.offset+m], x[f.offset+m], grad[f.offset:f.offset+m]
	byVariance := o.adjoint[f.slots[k*k-1]]
	for a := range g {
		g[a] = 2 * byVariance * o.sigma[f.slots[m*k+a]]
		through := o.adjoint[f.slots[m*k+a]] + byVariance*f.beta[a]
		for j, b := range f.beta {
			g[a] += o.sigma[f.slots[a*k+j]] * o.adjoint[f.slots[m*k+j]]
			o.adjoint[f.slots[a*k+j]] += through * b
		}
	}
	gauss.SolveLower(f.factor, k, g)
	shrink := f.variance0 / f.variance
	for a := range g {
		g[a] = theta[a]*shrink - f.factor[k*k-1]*g[a]
	}
	misfit := (1 + gauss.Dot(theta, theta)) * shrink
	grad[f.offset+m] = (1-misfit)/math.Sqrt2 - math.Sqrt2*f.variance*byVariance
	return (math.Sqrt2*tau + misfit - 1) / 2
}

// apply returns a term's value at sigma, less its constant, and adds its derivative to adjoint.
//
// With b = (-beta, 1), residual variance s and q = b'Wb, the value is
// -(n log s + q/s)/2. A change D in Sigma moves s by b'Db and beta by inverse(Sigma_K) (Db)_K.
func (o *objective) apply(t *term) float64 {
	k, m := t.size, t.size-1
	o.l, o.b, o.work = gauss.Resize(o.l, k*k), gauss.Resize(o.b, k), gauss.Resize(o.work, k)
	for i, slot := range t.slots {
		o.l[i] = o.sigma[slot]
	}
	if !gauss.Cholesky(o.l, k) {
		return math.Inf(-1)
	}
	b, u := o.b, o.work
	s := gauss.Regress(o.l, k, b[:m])
	for i := range m {
		b[i] = -b[i]
	}
	b[m] = 1
	for i := range u {
		u[i] = gauss.Dot(b, t.scatter[i*k:])
	}
	q := gauss.Dot(b, u)
	gauss.SolveLower(o.l, k, u[:m])
	gauss.SolveUpper(o.l, k, u[:m])
	u[m] = 0
	byVariance := (q/s - t.count) / 2
	for i := range k {
		left := (byVariance*b[i] + u[i]) / s
		for j, right := range b {
			o.adjoint[t.slots[i*k+j]] += left * right
		}
	}
	return -(t.count*math.Log(s) + q/s) / 2
}

// precondition multiplies v by the inverse Fisher information of the plain Gaussian at sigma, which
// is a guess at the inverse Hessian. The whitening makes that the identity only near the plain estimate.
// Where a stratum holds the samples in which two genes are off, the other samples can leave a gene a
// thousandth of its plain residual variance, and the likelihood is then a thousand times as curved.
func (o *objective) precondition(v []float64) {
	for i := range o.families {
		f := &o.families[i]
		k, m := f.size, f.size-1
		o.l = gauss.Resize(o.l, m*m)
		for a := range m {
			for b := range a + 1 {
				o.l[a*m+b] = o.sigma[f.slots[a*k+b]]
			}
		}
		if !gauss.Cholesky(o.l, m) {
			continue
		}
		theta := v[f.offset : f.offset+m]
		for a := m - 1; a >= 0; a-- {
			theta[a] = gauss.Dot(theta[:a+1], f.factor[a*k:]) * f.variance / f.variance0
		}
		gauss.SolveLower(o.l, m, theta)
		gauss.SolveUpper(o.l, m, theta)
		for a := range theta {
			theta[a] *= f.factor[a*k+a]
			for b := a + 1; b < m; b++ {
				theta[a] += f.factor[b*k+a] * theta[b]
			}
		}
	}
}
