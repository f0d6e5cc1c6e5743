package statistic

import (
	"math"
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
)

// Cuts part a context's sorted samples: so many lie below the first cut, and below the second.
type Cuts struct{ First, Second int }

// Split returns the cuts of a shape, and whether both its groups are large enough.
// A Trend compares the lowest third with the highest, and a Middle the middle half
// with the rest. The cuts never look at the link, so they do not exaggerate it.
func (g Ordered) Split(shape findings.Shape) (Cuts, bool) {
	v, n, least := g.Context(), g.Samples(), g.LeastUnits()
	units := func(samples ...[]int) int {
		count := 0
		for _, part := range samples {
			count += len(part)
		}
		if g.A.Subjects == nil {
			return count
		}
		return g.A.Subjects.Pick(slices.Concat(samples...)).Count(count)
	}
	if n < 2*least {
		return Cuts{}, false
	}
	if shape == findings.Middle {
		c := Cuts{v.NearestCut(n / 4), v.NearestCut(n - n/4)}
		return c, min(units(v.Order[c.First:c.Second]), units(v.Order[:c.First], v.Order[c.Second:])) >= least
	}
	c := Cuts{v.NearestCut(n / 3), v.NearestCut(n - n/3)}
	return c, min(units(v.Order[:c.First]), units(v.Order[c.Second:])) >= least
}

// NearestCut returns the place in the sorted samples nearest to a given one that parts no tie, or 0 if all are tied.
func (v Variable) NearestCut(place int) int {
	for step := range len(v.Order) {
		for _, i := range [...]int{place - step, place + step} {
			if i > 0 && i < len(v.Order) && v.Values[v.Order[i-1]] < v.Values[v.Order[i]] {
				return i
			}
		}
	}
	return 0
}

// Regions returns the two regions that a shape compares.
func (v Variable) Regions(shape findings.Shape, c Cuts) [2]findings.Region {
	first, second := v.BoundAt(c.First), v.BoundAt(c.Second)
	if shape == findings.Middle {
		return [2]findings.Region{{Low: first, High: second}, {Low: first, High: second, Outside: true}}
	}
	return [2]findings.Region{{Low: math.Inf(-1), High: first}, {Low: second, High: math.Inf(1)}}
}

// BoundAt returns a value that makes a cut.
func (v Variable) BoundAt(cut int) float64 {
	return roundBetween(v.Values[v.Order[cut-1]], v.Values[v.Order[cut]])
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

// CutAt returns the cut nearest to a share of the samples, and how far from that share ties put it. The cut is 0 if all are tied.
func (v Variable) CutAt(share float64) (cut int, moved float64) {
	n := float64(len(v.Values))
	cut = v.NearestCut(int(math.Round(share * n)))
	return cut, math.Abs(float64(cut)/n - share)
}
