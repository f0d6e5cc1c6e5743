package findings

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
)

// This file tests a link across the levels of a column of labels.

// heavyKurtosis is the kurtosis above which a gene's values give way to their normal
// scores. A Gaussian has 3. Below it the values as given have more power, above
// all in clustered data. Above it a few samples would decide a correlation.
const heavyKurtosis = 4

// smallLevel is the number of samples below which a level's deviation is read as Student's t.
// The correlation of so few ranks comes near 1 more often than a normal deviate allows,
// and over several small levels that adds up. Two levels keep the test that Fisher's z has.
const smallLevel = 30

// borrowedSamples is the weight of the other levels' tails in a level's variance, as a number of samples.
const borrowedSamples = 50

// grouping holds some genes within each level of a column. Each level is regressed and scaled
// on its own, so levels that differ only in a gene's mean or variance look alike.
type grouping struct {
	labels []string // by sample
	levels []string
	genes  []genes // by level
	// heavy names the genes with heavy tails, and unit holds each gene's residual given nothing.
	heavy map[string]bool
	unit  []map[string][]float64
}

func newGrouping(all genes, column expression.Covariate) *grouping {
	g := &grouping{labels: column.Labels, heavy: map[string]bool{}}
	g.levels, _ = CommonLevels(column) // prepare has warned of the rare ones
	for _, level := range g.levels {
		keep, part := mark(len(column.Labels), func(s int) bool { return column.Labels[s] == level }), genes{}
		for name, v := range all {
			part[name] = v.where(keep)
		}
		g.genes, g.unit = append(g.genes, part), append(g.unit, map[string][]float64{})
	}
	for name := range all {
		g.heavy[name] = slices.ContainsFunc(g.genes, func(part genes) bool { return hasHeavyTails(part[name]) })
		for i, part := range g.genes {
			// It is nil for a gene that is constant in the level, which then has no correlation to compare.
			g.unit[i][name], _ = regress.Basis(nil).Residual(g.read(name, part[name]))
		}
	}
	return g
}

// hasHeavyTails is also true of a gene with zeros, which lie far out on a log scale.
func hasHeavyTails(v variable) bool {
	return v.zeros != nil || !(stat.ExKurtosis(v.values, nil)+3 <= heavyKurtosis)
}

// read returns the form of a gene that is correlated.
func (g *grouping) read(name string, v variable) []float64 {
	if g.heavy[name] {
		return v.scores
	}
	return v.values
}

// level is a link within one level.
type level struct {
	name string
	link link
	residuals
	// excess stands in for that of the residuals in the test.
	excess float64
	// tolerance is how far its zeros may have moved the estimate.
	tolerance float64
}

// variance is that which the test allows the level's estimate.
func (l level) variance() float64 { return max(1, l.excess)/l.freedom() + l.tolerance*l.tolerance }

// measure returns the link in each level that has enough samples. Its normal scores
// serve if any of its genes has heavy tails, or if it is given neighbours.
func (g *grouping) measure(t Test, dropZeros bool) (levels []level) {
	for i, name := range g.levels {
		l := g.genes[i].link(t)
		tolerance := l.tolerance()
		if dropZeros {
			l = l.where(l.measured(-1))
		}
		if l.samples() < MinGroup+len(l.given) {
			continue
		}
		r := residuals{u: g.unit[i][t.A], v: g.unit[i][t.B]}
		ok := r.u != nil && r.v != nil
		switch {
		case len(l.given) > 0:
			r, ok = residualsOn(l.onNeighbours(), l.a.scores, l.b.scores)
		case dropZeros:
			r, ok = residualsOn(regress.On(), g.read(t.A, l.a), g.read(t.B, l.b))
		}
		if ok {
			levels = append(levels, level{name, l, r, r.excess(), tolerance})
		}
	}
	shareTails(levels)
	return levels
}

// shareTails draws each level's excess toward that of all levels together, as a small level seldom shows how heavy its tails are.
func shareTails(levels []level) {
	var sum, samples float64
	for _, l := range levels {
		sum, samples = sum+l.excess*float64(len(l.u)), samples+float64(len(l.u))
	}
	for i, l := range levels {
		n := float64(len(l.u))
		levels[i].excess = (n*l.excess + borrowedSamples*sum/samples) / (n + borrowedSamples)
	}
}

func (g *grouping) hasZeros(t Test) bool {
	return slices.ContainsFunc(g.genes, func(part genes) bool { return part.link(t).hasZeros() })
}

// test fills in the outcome of t.
func (g *grouping) test(t Test) Test {
	t.Shape, t.P = Levels, heterogeneity(g.measure(t, false))
	if t.P <= Threshold && g.hasZeros(t) {
		t.P = max(t.P, heterogeneity(g.measure(t, true)))
	}
	t.Z = deviate(t.P)
	return t
}

// deviations returns how many standard errors each level lies from the levels' weighted mean.
func deviations(levels []level) []float64 {
	var sum, weight float64
	for _, l := range levels {
		sum += math.Atanh(l.correlation()) / l.variance()
		weight += 1 / l.variance()
	}
	d := make([]float64, len(levels))
	for i, l := range levels {
		d[i] = (math.Atanh(l.correlation()) - sum/weight) / math.Sqrt(l.variance())
	}
	return d
}

// heterogeneity returns the p-value of Cochran's Q. For two Gaussian levels that is Fisher's z test.
func heterogeneity(levels []level) float64 {
	if len(levels) < 2 {
		return 1
	}
	q := 0.0
	for i, d := range deviations(levels) {
		if l := levels[i]; len(levels) > 2 && len(l.u) < smallLevel {
			d = deviate(max(minPValue, 2*distuv.StudentsT{Sigma: 1, Nu: 2 * l.freedom()}.Survival(math.Abs(d))))
		}
		q += d * d
	}
	return max(minPValue, distuv.ChiSquared{K: float64(len(levels) - 1)}.Survival(q))
}
