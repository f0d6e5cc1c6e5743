package boxes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

// edgeScan scans one edge for a single box, on bins.
//
// Let u and v be the standardised residuals of the edge's ends given their common
// neighbours. The model in which they are independent inside a box, and have
// correlation rho outside it, has a log-likelihood that is linear in the sums of
// (u+v)^2 and (u-v)^2 outside. So prefix sums give, in constant time, a lower
// bound on the rise that an exact fit of any interval would find.
type edgeScan struct {
	*Finder
	clique strata.Clique
	parent int     // the position of the edge's other end
	total  moments // of all samples
	plain  float64 // the rise of the edge without a stratum
	trials []trial
	box    [MaxClique][2]int // for each parent, the bins from and to-1
}

type moments struct{ count, along, across float64 }

// trial holds the coefficients of moments in the log-likelihood ratio of one rho against independence.
type trial moments

func newTrial(rho float64) trial {
	return trial{-math.Log(1-rho*rho) / 2, rho / (4 * (1 + rho)), -rho / (4 * (1 - rho))}
}

func (t trial) of(m moments) float64 { return t.count*m.count + t.along*m.along + t.across*m.across }

// scanEdge prepares the scan of the edge from c's hub to one parent. It returns nil if the clique is singular.
func (f *Finder) scanEdge(c strata.Clique, parent int) *edgeScan {
	nodes := append(slices.Delete(slices.Clone(c.Parents), parent, parent+1), c.Hub)
	correlation := func(i, j int) float64 { return f.correlation(nodes[i], nodes[j]) }
	sd := f.residual(f.u, nodes, correlation)
	nodes[len(nodes)-1] = c.Parents[parent]
	sd *= f.residual(f.v, nodes, correlation)
	n := float64(f.data.Samples)
	r := floats.Dot(f.u, f.v) / n
	if math.IsNaN(sd) || !(math.Abs(r) < 1) {
		return nil
	}
	for s, u := range f.u {
		v := f.v[s]
		f.u[s], f.v[s] = (u+v)*(u+v), (u-v)*(u-v)
	}
	e := &edgeScan{Finder: f, clique: c, parent: parent, total: moments{n, 2 * n * (1 + r), 2 * n * (1 - r)}}
	e.plain = newTrial(r).of(e.total)
	// Outside a stratum the correlation is stronger than overall, or a weak one has the other sign.
	z := math.Atanh(math.Abs(r))
	steps := []float64{z + 0.04, z + 0.16, z + 0.36, z + 0.66, z + 1.1, -0.3, -0.7}
	if z > 0.25 {
		steps = steps[:5]
	}
	for _, step := range steps {
		e.trials = append(e.trials, newTrial(math.Copysign(1, r)*math.Tanh(step)))
	}
	return e
}

// reset unbounds the box.
func (e *edgeScan) reset() {
	clear(e.misses)
	for i := range e.clique.Parents {
		e.box[i] = [2]int{0, bins}
	}
}

// side returns the best bins on one axis, given the box's other sides, and their bound.
func (e *edgeScan) side(axis int) (run [2]int, bound float64) {
	// The samples that miss another side go to the upper half, where they are ignored.
	var histogram [2 * bins]moments
	others, bin := ^(uint32(1) << uint(axis)), e.axes[e.clique.Parents[axis]]().bin
	along, across, misses := e.u[:len(bin)], e.v[:len(bin)], e.misses[:len(bin)]
	for s, b := range bin {
		if misses[s]&others != 0 {
			b += bins
		}
		m := &histogram[b%(2*bins)]
		m.count++
		m.along += along[s]
		m.across += across[s]
	}
	r := &e.runs
	r.sum, r.count = gauss.Resize(r.sum, bins+1), gauss.Resize(r.count, bins+1)
	r.sum[0], r.count[0] = 0, 0
	for b, m := range histogram[:bins] {
		r.count[b+1] = r.count[b] + int32(m.count)
	}
	least := e.least(len(e.clique.Parents) + 1)
	bound = math.Inf(-1)
	for _, t := range e.trials {
		for b, m := range histogram[:bins] {
			r.sum[b+1] = r.sum[b] - t.of(m)
		}
		from, to, weight := r.best(least, len(bin)-least)
		if rise := t.of(e.total) + weight - e.plain; rise > bound {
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

func (e *edgeScan) set(axis int, run [2]int) {
	e.box[axis] = run
	from, width, flag := uint8(run[0]), uint8(run[1]-run[0]), uint32(1)<<uint(axis)
	for s, b := range e.axes[e.clique.Parents[axis]]().bin {
		miss := e.misses[s] &^ flag
		if b-from >= width {
			miss |= flag
		}
		e.misses[s] = miss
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

// climb improves a lead one side at a time, for some rounds of all axes, and returns the box with its bound.
func (e *edgeScan) climb(start lead, rounds int) (strata.Clique, float64) {
	k, bound := len(e.clique.Parents), start.bound
	e.reset()
	e.set(start.axis, start.run)
	for i, settled := 1, 1; i <= rounds*k && settled < k-1; i++ {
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
		edges := &e.axes[c.Parents[axis]]().edges
		box[axis] = strata.Interval{Low: edges[run[0]], High: edges[run[1]]}
	}
	c.Strata[e.parent] = []strata.Box{box}
	return c, bound
}

// Edge returns quickly a good single box for the edge {a, b} of the clique of
// nodes. It fits only a box whose bound gives hope of a gain.
func (f *Finder) Edge(nodes []int, a, b int) Found {
	if !f.Fits(len(nodes)) {
		return nothing()
	}
	c := strata.Plain(nodes, max(a, b))
	e := f.scanEdge(c, slices.Index(c.Parents, min(a, b)))
	if e == nil {
		return nothing()
	}
	leads := e.leads()
	if len(leads) == 0 {
		return nothing()
	}
	c, bound := e.climb(leads[0], 2)
	if bound < hope*f.boxCost(len(nodes)) {
		return nothing()
	}
	return f.polish(f.Evaluate(c), 2)
}

// hope is the share of a box's cost that its coarse bound must reach. Exact
// bounds and free parameters seldom add more than the rest.
const hope = 0.6
