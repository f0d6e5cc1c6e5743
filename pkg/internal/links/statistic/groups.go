package statistic

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// NewGroup returns a group with its usual interval.
func NewGroup(region findings.Region, r Residuals, withPoints bool) findings.Group {
	g := findings.Group{Region: region, Samples: len(r.u), R: r.Correlation()}
	if r.subjects != nil {
		g.Subjects = r.units()
	}
	g.Low, g.High = r.Estimate().Interval()
	g.Usual = [2]float64{g.Low, g.High}
	if !withPoints {
		return g
	}
	points, scale := min(g.Samples, findings.MaxPoints), math.Sqrt(float64(g.Samples))
	g.Points = &findings.Points{U: make([]float64, points), V: make([]float64, points)}
	for i := range points {
		sample := i * g.Samples / points
		g.Points.U[i], g.Points.V[i] = scale*r.u[sample], scale*r.v[sample]
	}
	return g
}

// enoughToVary is a number of samples in which nearly every link shows that it has a correlation.
const enoughToVary = 1000

// hasGroups reports whether both groups of a shape have a correlation. What a regression leaves of a gene in some of a group's samples, it leaves
// in all, so a large group is first tried in a few.
func (g Ordered) hasGroups(shape findings.Shape) bool {
	c, ok := g.Split(shape)
	if !ok {
		return false
	}
	terms := g.GroupTerms()
	for _, region := range g.Context().Regions(shape, c) {
		inside := lists.Map(g.Context().Values, region.Holds)
		if members := lists.Marked(inside); len(members) > 2*enoughToVary {
			few := make([]bool, len(inside))
			for _, s := range lists.Spaced(members, enoughToVary) {
				few[s] = true
			}
			if _, ok := g.Within(few, terms); ok {
				continue
			}
		}
		if _, ok := g.Within(inside, terms); !ok {
			return false
		}
	}
	return true
}

// GroupTerms returns what is taken out of the genes within a range of the context.
func (g Ordered) GroupTerms() (terms [][]float64) {
	for _, v := range g.Given {
		terms = append(terms, v.terms(0)...)
	}
	return append(terms, g.Context().ContextTerms()...)
}

// Within returns the link's residuals in some samples, regressed on those samples
// alone. A group that is too small for the last terms, the bends, does without them.
func (g Ordered) Within(inside []bool, terms [][]float64) (Residuals, bool) {
	terms = terms[:min(len(terms), max(len(g.Given), g.A.Subjects.CountIn(inside)/2-1))]
	columns := KeepEach(append([][]float64{g.A.Scores, g.B.Scores}, terms...), inside)
	return residualsOn(regress.On(columns[2:]...), columns[0], columns[1], g.A.Subjects.Where(inside))
}

// KeepEach returns each column in the marked samples.
func KeepEach(columns [][]float64, keep []bool) [][]float64 {
	places := lists.Marked(keep)
	return lists.Map(columns, func(column []float64) []float64 { return lists.Pick(column, places) })
}
