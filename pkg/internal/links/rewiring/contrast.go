package rewiring

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// design is a context in the samples that have a value of it. All other places of samples in this package are among these.
type design struct {
	samples  []int
	subjects *subjects.Index
	// terms are taken out of each gene, and its spread may follow spreadTerms.
	terms, spreadTerms [][]float64
	// levels has the samples of each of the names, if the context is a column of labels.
	names  []string
	levels [][]int
	// contrasts is empty if the samples cannot make two groups.
	contrasts []contrast
}

// contrast is one way to compare the samples: along a quantity, or one level against the others.
type contrast struct {
	level int
	// weights have the mean 0 and the variance 1, and gap is the difference of their means in the two groups.
	weights []float64
	gap     float64
	// inside is 1 in the samples of each group, and 0 elsewhere.
	groups [2][]int
	inside [2][]float64
}

func newContrast(level int, weights []float64, groups [2][]int) contrast {
	weights = slices.Clone(weights)
	mean, deviation := stat.PopMeanStdDev(weights, nil)
	floats.AddConst(-mean, weights)
	floats.Scale(1/deviation, weights)
	c := contrast{level: level, weights: weights, groups: groups}
	c.gap = stat.Mean(lists.Pick(weights, groups[1]), nil) - stat.Mean(lists.Pick(weights, groups[0]), nil)
	for g, group := range groups {
		c.inside[g] = make([]float64, len(weights))
		for _, s := range group {
			c.inside[g][s] = 1
		}
	}
	return c
}

// newDesign takes the zeros of a context that is a gene, or nil.
func newDesign(column expression.Covariate, zeros []bool, of *subjects.Index) design {
	if column.Numbers == nil {
		return levelDesign(column, of)
	}
	known := lists.Marks(len(column.Numbers), column.Has)
	if zeros != nil {
		zeros = lists.Keep(zeros, known)
	}
	d := design{samples: lists.Marked(known), subjects: of.Where(known)}
	v := statistic.NewGene(lists.Keep(column.Numbers, known), zeros, d.subjects)
	if cuts, ok := (statistic.Link{A: v}).AlongQuantity(v).Split(findings.Trend); ok {
		d.terms, d.spreadTerms = v.ContextTerms(), [][]float64{v.Scores}
		d.contrasts = []contrast{newContrast(0, v.Scores, [2][]int{v.Order[:cuts.First], v.Order[cuts.Second:]})}
	}
	return d
}

// levelDesign leaves out the samples of rare levels.
func levelDesign(column expression.Covariate, of *subjects.Index) (d design) {
	d.names, _ = statistic.CommonLevels(column, of)
	known := lists.Map(column.Labels, lists.Among(d.names))
	d.samples, d.subjects = lists.Marked(known), of.Where(known)
	labels := lists.Keep(column.Labels, known)
	for level, name := range d.names {
		d.levels = append(d.levels, lists.Marked(lists.Map(labels, func(label string) bool { return label == name })))
		// Two levels have only one contrast.
		if len(d.names) > 2 || level == 1 {
			d.contrasts = append(d.contrasts, d.levelContrast(level))
		}
	}
	return d
}

func (d design) levelContrast(level int) contrast {
	inside := make([]float64, len(d.samples))
	for _, s := range d.levels[level] {
		inside[s] = 1
	}
	return newContrast(level, inside, [2][]int{lists.Marked(lists.Map(inside, func(x float64) bool { return x == 0 })), d.levels[level]})
}

// without returns what remains of one contrast, in the samples that have a column, once that is taken out. It reports false if
// the column accounts for too little to matter. The design has no contrast if too little remains of that.
func (d design) without(c contrast, column expression.Covariate) (rest design, matters bool) {
	known := lists.Map(d.samples, column.Has)
	rest = design{samples: lists.Keep(d.samples, known), subjects: d.subjects.Where(known)}
	weights := lists.Keep(c.weights, known)
	whole, varies := regress.On().Residual(weights)
	if len(weights) < 2*findings.MinGroup || 2*len(weights) < len(d.samples) || !varies {
		return rest, false
	}
	terms, left := statistic.ColumnTerms(column, rest.samples), 0.0
	own, remains := regress.On(terms...).Residual(weights)
	if remains {
		left = math.Pow(floats.Dot(own, whole), 2)
	}
	if left > 1-findings.ConfoundingShare {
		return rest, false
	}
	if left*float64(rest.subjects.Count(len(weights))) >= findings.FewestApart {
		rest.terms = slices.Concat(statistic.KeepEach(d.terms, known), [][]float64{weights}, terms)
		rest.spreadTerms = slices.Concat([][]float64{weights}, terms)
		floats.Scale(math.Sqrt(float64(len(own))), own)
		rest.contrasts = []contrast{{weights: own}}
	}
	return rest, true
}
