package likelihood

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

const (
	// singular is the share of a variable's variance below which the rest of a
	// clique is taken to determine it.
	singular = 1e-10
	// A fit stops at an expected rise in log-likelihood of fitTolerance times the square of its stratified
	// cliques, as rounding errors and the cost of a last digit both grow with them. At maxFitTolerance it still
	// ends within 0.001 of the maximum.
	fitTolerance, maxFitTolerance = 1e-9, 1e-4
	// With Z each step takes an integral, and fitToleranceWithZ is already far below its error.
	fitToleranceWithZ = 1e-5
	// roundedRise is the most expected rise that a fit may leave because rounding hides it.
	roundedRise = 1e-3
	// zTolerance is how far two quadrature rules may differ in n log Z. It keeps
	// scores right to the 0.01 to which they are compared.
	zTolerance = 0.002
	// exactBudget is the most quadrature points in one evaluation of Z for a fit.
	// It turns an integral that would take too long into an error.
	exactBudget = 4e8
)

// A rule's fineness is its number of points in one conditional standard deviation.
// The work grows faster than the fineness to the power of the axes.
const (
	// firstFineness starts a fit, and each further rule is finer by the factor refinement.
	firstFineness, refinement = 1.0, 1.3
	// densityFineness is that of the rule that checks a fit's first.
	densityFineness = firstFineness * refinement
	// roughFineness is for a search, which needs Z only to rank models.
	roughFineness = 0.8
)

// Fitted is a distribution at the joint maximum of its likelihood.
type Fitted struct {
	*Distribution
	LogLikelihood float64 // in the data's units, with -n log Z
	LogZ          float64
}

// joint is a structure's likelihood, ready to be maximised.
type joint struct {
	dist      *Distribution
	objective objective
	x         []float64
	// moving counts the first families, which strata affect. The others keep their plain estimates.
	moving  int
	samples float64
	plain   float64 // the plain graph's maximum log-likelihood
}

// Fit maximises the likelihood of s over all variances and edge covariances at once,
// by L-BFGS. It reads the samples once for each edge and stratified clique. Where Z
// is not 1, it fits again on finer quadrature rules until two agree.
func Fit(ctx context.Context, data *gauss.Table, s Structure) (*Fitted, error) {
	fitted, err := fit(ctx, data, s)
	if e, is := errors.AsType[*Error](err); is {
		e.Culprit = s.culprit(e)
	}
	return fitted, err
}

func fit(ctx context.Context, data *gauss.Table, s Structure) (*Fitted, error) {
	j, err := newJoint(data, s)
	if err != nil {
		return nil, err
	}
	o, x := j.objective.first(j.moving, j.x)
	m := minimizer{precondition: o.precondition, rounding: roundedRise / j.samples}
	cliques := float64(max(1, len(s.Cliques)))
	for fineness := firstFineness; ; fineness *= refinement {
		in, err := newIntegral(j.dist, fineness, exactBudget)
		if err != nil {
			return nil, err
		}
		tolerance := min(fitTolerance*cliques*cliques, maxFitTolerance)
		if in != nil {
			tolerance = max(tolerance, fitToleranceWithZ)
			in.addTo(ctx, o)
		}
		value, converged := m.minimize(o.evaluate, x, tolerance/j.samples)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !converged {
			return nil, &Error{Trouble: NoConvergence, Nodes: s.steepest(o.families, m.grad)}
		}
		j.objective.expand(j.x)
		fitted := &Fitted{Distribution: j.dist, LogLikelihood: j.plain - j.samples*value}
		if in == nil {
			return fitted, nil
		}
		// A finer rule, laid out for the fitted Sigma, checks the integral.
		coarse := in.logZ(ctx, j.dist.sigma)
		if fitted.LogZ, err = j.dist.logZ(ctx, refinement*fineness, exactBudget); err != nil {
			return nil, err
		}
		if shift := j.samples * (fitted.LogZ - coarse); math.Abs(shift) <= zTolerance {
			fitted.LogLikelihood -= shift
			return fitted, nil
		}
	}
}

// RoughLogZ returns log Z, by one coarse integral of at most budget points, where
// each stratified clique is at its own maximum.
func RoughLogZ(ctx context.Context, data *gauss.Table, s Structure, budget float64) (float64, error) {
	j, err := newJoint(data, s)
	if err != nil {
		return 0, err
	}
	return j.dist.logZ(ctx, roughFineness, budget)
}

// newJoint sets up the likelihood, with each stratified clique started at its own maximum.
func newJoint(data *gauss.Table, s Structure) (*joint, error) {
	l, err := newLayout(s)
	if err != nil {
		return nil, err
	}
	j := &joint{dist: &Distribution{layout: l, Mean: data.Mean, scale: data.SD}, samples: float64(data.Samples)}
	o := &j.objective
	o.reset(l.slots)
	j.dist.sigma = o.sigma
	for v := range s.Graph.Len() {
		j.dist.sigma[v] = 1
	}
	for a, b := range s.Graph.Edges() {
		j.dist.sigma[l.slot(a, b)] = data.Correlation(a, b)
	}
	// Until the first expand, sigma holds the sample correlations.
	if err := j.dist.checkCliques(); err != nil {
		return nil, err
	}
	moving, still := l.movingFamilies()
	order := append(moving, still...)
	j.moving = len(moving)
	for i, nodes := range order {
		if !o.addFamily(nodes, l.slot, j.dist.standardCovariance) {
			return nil, &Error{Trouble: Singular, Nodes: nodes}
		}
		j.plain -= j.samples * ((1+math.Log(2*math.Pi*o.families[i].variance0))/2 + math.Log(data.SD[nodes[len(nodes)-1]]))
	}
	own, err := j.addStrata(data)
	if err != nil {
		return nil, err
	}
	j.x = make([]float64, o.parameters)
	byHub := l.cliquesByHub()
	for i, nodes := range order {
		if c := l.stratifiedIn(nodes, byHub); c >= 0 {
			all := s.Cliques[c].Nodes()
			o.start(j.x, &o.families[i], positions(all, nodes), entries(own[c], len(all)))
		}
	}
	o.expand(j.x)
	return j, nil
}

// movingFamilies splits the families into those that strata affect, and the rest. The likelihood of a node
// that lies in no stratified clique, and before none, is a factor of its own.
func (l *layout) movingFamilies() (moving, still [][]int) {
	all, moves := slices.Collect(families(l.tree)), make([]bool, l.Graph.Len())
	mark := func(nodes []int) {
		for _, v := range nodes {
			moves[v] = true
		}
	}
	for _, c := range l.Cliques {
		mark(c.Nodes())
	}
	for _, nodes := range slices.Backward(all) {
		if moves[nodes[len(nodes)-1]] {
			mark(nodes)
		}
	}
	for _, nodes := range all {
		if moves[nodes[len(nodes)-1]] {
			moving = append(moving, nodes)
		} else {
			still = append(still, nodes)
		}
	}
	return moving, still
}

// addStrata adds the blocks' terms, and returns each clique's own estimate of its covariance.
func (j *joint) addStrata(data *gauss.Table) (own [][]float64, err error) {
	var splitter Splitter
	var fitter CliqueFitter
	for c, clique := range j.dist.Cliques {
		nodes := clique.Nodes()
		k := len(nodes)
		correlation := gauss.Gather(nil, nodes, j.dist.standardCovariance)
		blocks := splitter.Split(data, clique, j.dist.blocks[c], correlation, 0)
		if thin := unbounded(blocks, k); thin != nil {
			return nil, &Error{Trouble: ThinBlock, Nodes: nodes, Samples: int(thin.Count)}
		}
		own = append(own, make([]float64, k*k))
		fitter.Fit(own[c], correlation, k, blocks)
		j.objective.terms = j.objective.appendBlocks(j.objective.terms, k, j.dist.slotAmong(nodes), 1/j.samples, blocks)
	}
	return own, nil
}

// unbounded returns a block in which the hub could be fitted perfectly at no cost
// elsewhere, or nil. A block is safe if another keeps all the parents that it keeps.
func unbounded(blocks []Block, k int) *Block {
	for i, block := range blocks {
		if slices.ContainsFunc(blocks[:i], func(other Block) bool { return other.Dropped&^block.Dropped == 0 }) {
			continue
		}
		kept := block.Kept(nil, k)
		if block.Count <= float64(len(kept)) || isSingular(gauss.Gather(nil, kept, entries(block.Scatter, k)), len(kept)) {
			return &blocks[i]
		}
	}
	return nil
}

// isSingular overwrites a k by k covariance, and reports whether the others determine one of its variables.
func isSingular(a []float64, k int) bool {
	variances, work := make([]float64, k), make([]float64, k)
	for i := range k {
		variances[i] = a[i*k+i]
	}
	if !gauss.Cholesky(a, k) {
		return true
	}
	for i, variance := range variances {
		if !(gauss.Residual(a, k, i, work) > singular*variance) {
			return true
		}
	}
	return false
}

// OwnGains returns, for each parent of c, how much the clique's own maximum
// log-likelihood falls without the stratum of that parent's edge.
func OwnGains(data *gauss.Table, c strata.Clique) []float64 {
	k := len(c.Parents) + 1
	correlation := gauss.Gather(nil, c.Nodes(), data.Correlation)
	var splitter Splitter
	var fitter CliqueFitter
	rise := func(without int) float64 {
		rest := c.Clone()
		if without >= 0 {
			rest.Strata[without] = nil
		}
		if rest.Edges() == 0 {
			return 0
		}
		return fitter.Fit(make([]float64, k*k), correlation, k, splitter.Split(data, rest, strata.NewBlocks(rest, maxCells), correlation, 0))
	}
	whole, gains := rise(-1), make([]float64, k-1)
	for i, stratum := range c.Strata {
		if len(stratum) > 0 {
			gains[i] = whole - rise(i)
		}
	}
	return gains
}
