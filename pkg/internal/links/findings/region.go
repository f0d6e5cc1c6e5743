package findings

import (
	"math"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// MinGroup is the fewest samples in a group or a level, besides one for each neighbour.
// The tails of Fisher's z are no longer near enough to normal in fewer.
const MinGroup = 10

// Region is a condition on one context: a level, or else an open interval or its outside.
type Region struct {
	Level string
	// Low or High is infinite if the region has only one bound.
	Low, High float64
	Outside   bool
}

// Holds reports whether a value of a gene or a quantity is in the region.
func (r Region) Holds(x float64) bool { return (r.Low < x && x < r.High) != r.Outside }

// Condition states the region for a table, such as "CD74 < 14.9" or "er_status is Negative".
func (r Region) Condition(context string) string {
	low, high := boundText(r.Low), boundText(r.High)
	switch {
	case r.Level != "":
		return context + " is " + r.Level
	case r.Outside:
		return context + " < " + low + " or " + context + " > " + high
	case math.IsInf(r.Low, -1):
		return context + " < " + high
	case math.IsInf(r.High, 1):
		return context + " > " + low
	}
	return context + " > " + low + " and " + context + " < " + high
}

// Phrase states the region for a sentence, such as "CD74 is below 14.9".
func (r Region) Phrase(context string) (p prose.Phrase) {
	low, high := boundText(r.Low), boundText(r.High)
	p.Name(context)
	switch {
	case r.Level != "":
		p.Say(" is ")
		p.Name(r.Level)
	case r.Outside:
		p.Say(" is below " + low + " or above " + high)
	case math.IsInf(r.Low, -1):
		p.Say(" is below " + high)
	case math.IsInf(r.High, 1):
		p.Say(" is above " + low)
	default:
		p.Say(" is between " + low + " and " + high)
	}
	return p
}

func boundText(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-4 || size >= 1e15) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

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
