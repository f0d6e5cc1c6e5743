package statistic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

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

// Grouping holds some genes within each level of a column. Each level is regressed and scaled
// on its own, so levels that differ only in a gene's mean or variance look alike.
type Grouping struct {
	Labels  []string // by sample
	Levels  []string
	ByLevel []Genes // by level
	// heavy names the genes with heavy tails, and unit holds each gene's residual given nothing.
	heavy map[string]bool
	unit  []map[string][]float64
}

// NewGrouping parts some genes by the levels that have enough samples.
func NewGrouping(all Genes, column expression.Covariate) *Grouping {
	g := &Grouping{Labels: column.Labels, heavy: map[string]bool{}}
	g.Levels, _ = CommonLevels(column, nil) // prepare has warned of the rare ones
	for _, level := range g.Levels {
		keep, part := lists.Marks(len(column.Labels), func(s int) bool { return column.Labels[s] == level }), Genes{}
		for name, v := range all {
			part[name] = v.where(keep)
		}
		g.ByLevel, g.unit = append(g.ByLevel, part), append(g.unit, map[string][]float64{})
	}
	for name := range all {
		g.heavy[name] = slices.ContainsFunc(g.ByLevel, func(part Genes) bool { return hasHeavyTails(part[name]) })
		for i, part := range g.ByLevel {
			// It is nil for a gene that is constant in the level, which then has no correlation to compare.
			g.unit[i][name], _ = regress.Basis(nil).Residual(g.read(name, part[name]))
		}
	}
	return g
}

// hasHeavyTails is also true of a gene with zeros, which lie far out on a log scale.
func hasHeavyTails(v Variable) bool {
	return v.Zeros != nil || !(stat.ExKurtosis(v.Values, nil)+3 <= heavyKurtosis)
}

// read returns the form of a gene that is correlated.
func (g *Grouping) read(name string, v Variable) []float64 {
	if g.heavy[name] {
		return v.Scores
	}
	return v.Values
}

// Level is a link within one level.
type Level struct {
	Name string
	Link Link
	Residuals
	// excess stands in for that of the residuals in the test.
	excess float64
	// tolerance is how far its zeros may have moved the estimate.
	tolerance float64
}

// Variance is that which the test allows the level's estimate.
func (l Level) Variance() float64 { return max(1, l.excess)/l.freedom() + l.tolerance*l.tolerance }

// Measure returns the link in each level that has enough samples. Its normal scores
// serve if any of its genes has heavy tails, or if it is given neighbours.
func (g *Grouping) Measure(t findings.Test, dropZeros bool) (levels []Level) {
	for i, name := range g.Levels {
		l := g.ByLevel[i].Link(t)
		tolerance := l.Tolerance()
		if dropZeros {
			l = l.Where(l.Measured(-1))
		}
		if l.Units() < l.LeastUnits() {
			continue
		}
		r := Residuals{u: g.unit[i][t.A], v: g.unit[i][t.B], subjects: l.A.Subjects}
		ok := r.u != nil && r.v != nil
		switch {
		case len(l.Given) > 0:
			r, ok = l.residualsOn(l.OnNeighbours())
		case dropZeros:
			r, ok = residualsOn(regress.On(), g.read(t.A, l.A), g.read(t.B, l.B), l.A.Subjects)
		}
		if ok {
			levels = append(levels, Level{Name: name, Link: l, Residuals: r, tolerance: tolerance})
		}
	}
	limitPerfect(levels)
	for i, l := range levels {
		levels[i].excess = l.Residuals.excess()
	}
	shareTails(levels)
	return levels
}

// limitPerfect deals with a level in which two genes have the very same ranks, as close ones often do in a dozen samples. That shows only
// that the correlation is too high for so few ranks to measure. It is put where one swap of neighbours would, or at the highest of the other levels.
func limitPerfect(levels []Level) {
	isPerfect := lists.Map(levels, func(l Level) bool { return math.Abs(l.Correlation()) >= maxCorrelation })
	if !slices.Contains(isPerfect, true) || !slices.Contains(isPerfect, false) {
		return
	}
	highest := 0.0
	for i, l := range levels {
		if !isPerfect[i] {
			highest = max(highest, math.Abs(l.Correlation()))
		}
	}
	for _, i := range lists.Marked(isPerfect) {
		// The middle two of n normal scores lie about sqrt(2 pi)/n apart.
		levels[i].limit = min(maxCorrelation, max(highest, 1-2*math.Pi/math.Pow(float64(len(levels[i].u)), 3)))
	}
}

// shareTails draws each level's excess toward that of all levels together, as a small level seldom shows how heavy its tails are.
func shareTails(levels []Level) {
	var sum, samples float64
	for _, l := range levels {
		sum, samples = sum+l.excess*float64(l.units()), samples+float64(l.units())
	}
	for i, l := range levels {
		n := float64(l.units())
		levels[i].excess = (n*l.excess + borrowedSamples*sum/samples) / (n + borrowedSamples)
	}
}

// HasZeros reports whether a gene of the test has zeros in any level.
func (g *Grouping) HasZeros(t findings.Test) bool {
	return slices.ContainsFunc(g.ByLevel, func(part Genes) bool { return part.Link(t).HasZeros() })
}

// Test fills in the outcome of t, and names the levels that it could measure.
func (g *Grouping) Test(t findings.Test) (_ findings.Test, measured []string) {
	levels := g.Measure(t, false)
	t.Shape, t.P, t.Untested = findings.Levels, heterogeneity(levels), len(levels) < 2
	if t.P <= findings.Threshold && g.HasZeros(t) {
		t.P = max(t.P, heterogeneity(g.Measure(t, true)))
	}
	t.Z = pvalue.Deviate(t.P)
	return t, lists.Map(levels, func(l Level) string { return l.Name })
}

// Deviations returns how many standard errors each level lies from the levels' weighted mean.
func Deviations(levels []Level) []float64 {
	var sum, weight float64
	for _, l := range levels {
		sum += math.Atanh(l.Correlation()) / l.Variance()
		weight += 1 / l.Variance()
	}
	d := make([]float64, len(levels))
	for i, l := range levels {
		d[i] = (math.Atanh(l.Correlation()) - sum/weight) / math.Sqrt(l.Variance())
	}
	return d
}

// heterogeneity returns the p-value of Cochran's Q. For two Gaussian levels that is Fisher's z test.
func heterogeneity(levels []Level) float64 {
	if len(levels) < 2 {
		return 1
	}
	if levels[0].subjects != nil {
		return heterogeneityOfSubjects(levels)
	}
	q := 0.0
	for i, d := range Deviations(levels) {
		if l := levels[i]; len(levels) > 2 && len(l.u) < smallLevel {
			d = pvalue.Deviate(max(pvalue.Least, 2*distuv.StudentsT{Sigma: 1, Nu: 2 * l.freedom()}.Survival(math.Abs(d))))
		}
		q += d * d
	}
	return max(pvalue.Least, distuv.ChiSquared{K: float64(len(levels) - 1)}.Survival(q))
}
