package boxes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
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
		var nodes, at []int
		for i, v := range c.Nodes() {
			if i == k-1 || !dropped.Has(i) {
				nodes, at = append(nodes, v), append(at, i)
			}
		}
		return f.residual(dst, nodes, func(i, j int) float64 { return sigma[at[i]*k+at[j]] })
	}
	shift := math.Log(residual(f.u, 0) / residual(f.v, dropped))
	for s, u := range f.u {
		f.weights[s] = shift + (u*u-f.v[s]*f.v[s])/2
	}
	return !math.IsNaN(shift)
}

// cover sets dst[s] to 1 for the samples in a box, whatever their value on the axis skip.
func (f *Finder) cover(dst []uint8, c strata.Clique, box strata.Box, skip int) {
	// Bit 1 gathers the sides that miss a sample.
	for axis, side := range box {
		if axis == skip || side == strata.Everything() {
			continue
		}
		for s, x := range f.space.data.Raw[c.Parents[axis]][:len(dst)] {
			dst[s] |= (bit(x <= side.Low) | bit(x >= side.High)) << 1
		}
	}
	for s, state := range dst {
		dst[s] = (state | ^state>>1) & 1
	}
}

func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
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
	held := 0
	for s, h := range f.held {
		f.free[s] &^= h
		held += int(h)
	}
	side, weight := f.bestInterval(c.Parents[axis], held, f.space.minSamples(len(c.Parents)+1))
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
	// A group is the free samples of one value. It spans sorted positions starts[g] to ends[g+1]-1.
	r.sum, r.count = gauss.Resize(r.sum, n+2), gauss.Resize(r.count, n+2)
	f.starts, f.ends = gauss.Resize(f.starts, n+2), gauss.Resize(f.ends, n+2)
	groups, sum, count, apart := 0, 0.0, int32(0), true
	r.sum[0], r.count[0] = 0, 0
	for i, s := range a.order {
		apart = apart || !math.IsNaN(a.bound[i])
		if f.free[s] == 0 {
			continue
		}
		if apart {
			f.starts[groups] = int32(i)
			groups++
			apart = false
		}
		sum += f.weights[s]
		count++
		r.sum[groups], r.count[groups], f.ends[groups] = sum, count, int32(i+1)
	}
	r.sum = r.sum[:groups+1]
	from, to, weight := r.best(max(1, least-held), n-least-held)
	side := strata.Everything()
	if from > 0 {
		side.Low = a.between(int(f.ends[from]), int(f.starts[from]))
	}
	if 0 < to && to < groups {
		side.High = a.between(int(f.ends[to]), int(f.starts[to]))
	}
	return side, weight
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
			break
		}
		next := f.Evaluate(c)
		if next.Gain <= found.Gain+tiny {
			break
		}
		found = next
	}
	return found
}

// weightOf returns the weight of the samples in some boxes.
func (f *Finder) weightOf(c strata.Clique, all []edgeBox) float64 {
	clear(f.held)
	for _, p := range all {
		f.cover(f.held, c, p.box, -1)
	}
	for s, h := range f.held {
		f.u[s] = float64(h)
	}
	return floats.Dot(f.u, f.weights)
}
