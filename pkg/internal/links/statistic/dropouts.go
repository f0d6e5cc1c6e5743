package statistic

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// The data cannot tell whether a zero is a low value or a failed measurement, a
// dropout. So a link that involves zeros is tested a second time as if they were
// dropouts, and the weaker evidence counts.
//
// Dropouts fake findings in two ways. One in a gene of the link is a larger error
// where that gene should be high, and drowns the link there. One in a neighbour
// hides a common cause, and shifts the link by an amount that the other samples foretell.

// materialShift is the least change in a correlation for which a neighbour's zeros
// are left out. A gene that is simply on or off foretells none, and keeps its samples.
const materialShift = 0.02

// Measured marks the samples that remain if zeros are dropouts. It keeps the
// zeros of one neighbour, the context, unless that index is -1.
func (l Link) Measured(context int) []bool {
	ends := lists.Marks(l.Samples(), func(s int) bool { return !l.A.isZero(s) && !l.B.isZero(s) })
	keep := append([]bool(nil), ends...)
	for i, v := range l.Given {
		if i == context || v.Zeros == nil {
			continue
		}
		if shift, ok := l.Where(ends).correlationShiftIfOmitted(i); !ok || math.Abs(shift) >= materialShift {
			for s := range keep {
				keep[s] = keep[s] && !v.Zeros[s]
			}
		}
	}
	return keep
}

// correlationShiftIfOmitted returns how much the link's correlation changes when a neighbour is
// hidden, in the samples where that neighbour is not zero.
func (l Link) correlationShiftIfOmitted(neighbour int) (float64, bool) {
	l = l.Where(lists.Marks(l.Samples(), func(s int) bool { return !l.Given[neighbour].isZero(s) }))
	known, okKnown := l.residualsOn(l.OnNeighbours())
	hidden, okHidden := l.residualsOn(l.without(neighbour).OnNeighbours())
	if !okKnown || !okHidden {
		return 0, false
	}
	return hidden.Correlation() - known.Correlation(), true
}

// InfluenceWithoutDropouts is influence for a link in its measured samples. The context's own zeros
// are among them, but count only as far as their link differs by more than hiding the context foretells.
func (g Ordered) InfluenceWithoutDropouts(more ...[]float64) []float64 {
	influence, zeros := g.Influence(g.OnNeighbours(), more...), g.Context().Zeros
	if influence == nil || zeros == nil {
		return influence
	}
	foretold, ok := g.correlationShiftIfOmitted(g.Neighbour)
	if !ok {
		return nil
	}
	others := lists.Marks(len(zeros), func(s int) bool { return !zeros[s] })
	seen := stat.Mean(lists.Keep(influence, zeros), nil) - stat.Mean(lists.Keep(influence, others), nil)
	excused := max(min(seen, max(0, foretold)), min(0, foretold))
	share := float64(lists.Count(zeros)) / float64(len(zeros))
	for s, isZero := range lists.Indicator(zeros) {
		influence[s] -= excused * (isZero - share)
	}
	return influence
}

// zeroTolerance allows for how zeros, and the noise of the low counts next to them, bend
// a constant link. In a few hundred samples that is lost in the noise, but in thousands a test
// would report it. So a correlation must change by more than zeroTolerance times the share of
// the link's values that are zero. That is the size of the largest bend in the study's simulations.
const zeroTolerance = 0.15

// Tolerance is the change in the link's correlation that its zeros could account for.
func (l Link) Tolerance() float64 {
	zeros := lists.Count(l.A.Zeros) + lists.Count(l.B.Zeros)
	for _, v := range l.Given {
		zeros += lists.Count(v.Zeros)
	}
	return zeroTolerance * float64(zeros) / float64(max(1, (2+len(l.Given))*l.Samples()))
}
