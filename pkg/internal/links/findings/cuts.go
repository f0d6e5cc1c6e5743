package findings

import (
	"math"
	"strconv"
)

// cuts part a context's sorted samples: so many lie below the first cut, and below the second.
type cuts struct{ first, second int }

// split returns the cuts of a shape, and whether both its groups are large enough.
// A Trend compares the lowest third with the highest, and a Middle the middle half
// with the rest. The cuts never look at the link, so they do not exaggerate it.
func (g along) split(shape Shape) (cuts, bool) {
	v, n, least := g.context(), g.samples(), MinGroup+len(g.given)
	if n < 2*least {
		return cuts{}, false
	}
	if shape == Middle {
		c := cuts{v.nearestCut(n / 4), v.nearestCut(n - n/4)}
		return c, min(c.second-c.first, n-c.second+c.first) >= least
	}
	c := cuts{v.nearestCut(n / 3), v.nearestCut(n - n/3)}
	return c, min(c.first, n-c.second) >= least
}

// nearestCut returns the place in the sorted samples nearest to a given one that parts no tie, or 0 if all are tied.
func (v variable) nearestCut(place int) int {
	for step := range len(v.order) {
		for _, i := range [...]int{place - step, place + step} {
			if i > 0 && i < len(v.order) && v.values[v.order[i-1]] < v.values[v.order[i]] {
				return i
			}
		}
	}
	return 0
}

// regions returns the two regions that a shape compares.
func (v variable) regions(shape Shape, c cuts) [2]Region {
	first, second := v.boundAt(c.first), v.boundAt(c.second)
	if shape == Middle {
		return [2]Region{{Low: first, High: second}, {Low: first, High: second, Outside: true}}
	}
	return [2]Region{{Low: math.Inf(-1), High: first}, {Low: second, High: math.Inf(1)}}
}

// boundAt returns a value that makes a cut.
func (v variable) boundAt(cut int) float64 {
	return roundBetween(v.values[v.order[cut-1]], v.values[v.order[cut]])
}

// roundBetween returns a number of few digits between two values, so that a
// condition selects the same samples as it is printed.
func roundBetween(below, above float64) float64 {
	middle := below/2 + above/2
	for digits := 2; digits < 17; digits++ {
		// What FormatFloat writes can always be parsed.
		if x, _ := strconv.ParseFloat(strconv.FormatFloat(middle, 'g', digits, 64), 64); below < x && x < above {
			return x
		}
	}
	return middle
}

// cutAt returns the cut nearest to a share of the samples, and how far from that share ties put it. The cut is 0 if all are tied.
func (v variable) cutAt(share float64) (cut int, moved float64) {
	n := float64(len(v.values))
	cut = v.nearestCut(int(math.Round(share * n)))
	return cut, math.Abs(float64(cut)/n - share)
}
