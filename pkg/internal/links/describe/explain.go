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
	// The loss must be clearLoss standard errors too, which chance gives once in 100. A column that is much like the context leaves
	// few samples to measure the rest in, and so often leaves little of it by chance.
	clearLoss = 2.33
	// A column that accounts for this share of the context is confounded with it, if neither the loss nor the rest is clear.
	confoundingShare = 0.5
	// It is so in any case if what remains of the context is worth fewer samples than this. That is what remains
	// of two equal groups if about 7 samples cross over, which tell no standard error.
	fewestApart = 3 * findings.MinGroup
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

// explain names the columns that explain a finding, and those that are confounded with its context. samples are those of g, among the data's.
func (d describer) explain(f *findings.Finding, g statistic.Ordered, samples []int) {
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
			if !e.isClear {
				return
			}
			switch rest, ok := e.without(columnTerms(column, lists.Keep(samples, known))); {
			case !ok:
			case !d.noConfounding && rest.shared >= confoundingShare && rest.samples < fewestApart:
				f.ConfoundedWith = append(f.ConfoundedWith, column.Name)
			case rest.isLittle() && (d.noConfounding || rest.lossZ >= clearLoss):
				f.ExplainedBy = append(f.ExplainedBy, column.Name)
			case !d.noConfounding && (rest.z < statistic.UsualReach || rest.left < 0) && rest.shared >= confoundingShare:
				f.ConfoundedWith = append(f.ConfoundedWith, column.Name)
			}
		})
	}
}

// explainLevels treats a finding's two levels as a quantity of 0 and 1.
func (d describer) explainLevels(f *findings.Finding, labels []string) {
	if len(d.rivals(f)) == 0 {
		return
	}
	l := d.ranked.Link(f.Test)
	keep := l.Measured(-1)
	for s, label := range labels {
		keep[s] = keep[s] && (label == f.Weak.Region.Level || label == f.Strong.Region.Level)
	}
	isWeak := lists.Marks(len(labels), func(s int) bool { return labels[s] == f.Weak.Region.Level })
	g := l.Where(keep).AlongQuantity(statistic.NewVariable(lists.Keep(lists.Indicator(isWeak), keep)))
	d.explain(f, g, lists.Keep(lists.Sequence(len(labels)), keep))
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
	neighbours         regress.Design
	weights, influence []float64
	size               float64
	// isClear is false if a column's gaps leave too few samples to show the effect at all.
	isClear bool
}

func newEffect(g statistic.Ordered, shape findings.Shape) *effect {
	e := &effect{Ordered: g, neighbours: g.OnNeighbours(), weights: g.Context().Weights(shape)}
	if e.influence = g.Influence(e.neighbours); e.influence != nil {
		e.size = floats.Dot(e.influence, e.weights) / floats.Dot(e.weights, e.weights)
		e.isClear = math.Abs(statistic.Association(e.influence, e.weights, g.A.Subjects, 0)) >= statistic.UsualReach
	}
	return e
}

// remainder is an effect once a column is taken out.
type remainder struct {
	// left is its share of the whole effect, and shared the share of the context's variance that went with the column.
	left, shared float64
	// samples is how many independent ones the rest of the context is worth.
	samples float64
	// ownZ is its z-score in the usual test. z is a more cautious one, and lossZ that of the part that was lost.
	ownZ, z, lossZ float64
}

func (r remainder) isLittle() bool {
	return r.left < littleLeft || r.left < halfLeft && math.Abs(r.ownZ) < statistic.UsualReach
}

// without takes out the terms of a column. It reports false if there are none, or if they leave no link.
func (e *effect) without(terms [][]float64) (r remainder, ok bool) {
	if len(terms) == 0 {
		return r, false
	}
	after := e.Influence(e.neighbours, terms...)
	if after == nil {
		return r, false
	}
	own, remains := regress.On(terms...).Residual(e.weights)
	if !remains {
		return remainder{shared: 1}, true
	}
	length, whole := floats.Dot(own, e.weights), floats.Dot(e.weights, e.weights)
	r.left, r.shared = floats.Dot(after, own)/length/e.size, 1-length*length/whole
	r.samples, r.ownZ = (1-r.shared)*float64(e.Units()), statistic.Association(after, own, e.A.Subjects, 0)
	// Both estimates are sums over the samples, and so is their difference. Unlike the whole effect, it does not owe its size to the finding's selection.
	loss := make([]float64, len(own))
	for s := range loss {
		loss[s] = (e.influence[s]*e.weights[s]/whole - after[s]*own[s]/length) / e.size
	}
	// A few samples that cross over decide both z-scores, and tell their own variance poorly. So it is at least that of all samples.
	restError := math.Sqrt(floats.Dot(after, after)/float64(len(after))) / length / math.Abs(e.size)
	r.z = min(math.Abs(r.ownZ), math.Abs(r.left)/restError)
	r.lossZ = min(statistic.SumDeviate(loss, e.A.Subjects), (1-r.left)/(restError*math.Sqrt(max(0, r.shared))))
	return r, true
}
