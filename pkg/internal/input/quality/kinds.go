package quality

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// kind is a property of a value that holds about equally often in all true samples.
type kind struct {
	name string
	// Of the values that count, some have the property.
	counts, has func(x float64) bool
	// leastGap is the difference between two shares that matters.
	leastGap float64
}

func isPresent(x float64) bool { return !math.IsNaN(x) }
func isNonzero(x float64) bool { return isPresent(x) && x != 0 }

var (
	wholeNumbers = kind{"whole numbers", isNonzero, isWhole, 0.6}
	negatives    = kind{"negative", isPresent, func(x float64) bool { return x < 0 }, 0.3}
	zeros        = kind{"zero", isPresent, func(x float64) bool { return x == 0 }, 0.4}
	gaps         = kind{"missing", func(float64) bool { return true }, math.IsNaN, 0.4}
)

// share returns how often the property holds, and among how many values. The share of none is NaN.
func (k kind) share(values []float64) (share, among float64) {
	for _, x := range values {
		if k.counts(x) {
			if among++; k.has(x) {
				share++
			}
		}
	}
	return share / among, among
}

// checkKinds finds the samples in which a kind of value is far more or less common than in the others.
func (c *cohort) checkKinds() {
	for _, k := range []kind{wholeNumbers, negatives, zeros, gaps} {
		shares := lists.Map(c.raw, func(values []float64) float64 { share, _ := k.share(values); return share })
		usual, deviation := typical(shares)
		// A share of none, or of all, was only seen in so many values.
		unseen := 1 / float64(len(c.raw)*len(c.raw[0]))
		expected := max(unseen, min(usual, 1-unseen))
		for s, share := range shares {
			// In centred data a sample's level alone decides how many of its values are negative.
			if gap := math.Abs(share - usual); !(gap >= k.leastGap && gap > c.reach()*deviation) || k.name == negatives.name && usual > 0 {
				continue
			}
			if _, among := k.share(c.raw[s]); math.Exp(-among*divergence(share, expected)) < c.chance() {
				c.flag(s, "%.0f%% of its values are %s, where %.0f%% is typical", 100*share, k.name, 100*usual)
			}
		}
	}
}

// divergence is Kullback and Leibler's, between two shares. By Chernoff's bound, the
// chance of a share so far out among n values is at most exp(-n times it).
func divergence(seen, expected float64) (d float64) {
	for _, p := range [][2]float64{{seen, expected}, {1 - seen, 1 - expected}} {
		if p[0] > 0 {
			d += p[0] * math.Log(p[0]/p[1])
		}
	}
	return d
}
