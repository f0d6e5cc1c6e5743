package findings

// MinGroup is the fewest subjects, or independent samples, in a group or a level, besides one for each neighbour.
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
