package findings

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

// measured marks the samples that remain if zeros are dropouts. It keeps the
// zeros of one neighbour, the context, unless that index is -1.
func (l link) measured(context int) []bool {
	ends := mark(l.samples(), func(s int) bool { return !l.a.isZero(s) && !l.b.isZero(s) })
	keep := append([]bool(nil), ends...)
	for i, v := range l.given {
		if i == context || v.zeros == nil {
			continue
		}
		if shift, ok := l.where(ends).foretoldShift(i); !ok || math.Abs(shift) >= materialShift {
			for s := range keep {
				keep[s] = keep[s] && !v.zeros[s]
			}
		}
	}
	return keep
}

// foretoldShift returns how much the link's correlation changes when a neighbour is
// hidden, in the samples where that neighbour is not zero.
func (l link) foretoldShift(neighbour int) (float64, bool) {
	l = l.where(mark(l.samples(), func(s int) bool { return !l.given[neighbour].isZero(s) }))
	known, okKnown := residualsOn(l.onNeighbours(), l.a.scores, l.b.scores)
	hidden, okHidden := residualsOn(l.without(neighbour).onNeighbours(), l.a.scores, l.b.scores)
	if !okKnown || !okHidden {
		return 0, false
	}
	return hidden.correlation() - known.correlation(), true
}

// influenceWithoutDropouts is influence for a link in its measured samples. The context's own zeros
// are among them, but count only as far as their link differs by more than hiding the context foretells.
func (g along) influenceWithoutDropouts(more ...[]float64) []float64 {
	influence, zeros := g.influence(g.onNeighbours(), more...), g.context().zeros
	if influence == nil || zeros == nil {
		return influence
	}
	foretold, ok := g.foretoldShift(g.neighbour)
	if !ok {
		return nil
	}
	others := mark(len(zeros), func(s int) bool { return !zeros[s] })
	seen := stat.Mean(lists.Keep(influence, zeros), nil) - stat.Mean(lists.Keep(influence, others), nil)
	excused := max(min(seen, max(0, foretold)), min(0, foretold))
	share := float64(count(zeros)) / float64(len(zeros))
	for s, isZero := range indicator(zeros) {
		influence[s] -= excused * (isZero - share)
	}
	return influence
}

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
