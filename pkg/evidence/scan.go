package evidence

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/ranks"
)

const (
	// bins is the number of equal shares into which a scan cuts each neighbour.
	// Each holds 5% of the samples, as the default minimum block does. The intervals
	// to scan in each permutation grow with its square.
	bins = 20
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
	bin     [][]uint8 // by neighbour and sample
	cutCost float64
	side    []uint8         // by sample: 1 inside the region, 0 outside
	sums    [][bins]moments // by neighbour, of all points
	few     []int32         // the samples on the smaller side
}

func newScanner(points []point, neighbours [][]float64, minBlock int) *scanner {
	s := &scanner{
		contraster: newContraster(points, len(neighbours), minBlock),
		cutCost:    boundCost + math.Log(float64(2*len(neighbours))),
		side:       make([]uint8, len(points)),
		sums:       make([][bins]moments, len(neighbours)),
		few:        make([]int32, len(points)),
	}
	for _, x := range neighbours {
		bin := make([]uint8, len(x))
		for i, place := range ranks.Places(x, ranks.Ascending(x)) {
			bin[i] = uint8(place * bins)
		}
		s.bin = append(s.bin, bin)
	}
	return s
}

// span is the samples in bins lo to hi-1 of one neighbour.
type span struct {
	neighbour int
	lo, hi    uint8
}

// mark puts the samples of a span on a side, without a branch for each.
func (s *scanner) mark(sp span, side uint8) {
	var keep, set [bins]uint8
	for b := range uint8(bins) {
		if keep[b] = 1; sp.lo <= b && b < sp.hi {
			keep[b], set[b] = 0, side
		}
	}
	for i, b := range s.bin[sp.neighbour][:len(s.side)] {
		s.side[i] = s.side[i]&keep[b] | set[b]
	}
}

// scan returns the best region's contrast less the cost of its bounds. The
// points must be those given to newScanner, in any order.
func (s *scanner) scan(points []point) float64 {
	best, interval := s.bestInterval(points)
	var region moments
	for b := interval.lo; b < interval.hi; b++ {
		region.addScaled(1, &s.sums[interval.neighbour][b])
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
	for neighbour, bin := range s.bin {
		sums := &s.sums[neighbour]
		*sums = [bins]moments{}
		for i, p := range points {
			sums[bin[i]].add(p)
		}
		// An interval that reaches the last bin is the rest of one that starts at the first.
		for lo := range uint8(bins - 1) {
			cost := boundCost
			if lo == 0 {
				cost = 0
			}
			var part moments
			for hi := lo + 1; hi < bins; hi++ {
				part.addScaled(1, &sums[hi-1])
				if value := s.contrast(&part, best+cost) - cost; value > best {
					best, interval = value, span{neighbour, lo, hi}
				}
			}
		}
	}
	return best, interval
}

// cut makes the best cut whose contrast exceeds floor, and returns that
// contrast, or 0 if there is none.
func (s *scanner) cut(points []point, region *moments, floor float64) float64 {
	var (
		best       = floor
		bestRegion moments
		moved      span
		from       uint8
	)
	// The larger side is what the smaller one leaves of all points.
	smaller, count := uint8(1), 0
	if 2*region.n > len(points) {
		smaller = 0
	}
	for i, side := range s.side {
		s.few[count] = int32(i)
		count += int(1 ^ side ^ smaller)
	}
	for neighbour, bin := range s.bin {
		var sums [2][bins]moments
		for _, i := range s.few[:count] {
			sums[smaller][bin[i]].add(points[i])
		}
		for b, all := range &s.sums[neighbour] {
			all.addScaled(-1, &sums[smaller][b])
			sums[1-smaller][b] = all
		}
		for side := range uint8(2) {
			sign := 1 - 2*int(side)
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
