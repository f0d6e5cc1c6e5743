package findings

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// newGroup returns a group with its usual interval.
func newGroup(region Region, r residuals, withPoints bool) Group {
	g := Group{Region: region, Samples: len(r.u), R: r.correlation()}
	g.Low, g.High = r.estimate().interval()
	if !withPoints {
		return g
	}
	points, scale := min(g.Samples, maxPoints), math.Sqrt(float64(g.Samples))
	g.Points = &Points{make([]float64, points), make([]float64, points)}
	for i := range points {
		sample := i * g.Samples / points
		g.Points.U[i], g.Points.V[i] = scale*r.u[sample], scale*r.v[sample]
	}
	return g
}

// maxPoints is the most samples that a group keeps for its plot.
const maxPoints = 400

// enoughToVary is a number of samples in which nearly every link shows that it has a correlation.
const enoughToVary = 1000

// hasGroups reports whether both groups of a shape have a correlation. What a regression leaves of a gene in some of a group's samples, it leaves
// in all, so a large group is first tried in a few.
func (g along) hasGroups(shape Shape) bool {
	c, ok := g.split(shape)
	if !ok {
		return false
	}
	terms := g.groupTerms()
	for _, region := range g.context().regions(shape, c) {
		inside := lists.Map(g.context().values, region.Holds)
		if members := lists.Marked(inside); len(members) > 2*enoughToVary {
			few := make([]bool, len(inside))
			for _, s := range lists.Spaced(members, enoughToVary) {
				few[s] = true
			}
			if _, ok := g.within(few, terms); ok {
				continue
			}
		}
		if _, ok := g.within(inside, terms); !ok {
			return false
		}
	}
	return true
}

// groupTerms returns what is taken out of the genes within a range of the context.
func (g along) groupTerms() (terms [][]float64) {
	for _, v := range g.given {
		terms = append(terms, v.terms(0)...)
	}
	return append(terms, g.context().contextTerms()...)
}

// within returns the link's residuals in some samples, regressed on those samples
// alone. A group that is too small for the last terms, the bends, does without them.
func (g along) within(inside []bool, terms [][]float64) (residuals, bool) {
	terms = terms[:min(len(terms), max(len(g.given), count(inside)/2-1))]
	columns := keepEach(append([][]float64{g.a.scores, g.b.scores}, terms...), inside)
	return residualsOn(regress.On(columns[2:]...), columns[0], columns[1])
}

func keepEach(columns [][]float64, keep []bool) [][]float64 {
	places := lists.Marked(keep)
	return lists.Map(columns, func(column []float64) []float64 { return lists.Pick(column, places) })
}
