package evidence

import (
	"math"
	"math/bits"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

const (
	// bins is the number of equal shares into which a scan cuts each neighbour.
	// Each of the 20 holds 5% of the samples, as the default minimum block does. The intervals
	// to scan in each permutation grow with its square.
	bins = simd.Parts
	// boundCost is what a region pays, in units of T^2/2, for its second bound.
	// Regions with more bounds are far more numerous, and at no cost their chance
	// contrasts would drown the plain ones, such as "C is high".
	boundCost = 1.5
	// maxCuts is the most cuts that refine the best interval. Each costs one more
	// pass over the samples for each neighbour.
	maxCuts = 4
)

// scanner looks for the region of the neighbours' space whose correlation
// differs most from the rest. It takes the best interval of any one neighbour,
// then greedily moves to the other side all that one side holds beyond a cut.
// That reaches boxes and their unions in time linear in the neighbours.
//
// A permutation test is valid with any statistic that treats the data and their
// permutations alike, so a region that the scan misses costs only power.
type scanner struct {
	contraster
	axes    []axis // by neighbour
	cutCost float64
	// side is 1 inside the region and 0 outside. It is by sample, or by bin if there is only one neighbour.
	side []uint8
	few  []int32 // the samples on the smaller side
}

// axis is the bins of one neighbour.
type axis struct {
	bin     []uint8       // by sample
	members [bins][]int32 // the samples of each bin, ascending
	sums    binSums       // of all points
}

// binSums holds the moments of the points in each bin.
type binSums [bins]moments

// accumulate sets upTo[.][b] to the sums over the bins 0 to b.
func (sums *binSums) accumulate(upTo *simd.PartMoments) {
	var n, u, v, uu, vv, uv float64
	for b := range sums {
		m := &sums[b]
		n, u, v, uu, vv, uv = n+float64(m.n), u+m.u, v+m.v, uu+m.uu, vv+m.vv, uv+m.uv
		upTo[0][b], upTo[1][b], upTo[2][b], upTo[3][b], upTo[4][b], upTo[5][b] = n, u, v, uu, vv, uv
	}
}

func newScanner(points []point, neighbours [][]float64, minBlock int) *scanner {
	s := &scanner{
		contraster: newContraster(points, len(neighbours), minBlock),
		axes:       make([]axis, len(neighbours)),
		cutCost:    boundCost + math.Log(float64(2*len(neighbours))),
		side:       make([]uint8, bins),
	}
	if len(neighbours) > 1 {
		s.side, s.few = make([]uint8, len(points)), make([]int32, len(points))
	}
	for neighbour, x := range neighbours {
		a := &s.axes[neighbour]
		a.bin = make([]uint8, len(x))
		for b := range a.members {
			a.members[b] = make([]int32, 0, len(x)/bins+1)
		}
		for i, place := range ranks.Places(x, ranks.Ascending(x)) {
			b := uint8(place * bins)
			a.bin[i], a.members[b] = b, append(a.members[b], int32(i))
		}
	}
	return s
}

// sum adds up the points of each bin.
func (a *axis) sum(points []point) {
	for b, members := range &a.members {
		var u, v, uu, vv, uv float64
		for _, i := range members {
			p := points[i]
			u, v, uu, vv, uv = u+p.u, v+p.v, uu+p.u*p.u, vv+p.v*p.v, uv+p.u*p.v
		}
		a.sums[b] = moments{len(members), u, v, uu, vv, uv}
	}
}

// span is the samples in bins lo to hi-1 of one neighbour.
type span struct {
	neighbour int
	lo, hi    uint8
}

// mark puts the samples of a span on a side, without a branch for each.
func (s *scanner) mark(sp span, side uint8) {
	if len(s.axes) == 1 {
		for b := sp.lo; b < sp.hi; b++ {
			s.side[b] = side
		}
		return
	}
	var keep, set [bins]uint8
	for b := range uint8(bins) {
		if keep[b] = 1; sp.lo <= b && b < sp.hi {
			keep[b], set[b] = 0, side
		}
	}
	for i, b := range s.axes[sp.neighbour].bin[:len(s.side)] {
		s.side[i] = s.side[i]&keep[b] | set[b]
	}
}

// scan returns the best region's contrast less the cost of its bounds. The
// points must be those given to newScanner, in any order.
func (s *scanner) scan(points []point) float64 {
	best, interval := s.bestInterval(points)
	var region moments
	for b := interval.lo; b < interval.hi; b++ {
		region.addScaled(1, &s.axes[interval.neighbour].sums[b])
	}
	clear(s.side)
	s.mark(interval, 1)
	for range maxCuts {
		before := s.contrast(&region, 0)
		gain := s.cut(points, &region, before+s.cutCost) - before - s.cutCost
		if gain <= 0 {
			break
		}
		best += gain
	}
	return best
}

func (s *scanner) bestInterval(points []point) (best float64, interval span) {
	var upTo simd.PartMoments
	for neighbour := range s.axes {
		a := &s.axes[neighbour]
		a.sum(points)
		a.sums.accumulate(&upTo)
		// An interval that reaches the last bin is the rest of one that starts at the first.
		for lo := range bins - 1 {
			cost, lessBefore := 0.0, simd.Moments{}
			if lo > 0 {
				cost = boundCost
				for j := range lessBefore {
					lessBefore[j] = -upTo[j][lo-1]
				}
			}
			ends := s.candidates(&upTo, &lessBefore, lo, best+cost) & allButLast
			var part moments
			for last := lo; last < bits.Len64(ends); last++ {
				if part.addScaled(1, &a.sums[last]); ends>>last&1 == 0 {
					continue
				}
				if value := s.contrast(&part, best+cost) - cost; value > best {
					best, interval = value, span{neighbour, uint8(lo), uint8(last + 1)}
				}
			}
		}
	}
	return best, interval
}

// allButLast has a bit for each bin that a bound can follow.
const allButLast = 1<<(bins-1) - 1

// cut makes the best cut whose contrast exceeds floor, and returns that
// contrast, or 0 if there is none.
func (s *scanner) cut(points []point, region *moments, floor float64) float64 {
	var (
		best       = floor
		bestRegion moments
		moved      span
		from       uint8
	)
	smaller, few := s.smallerSide(region)
	for neighbour := range s.axes {
		var sums [2]binSums
		s.sumSides(&sums, &s.axes[neighbour], points, smaller, few)
		for side := range uint8(2) {
			sign := 1 - 2*int(side)
			if !s.mayCut(&sums[side], region, side, best) {
				continue
			}
			below, above := *region, *region
			for k := uint8(1); k < bins; k++ {
				below.addScaled(sign, &sums[side][k-1])
				if value := s.contrast(&below, best); value > best {
					best, bestRegion, moved, from = value, below, span{neighbour, 0, k}, side
				}
				above.addScaled(sign, &sums[side][bins-k])
				if value := s.contrast(&above, best); value > best {
					best, bestRegion, moved, from = value, above, span{neighbour, bins - k, bins}, side
				}
			}
		}
	}
	if best == floor {
		return 0
	}
	*region = bestRegion
	s.mark(moved, 1-from)
	return best
}

// smallerSide returns the side with fewer points, and its samples if there are several neighbours.
func (s *scanner) smallerSide(region *moments) (smaller uint8, few []int32) {
	if 2*region.n <= s.total.n {
		smaller = 1
	}
	if len(s.axes) == 1 {
		return smaller, nil
	}
	count := 0
	for i, side := range s.side {
		s.few[count] = int32(i)
		count += int(1 ^ side ^ smaller)
	}
	return smaller, s.few[:count]
}

// sumSides parts the sums of an axis by side. The larger side is what the smaller one leaves of all points.
func (s *scanner) sumSides(sums *[2]binSums, a *axis, points []point, smaller uint8, few []int32) {
	if len(s.axes) == 1 {
		for b, side := range s.side {
			sums[side][b] = a.sums[b]
		}
		return
	}
	for _, i := range few {
		sums[smaller][a.bin[i]].add(points[i])
	}
	for b, all := range &a.sums {
		all.addScaled(-1, &sums[smaller][b])
		sums[1-smaller][b] = all
	}
}

// mayCut reports false if no cut of one side, which has these sums, gives a contrast above floor.
func (s *scanner) mayCut(sums *binSums, region *moments, side uint8, floor float64) bool {
	other := *region
	if side == 1 {
		other = s.total
		other.addScaled(-1, region)
	}
	var upTo simd.PartMoments
	sums.accumulate(&upTo)
	// The points below a cut either join the other side, or are all that stays.
	joined := other.sums()
	return (s.candidates(&upTo, &joined, 0, floor)|s.candidates(&upTo, &simd.Moments{}, 0, floor))&allButLast != 0
}
