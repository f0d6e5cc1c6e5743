package findings

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/model/regress"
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

// explainers returns the columns that explain a finding. samples are those of g, among the data's.
func (d describer) explainers(f *Finding, g along, samples []int) (names []string) {
	seen := map[string]bool{f.Context: f.IsColumn}
	for _, column := range slices.Concat(d.data.Covariates, d.data.Contexts) {
		if seen[column.Name] {
			continue
		}
		seen[column.Name] = true
		known := mark(len(samples), func(s int) bool { return column.Has(samples[s]) })
		if count(known) >= 2*MinGroup && g.where(known).isExplainedBy(columnTerms(column, lists.Keep(samples, known)), f.Shape) {
			names = append(names, column.Name)
		}
	}
	return names
}

// levelExplainers treats a finding's two levels as a quantity of 0 and 1.
func (d describer) levelExplainers(f *Finding, labels []string) []string {
	l := d.genes.link(f.Test)
	keep := l.measured(-1)
	for s, label := range labels {
		keep[s] = keep[s] && (label == f.Weak.Region.Level || label == f.Strong.Region.Level)
	}
	isWeak := mark(len(labels), func(s int) bool { return labels[s] == f.Weak.Region.Level })
	g := along{l.where(keep), -1, newVariable(lists.Keep(indicator(isWeak), keep))}
	return d.explainers(f, g, lists.Keep(lists.Sequence(len(labels)), keep))
}

// columnTerms returns what a regression needs to follow a column in some samples.
func columnTerms(column expression.Covariate, samples []int) (terms [][]float64) {
	if column.Numbers != nil {
		return newVariable(lists.Pick(column.Numbers, samples)).contextTerms()
	}
	labels := lists.Pick(column.Labels, samples)
	levels := lists.Distinct(labels)
	if len(levels)*samplesPerLevel > len(labels) {
		return nil
	}
	for _, level := range levels[1:] {
		terms = append(terms, indicator(mark(len(labels), func(s int) bool { return labels[s] == level })))
	}
	return terms
}

func (g along) isExplainedBy(terms [][]float64, shape Shape) bool {
	if len(terms) == 0 {
		return false
	}
	neighbours, weights := g.onNeighbours(), g.context().weights(shape)
	before, after := g.influence(neighbours), g.influence(neighbours, terms...)
	// A column with many gaps may leave too few samples to show the effect at all.
	if before == nil || after == nil || math.Abs(association(before, weights, 0)) < usualReach {
		return false
	}
	own, remains := regress.On(terms...).Residual(weights)
	if !remains {
		return true
	}
	effect := floats.Dot(before, weights) / floats.Dot(weights, weights)
	left := floats.Dot(after, own) / floats.Dot(own, weights) / effect
	return left < littleLeft || left < halfLeft && math.Abs(association(after, own, 0)) < usualReach
}
