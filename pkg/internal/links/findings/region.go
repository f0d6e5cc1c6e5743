package findings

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

// Verdict says what becomes of a link where it is weak.
type Verdict string

// The verdicts, in the order in which they are tried.
const (
	// Reverses: the two intervals lie on opposite sides of 0.
	Reverses Verdict = "reverses"
	// Vanishes: the weak group's interval holds 0, and lies within NearZero of it.
	Vanishes Verdict = "vanishes"
	// Drowned: one gene's slope on the other stays, and the noise around it grows to more than half of the variance.
	Drowned Verdict = "drowned"
	// Weakens claims only that the correlation differs, and was measured to be smaller.
	Weakens Verdict = "weakens"
)

// NearZero is the largest correlation that a link may still have where it vanishes.
// It would explain 4% of the variance.
const NearZero = 0.2
