package boxes

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

// edgeBox is a box with the parent whose edge it stratifies. It shares the box's memory.
type edgeBox struct {
	parent int
	box    strata.Box
}

func boxesOf(c strata.Clique) []edgeBox {
	var all []edgeBox
	for p, stratum := range c.Strata {
		for _, box := range stratum {
			all = append(all, edgeBox{p, box})
		}
	}
	return all
}

// meets reports whether two boxes overlap.
func (p edgeBox) meets(q edgeBox) bool {
	for i, side := range p.box {
		if max(side.Low, q.box[i].Low) >= min(side.High, q.box[i].High) {
			return false
		}
	}
	return true
}

// cluster returns the boxes that overlap all[i], directly or through others, and
// the parents that they drop. It is a guess at a block, which Evaluate checks.
func cluster(all []edgeBox, i int) (members []int, dropped strata.Dropped) {
	members = []int{i}
	for at := 0; at < len(members); at++ {
		dropped |= 1 << uint(all[members[at]].parent)
		for j, other := range all {
			if !slices.Contains(members, j) && other.meets(all[members[at]]) {
				members = append(members, j)
			}
		}
	}
	return members, dropped
}

// weigh sets each sample's weight to what it gains, under the covariance sigma
// of c.Nodes(), in a block that drops some parents. It reports false if sigma is singular.
func (f *Finder) weigh(c strata.Clique, sigma []float64, dropped strata.Dropped) bool {
	k := len(c.Parents) + 1
	residual := func(dst []float64, dropped strata.Dropped) float64 {
		var nodes, at [MaxClique]int
		kept := 0
		for i, v := range c.Parents {
			if !dropped.Has(i) {
				nodes[kept], at[kept], kept = v, i, kept+1
			}
		}
		nodes[kept], at[kept] = c.Hub, k-1
		return f.residual(dst, nodes[:kept+1], func(i, j int) float64 { return sigma[at[i]*k+at[j]] })
	}
	shift, n := math.Log(residual(f.u, 0)/residual(f.v, dropped)), len(f.u)
	size := 1 + math.Abs(shift)*float64(n) + simd.Dot(f.u, f.u) + simd.Dot(f.v, f.v)
	if !(size < math.Inf(1)) {
		return false
	}
	f.weightUnit = 2 * size / maxWeight
	half, base, mask := 0.5/f.weightUnit, shift/f.weightUnit, indexMask(n)
	weights, v := f.weights[:n], f.v[:n]
	for s, u := range f.u {
		weights[s] = int64(base+half*(u*u-v[s]*v[s])) &^ mask
	}
	return true
}

// cover adds to dst the samples in a box, whatever their value on the axis skip.
func (f *Finder) cover(dst strata.Marks, c strata.Clique, box strata.Box, skip int) {
	box.Mark(f.marks, f.space.data.Raw, c.Parents, skip)
	dst.Add(f.marks)
}

// moveSide gives the boxes that move, together, the interval on one axis that
// adds most weight to what the other boxes hold. It returns that weight, or -Inf
// if no interval leaves large enough blocks, and whether it changed the boxes.
func (f *Finder) moveSide(c strata.Clique, all []edgeBox, moves func(i int) bool, axis int) (weight float64, changed bool) {
	clear(f.free)
	clear(f.held)
	for i, p := range all {
		if moves(i) {
			f.cover(f.free, c, p.box, axis)
		} else {
			f.cover(f.held, c, p.box, -1)
		}
	}
	f.free.Remove(f.held)
	side, weight := f.bestInterval(c.Parents[axis], f.held.Count(), f.space.minSamples(len(c.Parents)+1))
	for i, p := range all {
		if moves(i) && weight > math.Inf(-1) && p.box[axis] != side {
			p.box[axis], changed = side, true
		}
	}
	return weight, changed
}

// bestInterval returns the interval of variable v whose free samples weigh most,
// and with the held ones leave least samples on either side.
func (f *Finder) bestInterval(v, held, least int) (strata.Interval, float64) {
	a, r, n := f.space.axes[v](), &f.runs, f.space.data.Samples
	if f.free.Count() < least-held {
		return strata.Everything(), math.Inf(-1)
	}
	places := f.sortFree(a)
	m := len(places)
	r.starts, r.ends = gauss.Resize(r.starts, m+1), gauss.Resize(r.ends, m+1)
	starts, ends, sum, level := r.starts[:m], r.ends[:m], int64(0), int32(-1)
	for i, place := range places {
		next := a.sorted[place]
		tied := int64(next.level-level-1) >> 63 & (3 * maxWeight)
		starts[i], ends[i] = sum+tied, sum-tied
		sum, level = sum+f.weights[next.sample], next.level
	}
	r.starts[m], r.ends[m] = sum, sum
	from, to, weight, ok := r.best(max(1, least-held), n-least-held)
	side := strata.Everything()
	if !ok {
		return side, math.Inf(-1)
	}
	if from > 0 {
		side.Low = a.between(int(places[from-1])+1, int(places[from]))
	}
	if to < m {
		side.High = a.between(int(places[to-1])+1, int(places[to]))
	}
	return side, float64(weight) * f.weightUnit
}

// sortFree returns the places of the free samples on an axis, ascending.
func (f *Finder) sortFree(a *axis) []int32 {
	f.places = gauss.Resize(f.places, len(a.place)+1)
	// Where most samples are free, one pass over all is quicker than two over those.
	if 2*f.free.Count() > len(a.place) {
		places, free, m := f.places, f.free, 0
		for i, next := range a.sorted {
			places[m] = int32(i)
			m += int(free[next.sample>>6] >> (next.sample & 63) & 1)
		}
		return places[:m]
	}
	marks := f.marks
	clear(marks)
	for i, word := range f.free {
		for ; word != 0; word &= word - 1 {
			place := a.place[64*i+bits.TrailingZeros64(word)]
			marks[place>>6] |= 1 << (place & 63)
		}
	}
	return marks.Samples(f.places[:0])
}

// sweep moves every side of one cluster of boxes once, under the current weights.
// Boxes of different edges that share a side move together, since apart they would cut off a sliver of a block.
func (f *Finder) sweep(c strata.Clique, all []edgeBox, members []int) (changed bool) {
	for axis := range c.Parents {
		var done []int
		for _, i := range members {
			if all[i].parent == axis || slices.Contains(done, i) {
				continue
			}
			tied := slices.DeleteFunc(slices.Clone(members), func(j int) bool {
				return j != i && (c.Edges() == 1 || all[j].parent == axis || all[j].box[axis] != all[i].box[axis])
			})
			_, moved := f.moveSide(c, all, func(j int) bool { return slices.Contains(tied, j) }, axis)
			changed, done = changed || moved, append(done, tied...)
		}
	}
	return changed
}

// polish alternates between the best bounds for the parameters and the best
// parameters for the bounds, for at most some rounds.
func (f *Finder) polish(found Found, rounds int) Found {
	for ; rounds > 0 && found.Allowed() && found.Edges() > 0; rounds-- {
		next := f.remembered(polishing, 0, found.Clique, func() Found { return f.moveBounds(found) })
		if next.Gain <= found.Gain+tiny {
			break
		}
		found = next
	}
	return found
}

// moveBounds is one round of a polish.
func (f *Finder) moveBounds(found Found) Found {
	c, changed := found.Clone(), false
	all := boxesOf(c)
	var done []int
	for i := range all {
		if slices.Contains(done, i) {
			continue
		}
		members, dropped := cluster(all, i)
		done = append(done, members...)
		if f.weigh(c, found.sigma, dropped) && f.sweep(c, all, members) {
			changed = true
		}
	}
	if !changed {
		return found
	}
	return f.Evaluate(c)
}

// weightOf returns the weight of the samples in some boxes.
func (f *Finder) weightOf(c strata.Clique, all []edgeBox) float64 {
	clear(f.held)
	for _, p := range all {
		f.cover(f.held, c, p.box, -1)
	}
	f.places = f.held.Samples(f.places[:0])
	var sum int64
	for _, s := range f.places {
		sum += f.weights[s]
	}
	return float64(sum) * f.weightUnit
}
