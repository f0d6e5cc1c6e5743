package design

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// WarnOfConfounding names the tested columns that another column nearly fixes.
func WarnOfConfounding(d *dataset.Dataset) {
	const nearlyAll = 0.9
	var pairs []string
	isPaired := map[[2]string]bool{}
	for _, c := range d.Contexts {
		for _, other := range slices.Concat(d.Covariates, d.Contexts) {
			pair := [2]string{min(c.Name, other.Name), max(c.Name, other.Name)}
			if c.Name != other.Name && !isPaired[pair] && shareFixed(c, other) >= nearlyAll {
				isPaired[pair], pairs = true, append(pairs, prose.Quote(c.Name)+" from "+prose.Quote(other.Name))
			}
		}
	}
	if len(pairs) > 0 {
		d.Remarks.Warn("some columns are so nearly the same that they cannot be told apart: %s; a finding by one may be due to the other, and then has the caveat confounded", prose.SomeOf(pairs))
	}
}

// shareFixed returns the share of a column's variance that another accounts for, in the samples that have both.
// It is 0 if the other has so many levels that it would account for anything.
func shareFixed(c, other expression.Covariate) float64 {
	const enough, fewest, samplesPerLevel = 2000, 20, 4
	samples := slices.DeleteFunc(lists.Scattered(len(c.Numbers)+len(c.Labels), enough), func(s int) bool { return !c.Has(s) || !other.Has(s) })
	if len(samples) < fewest {
		return 0
	}
	var fit func(centred []float64) float64 // the sum of the squares of its fitted values
	if other.Numbers != nil {
		x := termsOf(other, samples)[0]
		fit = func(y []float64) float64 { return math.Pow(floats.Dot(x, y), 2) / floats.Dot(x, x) }
	} else if levels := subjects.New(lists.Pick(other.Labels, samples)); levels.Count(len(samples))*samplesPerLevel <= len(samples) {
		fit = func(y []float64) (squares float64) {
			for level, sum := range levels.Sums(y) {
				squares += sum * sum / float64(levels.Sizes()[level])
			}
			return squares
		}
	} else {
		return 0
	}
	var fitted, all float64
	for _, y := range termsOf(c, samples) {
		fitted, all = fitted+fit(y), all+floats.Dot(y, y)
	}
	return fitted / all
}

// termsOf returns a column's centred values in some samples: its normal scores, or the indicator of each level.
func termsOf(c expression.Covariate, samples []int) (terms [][]float64) {
	if c.Numbers != nil {
		values := lists.Pick(c.Numbers, samples)
		terms = append(terms, ranks.NormalScores(values, ranks.Ascending(values)))
	} else {
		labels := lists.Pick(c.Labels, samples)
		for _, level := range lists.Distinct(labels) {
			terms = append(terms, lists.Indicator(lists.Map(labels, func(label string) bool { return label == level })))
		}
	}
	for _, term := range terms {
		floats.AddConst(-stat.Mean(term, nil), term)
	}
	return terms
}
