package describe

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// A context is often a stand-in for a batch or a subtype. To see whether it is, a
// column is taken out of both genes and out of the context, and the effect is measured again.

const (
	// A column explains a finding if it leaves less than littleLeft of the effect, or
	// less than halfLeft and that could be chance.
	littleLeft, halfLeft = 0.25, 0.5
	// samplesPerLevel is the fewest samples for each term of a column. A column of
	// more levels would absorb any effect.
	samplesPerLevel = 4
)

// rivals returns the columns that might explain a finding.
func (d describer) rivals(f *findings.Finding) (columns []expression.Covariate) {
	seen := map[string]bool{f.Context: f.IsColumn}
	for _, column := range slices.Concat(d.data.Covariates, d.data.Contexts) {
		if !seen[column.Name] {
			seen[column.Name], columns = true, append(columns, column)
		}
	}
	return columns
}

// explainers returns the columns that explain a finding. samples are those of g, among the data's.
func (d describer) explainers(f *findings.Finding, g statistic.Ordered, samples []int) (names []string) {
	scratch := regress.NewScratch()
	defer scratch.Close()
	g.Link = g.In(scratch)
	var inAll *effect // serves every column without gaps
	for _, column := range d.rivals(f) {
		known, e := lists.Marks(len(samples), func(s int) bool { return column.Has(samples[s]) }), inAll
		switch n := lists.Count(known); {
		case n < 2*findings.MinGroup:
			continue
		case n < len(samples):
			e = newEffect(g.Where(known), f.Shape)
		case e == nil:
			e = newEffect(g, f.Shape)
			inAll = e
		}
		scratch.Within(func() {
			if e.isClear && e.isExplainedBy(columnTerms(column, lists.Keep(samples, known))) {
				names = append(names, column.Name)
			}
		})
	}
	return names
}

// levelExplainers treats a finding's two levels as a quantity of 0 and 1.
func (d describer) levelExplainers(f *findings.Finding, labels []string) []string {
	if len(d.rivals(f)) == 0 {
		return nil
	}
	l := d.ranked.Link(f.Test)
	keep := l.Measured(-1)
	for s, label := range labels {
		keep[s] = keep[s] && (label == f.Weak.Region.Level || label == f.Strong.Region.Level)
	}
	isWeak := lists.Marks(len(labels), func(s int) bool { return labels[s] == f.Weak.Region.Level })
	g := l.Where(keep).AlongQuantity(statistic.NewVariable(lists.Keep(lists.Indicator(isWeak), keep)))
	return d.explainers(f, g, lists.Keep(lists.Sequence(len(labels)), keep))
}

// columnTerms returns what a regression needs to follow a column in some samples.
func columnTerms(column expression.Covariate, samples []int) (terms [][]float64) {
	if column.Numbers != nil {
		return statistic.NewVariable(lists.Pick(column.Numbers, samples)).ContextTerms()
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

// effect is how a link varies with its context, before any column is taken out.
type effect struct {
	statistic.Ordered
	neighbours regress.Design
	weights    []float64
	size       float64
	// isClear is false if a column's gaps leave too few samples to show the effect at all.
	isClear bool
}

func newEffect(g statistic.Ordered, shape findings.Shape) *effect {
	e := &effect{Ordered: g, neighbours: g.OnNeighbours(), weights: g.Context().Weights(shape)}
	if influence := g.Influence(e.neighbours); influence != nil {
		e.size = floats.Dot(influence, e.weights) / floats.Dot(e.weights, e.weights)
		e.isClear = math.Abs(statistic.Association(influence, e.weights, 0)) >= statistic.UsualReach
	}
	return e
}

func (e *effect) isExplainedBy(terms [][]float64) bool {
	if len(terms) == 0 {
		return false
	}
	after := e.Influence(e.neighbours, terms...)
	if after == nil {
		return false
	}
	own, remains := regress.On(terms...).Residual(e.weights)
	if !remains {
		return true
	}
	left := floats.Dot(after, own) / floats.Dot(own, e.weights) / e.size
	return left < littleLeft || left < halfLeft && math.Abs(statistic.Association(after, own, 0)) < statistic.UsualReach
}
