package boxes

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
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
	// weakLink is the |r| up to which an edge's correlation may have the other sign outside a stratum.
	weakLink = 0.245
	// maxTried keeps a correlation that is tried from being rounded to 1.
	maxTried = 1 - 1e-12
)

// The correlations that a scan tries outside the stratum. Each further one would
// tighten the bound, and simd.Weighings is the most that cost nothing.
var (
	// Each of strongerBy is added, on Fisher's scale, to the correlation of all samples, which the stratum dilutes.
	strongerBy = [...]float64{0.04, 0.16, 0.345, 0.58, 0.8}
	// reversed is also tried for a weak link.
	reversed = [...]float64{-0.29, -0.6}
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
	parent int               // the position of the edge's other end
	box    [MaxClique][2]int // for each parent, the bins from and to-1

	// Under each correlation that is tried, a box's bound is base plus
	// the weights times its count of samples, and its two sums of Finder.squares.
	trials  int
	base    [simd.Weighings]float64
	weights [3][simd.Weighings]float64

	// For the axis that was last tallied, sums[i] holds those three over the bins before i, and
	// starts[i] counts the bins at which a box that ends there can start, and be large enough.
	sums   [bins + 1][3]float64
	starts [bins + 1]uint8
	found  []lead
}

// squareTotal is what each half of Finder.squares adds up to, which leaves room for rounding.
const squareTotal = 1 << 31

// scanEdge prepares the scan of the edge from c's hub to one parent, which the next call overwrites.
// It returns nil if the clique is singular.
func (f *Finder) scanEdge(c strata.Clique, parent int) *edgeScan {
	sd := f.endResiduals(c, parent)
	n := float64(f.space.data.Samples)
	r := simd.Dot(f.u, f.v) / n
	if math.IsNaN(sd) || !(math.Abs(r) < 1) {
		return nil
	}
	along, across := 2*n*(1+r), 2*n*(1-r) // the sums of (u+v)^2 and (u-v)^2
	simd.Squares(f.squares, f.u, f.v, squareTotal/along, squareTotal/across)

	e := &f.scan
	e.finder, e.clique, e.parent, e.trials = f, c, parent, 0
	plain := -n / 2 * math.Log(1-r*r)
	// The log-likelihood ratio of rho against independence has a term for each of the three sums.
	try := func(rho float64) {
		byCount, byAlong, byAcross := -math.Log(1-rho*rho)/2, along*rho/(4*(1+rho)), -across*rho/(4*(1-rho))
		e.weights[0][e.trials], e.weights[1][e.trials], e.weights[2][e.trials] = -byCount, -byAlong/squareTotal, -byAcross/squareTotal
		e.base[e.trials] = n*byCount + byAlong + byAcross - plain
		e.trials++
	}
	size, sign := math.Abs(r), math.Copysign(1, r)
	for _, step := range strongerBy {
		try(sign * min(maxTried, (size+step)/(1+size*step)))
	}
	if size <= weakLink {
		for _, other := range reversed {
			try(sign * other)
		}
	}
	return e
}

// endResiduals sets u and v to the standardised residuals of the hub and of one parent, given the other
// parents, in one pass over those. It returns NaN if the clique is singular.
func (f *Finder) endResiduals(c strata.Clique, parent int) float64 {
	var room [MaxClique]int
	var weights [2 * MaxClique]float64
	k, product := len(c.Parents)+1, 1.0
	nodes := append(append(append(room[:0], c.Parents[:parent]...), c.Parents[parent+1:]...), c.Hub)
	correlation := func(i, j int) float64 { return f.memo.At(nodes[i], nodes[j]) }
	for i, end := range [...]int{c.Hub, c.Parents[parent]} {
		nodes[k-2] = end
		own := weights[i*k : (i+1)*k]
		product *= f.residualWeights(own[:k-1], correlation)
		own[k-2], own[k-2+i] = own[k-2+i], own[k-2]
	}
	nodes[k-2] = c.Hub
	f.combine([][]float64{f.u, f.v}, append(nodes, c.Parents[parent]), weights[:2*k])
	return product
}

// tally sums the bins of one axis over the samples that the box's other sides hold.
func (e *edgeScan) tally(axis int) {
	f, parents := e.finder, e.clique.Parents
	a, isBounded := f.space.axes[parents[axis]](), false
	for other, run := range e.box[:len(parents)] {
		if other == axis || run == [2]int{0, bins} {
			continue
		}
		if !isBounded {
			f.free.Fill(len(a.bin))
		}
		bounded := f.space.axes[parents[other]]()
		simd.KeepBetween(f.free, bounded.column, bounded.edges[run[0]], bounded.edges[run[1]])
		isBounded = true
	}
	var squares [bins]uint64
	counts, values := a.counts, f.squares[:len(a.bin)]
	if isBounded {
		counts = [bins]int32{}
		for i, word := range f.free {
			for ; word != 0; word &= word - 1 {
				s := 64*i + bits.TrailingZeros64(word)
				b := a.bin[s] % bins
				squares[b] += values[s]
				counts[b]++
			}
		}
	} else {
		for s, b := range a.bin {
			squares[b%bins] += values[s]
		}
	}
	var before [bins + 1]int32
	sum, start, least := uint64(0), uint8(0), int32(f.space.minSamples(len(parents)+1))
	for b, count := range counts {
		before[b+1], sum = before[b]+count, sum+squares[b]
		for before[b+1]-before[start] >= least {
			start++
		}
		e.sums[b+1], e.starts[b+1] = [3]float64{float64(before[b+1]), float64(uint32(sum >> 32)), float64(uint32(sum))}, start
	}
}

// side returns the best bins on one axis, given the box's other sides, and their bound. If that
// would not pass floor, it returns floor.
func (e *edgeScan) side(axis int, floor float64) (run [2]int, bound float64) {
	e.tally(axis)
	// These hold for runs of any length, so the trials are looked at from the highest down.
	var limits [simd.Weighings]float64
	simd.HeaviestRuns(&limits, &e.weights, &e.sums, &e.starts)
	for bound = floor; ; {
		trial, highest := -1, bound+tiny
		for t, limit := range limits[:e.trials] {
			if e.base[t]+limit > highest {
				trial, highest = t, e.base[t]+limit
			}
		}
		if trial < 0 {
			break
		}
		if own, weight := e.heaviestRun(trial); e.base[trial]+weight > bound+tiny {
			run, bound = own, e.base[trial]+weight
		}
		limits[trial] = math.Inf(-1)
	}
	// A side that shuts out no sample is left open.
	if e.sums[run[0]][0] == 0 {
		run[0] = 0
	}
	if e.sums[run[1]][0] == e.sums[bins][0] {
		run[1] = bins
	}
	return run, bound
}

// heaviestRun returns the best tallied bins under one trial, of those that leave enough samples outside.
func (e *edgeScan) heaviestRun(trial int) (run [2]int, weight float64) {
	space := e.finder.space
	most := float64(space.data.Samples - space.minSamples(len(e.clique.Parents)+1))
	var before [bins + 1]float64
	weight = math.Inf(-1)
	lowest, next := 0, 0
	for end, sum := range &e.sums {
		before[end] = sum[0]*e.weights[0][trial] + sum[1]*e.weights[1][trial] + sum[2]*e.weights[2][trial]
		if sum[0]-e.sums[lowest][0] > most {
			lowest = slices.IndexFunc(e.sums[:], func(start [3]float64) bool { return sum[0]-start[0] <= most })
			next = lowest
		}
		for ; next < int(e.starts[end]); next++ {
			if before[next] < before[lowest] {
				lowest = next
			}
		}
		if lowest < int(e.starts[end]) && before[end]-before[lowest] > weight {
			run, weight = [2]int{lowest, end}, before[end]-before[lowest]
		}
	}
	return run, weight
}

// lead is a box with a lower bound on its rise in log-likelihood.
type lead struct {
	axis  int
	run   [2]int
	bound float64
}

// leads returns the best intervals on one axis alone, best first, of so many axes. It leaves
// out those from which no box is likely to rise by a share of its cost.
func (e *edgeScan) leads(count int, share float64) []lead {
	space, k := e.finder.space, len(e.clique.Parents)
	e.open()
	// The samples that one side holds beyond the box dilute its rise, at most down to the share of the smallest block.
	floor := share * space.boxCost(k+1) * float64(space.minSamples(k+1)) / float64(space.data.Samples)
	e.found = e.found[:0]
	for axis := range k {
		if axis == e.parent {
			continue
		}
		if run, bound := e.side(axis, floor); bound > floor {
			e.found = append(e.found, lead{axis, run, bound})
			slices.SortStableFunc(e.found, func(a, b lead) int { return cmp.Compare(b.bound, a.bound) })
			if e.found = e.found[:min(len(e.found), count)]; len(e.found) == count {
				floor = e.found[count-1].bound
			}
		}
	}
	return e.found
}

// open unbounds the box.
func (e *edgeScan) open() {
	for i := range e.clique.Parents {
		e.box[i] = [2]int{0, bins}
	}
}

// climb improves a lead one side at a time, and returns the box's bound.
func (e *edgeScan) climb(start lead) float64 {
	k, bound := len(e.clique.Parents), start.bound
	e.open()
	e.box[start.axis] = start.run
	for i, settled := 1, 1; i <= climbRounds*k && settled < k-1; i++ {
		axis := (start.axis + i) % k
		if axis == e.parent {
			continue
		}
		settled++
		if run, rise := e.side(axis, bound); rise > bound {
			e.box[axis], bound, settled = run, rise, 1
		}
	}
	return bound
}

// boxed returns the clique with the box that the last climb ended in.
func (e *edgeScan) boxed() strata.Clique {
	c, box := e.clique.Clone(), strata.NewBox(len(e.clique.Parents))
	for axis, run := range e.box[:len(box)] {
		edges := &e.finder.space.axes[c.Parents[axis]]().edges
		box[axis] = strata.Interval{Low: edges[run[0]], High: edges[run[1]]}
	}
	c.Strata[e.parent] = []strata.Box{box}
	return c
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
	leads := e.leads(1, minBoundShare)
	if len(leads) == 0 || e.climb(leads[0]) < minBoundShare*f.space.boxCost(len(nodes)) {
		return notFound()
	}
	return f.polish(f.Evaluate(e.boxed()), quickPolishRounds)
}
