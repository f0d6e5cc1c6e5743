package findings

// zeroTolerance allows for how zeros, and the noise of the low counts next to them, bend
// a constant link. In a few hundred samples that is lost in the noise, but in thousands a test
// would report it. So a correlation must change by more than zeroTolerance times the share of
// the link's values that are zero. That is the size of the largest bend in the study's simulations.
const zeroTolerance = 0.15

// tolerance is the change in the link's correlation that its zeros could account for.
func (l link) tolerance() float64 {
	zeros := count(l.a.zeros) + count(l.b.zeros)
	for _, v := range l.given {
		zeros += count(v.zeros)
	}
	return zeroTolerance * float64(zeros) / float64(max(1, (2+len(l.given))*l.samples()))
}
