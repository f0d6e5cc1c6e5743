package boxes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

const (
	// climbRounds is how often each side of a coarse box is moved at most. The second
	// round lets a side respond to those set after it, and the polish does the rest.
	climbRounds = 2
	// quickPolishRounds is for Edge, which a search calls far more often than Clique.
	quickPolishRounds = 2
	// minBoundShare is the share of a box's cost that a lower bound on its rise must
	// reach for it to be fitted. Exact bounds and free parameters seldom add more
	// than the rest.
	minBoundShare = 0.6
	// weakLink is the Fisher z, atanh |r|, up to which an edge's correlation may
	// have the other sign outside a stratum.
	weakLink = 0.25
)

// The correlations that a scan tries outside the stratum, as Fisher z. Each further
// one would tighten the bound, and cost one more pass over the bins.
var (
	// strongerBy is added to the z of all samples, which the stratum dilutes.
	strongerBy = [...]float64{0.04, 0.16, 0.36, 0.66, 1.1}
	// reversed is also tried for a weak link.
	reversed = [...]float64{-0.3, -0.7}
)

// edgeScan scans one edge for a single box, on bins.
//
// Let u and v be the standardised residuals of the edge's ends given their common
// neighbours. The model in which they are independent inside a box, and have
// correlation rho outside it, has a log-likelihood that is linear in the sums of
// (u+v)^2 and (u-v)^2 outside. So prefix sums give, in constant time, a lower
// bound on the rise that an exact fit of any interval would find.
type edgeScan struct {
	finder *Finder
	clique strata.Clique
	parent int     // the position of the edge's other end
	total  moments // of all samples
	plain  float64 // the rise of the edge without a stratum
	trials []trial
	box    [MaxClique][2]int // for each parent, the bins from and to-1
}

// moments holds a number of samples, and their sums of (u+v)^2 and of (u-v)^2.
type moments struct{ count, along, across float64 }

// trial holds the coefficients of moments in the log-likelihood ratio of one rho against independence.
type trial moments

func newTrial(rho float64) trial {
	return trial{-math.Log(1-rho*rho) / 2, rho / (4 * (1 + rho)), -rho / (4 * (1 - rho))}
}

func (t trial) rise(m moments) float64 { return t.count*m.count + t.along*m.along + t.across*m.across }

// scanEdge prepares the scan of the edge from c's hub to one parent. It returns nil if the clique is singular.
func (f *Finder) scanEdge(c strata.Clique, parent int) *edgeScan {
	nodes := append(slices.Delete(slices.Clone(c.Parents), parent, parent+1), c.Hub)
	correlation := func(i, j int) float64 { return f.space.correlation(nodes[i], nodes[j]) }
	sd := f.residual(f.u, nodes, correlation)
	nodes[len(nodes)-1] = c.Parents[parent]
	sd *= f.residual(f.v, nodes, correlation)
	n := float64(f.space.data.Samples)
	r := floats.Dot(f.u, f.v) / n
	if math.IsNaN(sd) || !(math.Abs(r) < 1) {
		return nil
	}
	for s, u := range f.u {
		v := f.v[s]
		f.u[s], f.v[s] = (u+v)*(u+v), (u-v)*(u-v)
	}
	e := &edgeScan{finder: f, clique: c, parent: parent, total: moments{n, 2 * n * (1 + r), 2 * n * (1 - r)}}
	e.plain = newTrial(r).rise(e.total)
	z, sign := math.Atanh(math.Abs(r)), math.Copysign(1, r)
	for _, step := range strongerBy {
		e.trials = append(e.trials, newTrial(sign*math.Tanh(z+step)))
	}
	if z <= weakLink {
		for _, other := range reversed {
			e.trials = append(e.trials, newTrial(sign*math.Tanh(other)))
		}
	}
	return e
}

// reset unbounds the box.
func (e *edgeScan) reset() {
	clear(e.finder.misses)
	for i := range e.clique.Parents {
		e.box[i] = [2]int{0, bins}
	}
}

// side returns the best bins on one axis, given the box's other sides, and their bound.
func (e *edgeScan) side(axis int) (run [2]int, bound float64) {
	// The samples that miss another side go to the upper half, where they are ignored.
	var histogram [2 * bins]moments
	others, bin := ^(uint32(1) << uint(axis)), e.finder.space.axes[e.clique.Parents[axis]]().bin
	along, across, misses := e.finder.u[:len(bin)], e.finder.v[:len(bin)], e.finder.misses[:len(bin)]
	for s, b := range bin {
		if misses[s]&others != 0 {
			b += bins
		}
		m := &histogram[b%(2*bins)]
		m.count++
		m.along += along[s]
		m.across += across[s]
	}
	r := &e.finder.runs
	r.sum, r.count = gauss.Resize(r.sum, bins+1), gauss.Resize(r.count, bins+1)
	r.sum[0], r.count[0] = 0, 0
	for b, m := range histogram[:bins] {
		r.count[b+1] = r.count[b] + int32(m.count)
	}
	least := e.finder.space.minSamples(len(e.clique.Parents) + 1)
	bound = math.Inf(-1)
	for _, t := range e.trials {
		for b, m := range histogram[:bins] {
			r.sum[b+1] = r.sum[b] - t.rise(m)
		}
		from, to, weight := r.best(least, len(bin)-least)
		if rise := t.rise(e.total) + weight - e.plain; rise > bound {
			run, bound = [2]int{from, to}, rise
		}
	}
	// A side that shuts out no sample is left open.
	if r.count[run[0]] == 0 {
		run[0] = 0
	}
	if r.count[run[1]] == r.count[bins] {
		run[1] = bins
	}
	return run, bound
}

// set bounds one axis of the box to a run of bins.
func (e *edgeScan) set(axis int, run [2]int) {
	e.box[axis] = run
	misses := e.finder.misses
	from, width, flag := uint8(run[0]), uint8(run[1]-run[0]), uint32(1)<<uint(axis)
	for s, b := range e.finder.space.axes[e.clique.Parents[axis]]().bin {
		miss := misses[s] &^ flag
		if b-from >= width {
			miss |= flag
		}
		misses[s] = miss
	}
}

// lead is a box with a lower bound on its rise in log-likelihood.
type lead struct {
	axis  int
	run   [2]int
	bound float64
}

// leads returns the best interval on each axis alone, best first.
func (e *edgeScan) leads() []lead {
	e.reset()
	var leads []lead
	for axis := range e.clique.Parents {
		if axis == e.parent {
			continue
		}
		if run, bound := e.side(axis); bound > math.Inf(-1) {
			leads = append(leads, lead{axis, run, bound})
		}
	}
	slices.SortStableFunc(leads, func(a, b lead) int { return cmp.Compare(b.bound, a.bound) })
	return leads
}

// climb improves a lead one side at a time, and returns the box with its bound.
func (e *edgeScan) climb(start lead) (strata.Clique, float64) {
	k, bound := len(e.clique.Parents), start.bound
	e.reset()
	e.set(start.axis, start.run)
	for i, settled := 1, 1; i <= climbRounds*k && settled < k-1; i++ {
		axis := (start.axis + i) % k
		if axis == e.parent {
			continue
		}
		settled++
		if run, rise := e.side(axis); rise > bound+tiny {
			e.set(axis, run)
			bound, settled = rise, 1
		}
	}
	c, box := e.clique.Clone(), strata.NewBox(k)
	for axis, run := range e.box[:k] {
		edges := &e.finder.space.axes[c.Parents[axis]]().edges
		box[axis] = strata.Interval{Low: edges[run[0]], High: edges[run[1]]}
	}
	c.Strata[e.parent] = []strata.Box{box}
	return c, bound
}

// Edge quickly finds a good single box for the edge {a, b} of the clique of
// nodes. It fits only a box whose bound comes near its cost.
func (f *Finder) Edge(nodes []int, a, b int) Found {
	if !f.space.Fits(len(nodes)) {
		return notFound()
	}
	c := strata.Plain(nodes, max(a, b))
	e := f.scanEdge(c, slices.Index(c.Parents, min(a, b)))
	if e == nil {
		return notFound()
	}
	leads := e.leads()
	if len(leads) == 0 {
		return notFound()
	}
	c, bound := e.climb(leads[0])
	if bound < minBoundShare*f.space.boxCost(len(nodes)) {
		return notFound()
	}
	return f.polish(f.Evaluate(c), quickPolishRounds)
}
