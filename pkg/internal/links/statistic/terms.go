package statistic

import (
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// contextBends are the normal scores at which a context's effect on a gene may
// change its slope: the median and about the outer quintiles. Two genes that follow
// one curve leave a straight line the same misfit, which looks like a link that comes and goes.
var contextBends = [...]float64{0, -0.8, 0.8}

// terms returns what a regression needs to follow the variable, with up to so many
// bends. Zeros get a level of their own.
func (v Variable) terms(bends int) [][]float64 {
	terms := [][]float64{v.Scores}
	for _, at := range contextBends[:bends] {
		if at == 0 && v.shared != nil {
			terms = append(terms, v.shared.hinge)
		} else {
			terms = append(terms, ranks.HingeTo(v.scratch.Vector(len(v.Scores)), v.Scores, at))
		}
	}
	if v.Zeros != nil && v.shared != nil {
		terms = append(terms, v.shared.zeros)
	} else if v.Zeros != nil {
		terms = append(terms, lists.Indicator(v.Zeros))
	}
	return terms
}

// OnNeighbours is the regression of the link's genes on its neighbours.
func (l Link) OnNeighbours() regress.Design {
	bends := 0
	if l.Units() >= 2*len(l.Given)*samplesPerTerm {
		bends = 1
	}
	var terms [][]float64
	for _, v := range l.Given {
		terms = append(terms, v.terms(bends)...)
	}
	var known *regress.Products
	if l.A.shared != nil {
		known = l.A.shared.products
	}
	return regress.NewDesign(l.Samples(), known, l.A.scratch).And(terms...)
}

// ContextTerms returns the terms of a context, which bends as often as the samples allow.
func (v Variable) ContextTerms() [][]float64 {
	return v.terms(max(0, min(len(contextBends), len(v.Values)/samplesPerTerm-1)))
}

// samplesPerLevel is the fewest samples for each term of a column. A column of more levels would absorb any effect.
const samplesPerLevel = 4

// ColumnTerms returns what a regression needs to follow a column in some samples.
func ColumnTerms(column expression.Covariate, samples []int) (terms [][]float64) {
	if column.Numbers != nil {
		return NewVariable(lists.Pick(column.Numbers, samples)).ContextTerms()
	}
	labels := lists.Pick(column.Labels, samples)
	levels := lists.Distinct(labels)
	if len(levels)*samplesPerLevel > len(labels) {
		return nil
	}
	for _, level := range levels[1:] {
		terms = append(terms, lists.Indicator(lists.Marks(len(labels), func(s int) bool { return labels[s] == level })))
	}
	return terms
}
