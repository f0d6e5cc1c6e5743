package describe

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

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
	// A programme is tried if it accounts for this share of the context.
	leastProgrammeShare = 0.1
)

// likelyProgrammes returns those that account for enough of a context's weights, in some samples, to explain its finding.
func (d describer) likelyProgrammes(f *findings.Finding, weights []float64, samples []int) []expression.Covariate {
	if f.Kind == findings.Programme { // they are uncorrelated
		return nil
	}
	return slices.DeleteFunc(slices.Clone(d.data.Programmes), func(p expression.Covariate) bool {
		return !(math.Pow(stat.Correlation(weights, lists.Pick(p.Numbers, samples), nil), 2) >= leastProgrammeShare)
	})
}

// explain names the columns and programmes that explain a finding, and the columns that are confounded with its context. A programme
// is no second cause beside a context that it follows, so it confounds nothing.
// samples are those of g, among the data's.
func (d describer) explain(f *findings.Finding, g statistic.Ordered, samples []int) {
	scratch := regress.NewScratch()
	defer scratch.Close()
	g.Link = g.In(scratch)
	var inAll *effect // serves every column without gaps
	columns := d.data.Rivals(f.Kind, f.Context)
	for i, column := range slices.Concat(columns, d.likelyProgrammes(f, g.Context().Weights(f.Shape), samples)) {
		confounded := func() {
			if i < len(columns) {
				f.ConfoundedWith = append(f.ConfoundedWith, column.Name)
			}
		}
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
			switch rest, ok := e.without(statistic.ColumnTerms(column, lists.Keep(samples, known))); {
			case !ok:
			case !d.noConfounding && rest.shared >= findings.ConfoundingShare && rest.samples < findings.FewestApart:
				confounded()
			case rest.isLittle() && (d.noConfounding || rest.lossZ >= clearLoss):
				f.ExplainedBy = append(f.ExplainedBy, column.Name)
			case !d.noConfounding && (rest.z < statistic.UsualReach || rest.left < 0) && rest.shared >= findings.ConfoundingShare:
				confounded()
			}
		})
	}
}

// explainLevels treats a finding's two levels as a quantity of 0 and 1.
func (d describer) explainLevels(f *findings.Finding, labels []string) {
	isWeak := lists.Map(labels, func(label string) bool { return label == f.Weak.Region.Level })
	if len(d.data.Rivals(f.Kind, f.Context)) == 0 {
		compared := lists.Marked(lists.Marks(len(labels), func(s int) bool { return isWeak[s] || labels[s] == f.Strong.Region.Level }))
		if len(d.likelyProgrammes(f, lists.Indicator(lists.Pick(isWeak, compared)), compared)) == 0 {
			return
		}
	}
	l := d.ranked.Link(f.Test)
	keep := l.Measured(-1)
	for s, label := range labels {
		keep[s] = keep[s] && (label == f.Weak.Region.Level || label == f.Strong.Region.Level)
	}
	g := l.Where(keep).AlongQuantity(statistic.NewVariable(lists.Keep(lists.Indicator(isWeak), keep)))
	d.explain(f, g, lists.Keep(lists.Sequence(len(labels)), keep))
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
