package findings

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
