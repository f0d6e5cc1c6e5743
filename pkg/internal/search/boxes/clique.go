package boxes

import (
	"cmp"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

const (
	// polishRounds is more than a polish needs to settle.
	polishRounds = 12
	// maxBoxes limits the boxes that the finder gives one clique, and so its time.
	maxBoxes = 8
)

// These shares of one box's cost decide which candidates get more work. Looser ones
// would find a few more strata, with many more exact fits.
const (
	// minStartShare and minPairShare stand in for minBoundShare at the first box of an
	// edge and at a pair of boxes. They are lower because these are only starts, to
	// which a polish and further boxes may add much.
	minStartShare, minPairShare = 0.2, 0.3
	// maxLeaderLoss is the most that a single box may lose and still be built on.
	maxLeaderLoss = 0.5
	// perturbWithin is how near to the best box, and to paying for itself, a box must
	// come to be perturbed. That moves few samples, so it cannot make up much.
	perturbWithin = 0.25
)

// perturbations are factors on the Fisher z of an edge's fitted partial correlation.
// Each costs one more polish.
var perturbations = [...]float64{0.85, 1.15, 1.4}

// Eligible reports whether an edge lies in one clique only.
type Eligible func(a, b int) bool

func noEdge(_, _ int) bool { return false }

// Best holds the best strata found for a clique. Each may have a gain below zero.
type Best struct {
	// Any is the best of all. Single is the best with one stratified edge, which never makes
	// the normalizing constant Z differ from 1. OtherHub is the best with several, and another hub than Any's.
	Any, Single, OtherHub Found
}

// Offer takes strata of the clique in place of worse ones.
func (b *Best) Offer(found Found) {
	rival := found
	if found.Gain > b.Any.Gain+tiny {
		b.Any, rival = found, b.Any
	}
	if b.OtherHub.Hub == b.Any.Hub {
		b.OtherHub = notFound()
	}
	if rival.Hub != b.Any.Hub && rival.Edges() > 1 {
		b.OtherHub = better(b.OtherHub, rival)
	}
	if found.Edges() == 1 {
		b.Single = better(b.Single, found)
	}
}

// Clique searches the clique of nodes thoroughly: a box for every eligible edge
// from several starts, then further boxes and edges for the leaders. breadth is
// the number of starts, and of leaders.
func (f *Finder) Clique(nodes []int, eligible Eligible, breadth int) Best {
	best := Best{notFound(), notFound(), notFound()}
	if !f.space.Fits(len(nodes)) {
		return best
	}
	var singles []Found
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			if eligible(a, b) {
				c := strata.Plain(nodes, max(a, b))
				parent := slices.Index(c.Parents, min(a, b))
				singles = append(singles, f.remembered(scanning, breadth*MaxClique+parent, c, func() Found { return f.singleBox(c, parent, breadth) }))
			}
		}
	}
	slices.SortStableFunc(singles, func(a, b Found) int { return cmp.Compare(b.Gain, a.Gain) })
	cost := f.space.boxCost(len(nodes))
	for _, single := range singles[:min(len(singles), breadth)] {
		if single.Gain < -maxLeaderLoss*cost {
			break
		}
		if single.Gain > max(0, singles[0].Gain)-perturbWithin*cost && (breadth > 1 || !f.space.isTall()) {
			single = f.remembered(perturbing, 0, single.Clique, func() Found { return f.perturb(single) })
		}
		best.Offer(single)
		best.Offer(f.grow(single, noEdge))
		for _, c := range []strata.Clique{single.Clique, single.Turned()} {
			best.Offer(f.grow(f.pair(c, eligible), eligible))
		}
	}
	best.Offer(f.grow(best.Single, eligible))
	return best
}

// singleBox returns the best box that the edge of one parent of a plain clique gets from the leads of some axes.
func (f *Finder) singleBox(c strata.Clique, parent, breadth int) Found {
	e := f.scanEdge(c, parent)
	if e == nil {
		return notFound()
	}
	var starts []strata.Clique
	for _, start := range e.leads(breadth, minStartShare) {
		bound := e.climb(start)
		if bound <= minStartShare*f.space.boxCost(len(c.Parents)+1) {
			continue
		}
		c := e.boxed()
		known := slices.ContainsFunc(starts, func(other strata.Clique) bool {
			return slices.Equal(other.Strata[e.parent][0], c.Strata[e.parent][0])
		})
		if !known {
			starts = append(starts, c)
		}
	}
	best := notFound()
	for _, start := range starts { // after all climbs, since a polish overwrites the scan's memory
		best = better(best, f.polish(f.Evaluate(start), polishRounds))
	}
	return best
}

// perturb rescans a single box under correlations a little weaker and stronger than
// the fitted one. A polish stops where box and parameters suit each other, which
// can be a few samples from the best box.
func (f *Finder) perturb(found Found) Found {
	k, p := len(found.Parents)+1, found.First()
	for _, factor := range perturbations {
		c, sigma := found.Clone(), slices.Clone(found.sigma)
		// The edge's covariance is what the other parents explain, plus a partial covariance.
		at := slices.Delete(lists.Sequence(k), p, p+1)
		at = append(at[:k-2], p, k-1)
		l := gauss.Gather(nil, at, func(i, j int) float64 { return sigma[i*k+j] })
		if !gauss.Cholesky(l, k) {
			break
		}
		slope, rest, sd := l[k*k-2], l[k*k-1], l[(k-2)*k+k-2]
		spread := math.Hypot(slope, rest)
		sigma[p*k+k-1] += (math.Tanh(factor*math.Atanh(slope/spread))*spread - slope) * sd
		sigma[(k-1)*k+p] = sigma[p*k+k-1]
		if f.weigh(c, sigma, 1<<uint(p)) && f.sweep(c, boxesOf(c), []int{0}) {
			found = better(found, f.polish(f.Evaluate(c), polishRounds))
		}
	}
	return found
}

// pair returns the best pair of interacting strata that it finds for the one
// stratified edge of c and another edge of the hub.
//
// The boxes of parents p and q cross wherever they agree on the other parents,
// and there drop both on an L- or cross-shaped region. Neither box alone shows
// that shape, so each of the four L's is a start.
func (f *Finder) pair(c strata.Clique, eligible Eligible) Found {
	best := notFound()
	for q, parent := range c.Parents {
		if q != c.First() && eligible(parent, c.Hub) {
			best = better(best, f.remembered(pairing, q, c, func() Found { return f.pairWith(c, q) }))
		}
	}
	return best
}

// pairWith is pair for the edge of parent q.
func (f *Finder) pairWith(c strata.Clique, q int) Found {
	if !f.weigh(c, gauss.Gather(nil, c.Nodes(), f.memo.At), 1<<uint(c.First())|1<<uint(q)) {
		return notFound()
	}
	var leader strata.Clique
	most := math.Inf(-1)
	for _, start := range f.corners(c, q) {
		all := boxesOf(start)
		f.sweep(start, all, []int{0, 1})
		if weight := f.weightOf(start, all); weight > most {
			leader, most = start, weight
		}
	}
	// Under the plain fit's parameters a weight is a lower bound on the rise.
	if most <= minPairShare*f.space.boxCost(len(c.Parents)+1) {
		return notFound()
	}
	return f.polish(f.Evaluate(leader), polishRounds)
}

// corners returns the starts of a pair with parent q: all four or, where the samples are so many that
// the weights already tell, the heaviest.
func (f *Finder) corners(c strata.Clique, q int) (starts []strata.Clique) {
	p := c.First()
	for corner := range 4 {
		start := c.Clone()
		first := start.Strata[p][0]
		second := slices.Clone(first)
		first[q], second[q], second[p] = f.half(c.Parents[q], corner&1 == 0), strata.Everything(), f.half(c.Parents[p], corner&2 == 0)
		start.Strata[q] = []strata.Box{second}
		starts = append(starts, start)
	}
	if !f.space.isTall() {
		return starts
	}
	weights := lists.Map(starts, func(start strata.Clique) float64 { return f.weightOf(start, boxesOf(start)) })
	return lists.Pick(starts, lists.Descending(weights)[:1])
}

// half returns the values of v below or above its median.
func (f *Finder) half(v int, lower bool) strata.Interval {
	side, edges := strata.Everything(), &f.space.axes[v]().edges
	median := bins / 2
	for median > 1 && math.IsInf(edges[median], 1) {
		median--
	}
	switch {
	case math.IsInf(edges[median], 1): // nearly all values are tied
	case lower:
		side.High = edges[median]
	default:
		side.Low = edges[median]
	}
	return side
}

// grow adds boxes, to stratified edges or to further eligible edges of the hub, for as long as the score rises.
func (f *Finder) grow(found Found, eligible Eligible) Found {
	for found.Allowed() && len(boxesOf(found.Clique)) < maxBoxes {
		next := found
		for q, parent := range found.Parents {
			if len(found.Strata[q]) > 0 || eligible(parent, found.Hub) {
				next = better(next, f.remembered(adding, q, found.Clique, func() Found { return f.addBox(found, q) }))
			}
			if len(found.Strata[q]) == 0 && eligible(parent, found.Hub) {
				next = better(next, f.widen(found, q))
			}
		}
		if next.Gain <= found.Gain {
			break
		}
		found = next
	}
	return found
}

// addBox gives parent q's edge one more box, where samples outside the present ones gain most.
func (f *Finder) addBox(found Found, q int) Found {
	c, k := found.Clone(), len(found.Parents)
	box := strata.NewBox(k)
	all := append(boxesOf(c), edgeBox{q, box})
	c.Strata[q] = append(c.Strata[q], box)
	last := func(i int) bool { return i == len(all)-1 }
	dropped := strata.Dropped(1) << uint(q)
	if k == 2 {
		for _, p := range all { // in a triangle the boxes of two edges always cross
			dropped |= 1 << uint(p.parent)
		}
	}
	if !f.weigh(c, found.sigma, dropped) {
		return notFound()
	}
	first, side, most := -1, strata.Everything(), math.Inf(-1)
	for axis := range k {
		if axis == q {
			continue
		}
		if weight, _ := f.moveSide(c, all, last, axis); weight > most {
			first, side, most = axis, box[axis], weight
		}
		box[axis] = strata.Everything()
	}
	if first < 0 {
		return notFound()
	}
	box[first] = side
	for i := 1; i < k; i++ {
		if axis := (first + i) % k; axis != q {
			most, _ = f.moveSide(c, all, last, axis)
		}
	}
	if most < minBoundShare*f.space.boxCost(k+1) {
		return notFound()
	}
	return f.polish(f.Evaluate(c), polishRounds)
}

// widen lets the block of the first box drop parent q as well.
func (f *Finder) widen(found Found, q int) Found {
	c := found.Clone()
	box := slices.Clone(c.Strata[c.First()][0])
	box[q] = strata.Everything()
	c.Strata[q] = []strata.Box{box}
	wide := f.Evaluate(c)
	if wide.Gain < found.Gain-f.space.boxCost(len(c.Parents)+1) {
		return notFound()
	}
	return f.polish(wide, polishRounds)
}
