package findings

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/model/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// maxPoints is the most samples that a group keeps for its plot.
	maxPoints = 400
	// A profile has at most maxSteps steps, each of at least samplesPerStep samples.
	maxSteps, samplesPerStep = 8, 25
)

// Describe measures some findings of one subset, in the data that Screen was given, With their context genes.
func Describe(ctx context.Context, data Data, found []*Finding, threads int) error {
	var names []string
	for _, f := range found {
		names = append(append(names, f.A, f.B), f.tested().Given...)
	}
	describerOf, err := data.describers(ctx, lists.Distinct(names), threads)
	if err != nil {
		return err
	}
	return parallel.For(ctx, len(found), threads, func(_, i int) error {
		f := found[i]
		d := describerOf(f)
		describe := d.alongContext
		if f.Shape == Levels {
			describe = d.acrossLevels
		}
		if !describe(f) {
			return fault.Inputf("the stored test of %s and %s against %s does not fit the data: run again with --recompute", f.A, f.B, f.Context)
		}
		return nil
	})
}

// tested returns the finding's test, given all the genes that its regression has.
func (f Finding) tested() Test {
	if f.IsColumn {
		return f.Test
	}
	return f.givenContext()
}

type describer struct {
	data      Data
	genes     genes
	groupings map[string]*grouping
}

// describers returns what gives a finding its describer. Complete data need only one.
func (d Data) describers(ctx context.Context, names []string, threads int) (func(*Finding) describer, error) {
	if gapped, err := d.withGaps(names); gapped != nil {
		return func(f *Finding) describer {
			part, ranked := gapped.forLink(f.tested())
			return newDescriber(part, ranked, func(column string) bool { return column == f.Context })
		}, err
	}
	all, err := d.genes(ctx, names, threads)
	if err != nil {
		return nil, err
	}
	shared := newDescriber(d, all, func(string) bool { return true })
	return func(*Finding) describer { return shared }, nil
}

func newDescriber(data Data, all genes, isNeeded func(column string) bool) describer {
	d := describer{data: data, genes: all, groupings: map[string]*grouping{}}
	for _, column := range data.Contexts {
		if column.Numbers == nil && isNeeded(column.Name) {
			d.groupings[column.Name] = newGrouping(all, column)
		}
	}
	return d
}

// side is one of the two groups that a finding compares.
type side struct {
	region Region
	residuals
	// raw holds the link's two genes and then its neighbours, in the data's own units.
	raw [][]float64
	// slack is how many standard errors its correlation could move toward the
	// other side's, with the finding still reported as it is.
	slack float64
}

// compare sets a finding's groups and its verdict.
func (f *Finding) compare(x, y side) {
	if math.Abs(x.correlation()) > math.Abs(y.correlation()) {
		x, y = y, x
	}
	f.Weak, f.Strong = newGroup(x.region, x.residuals, !f.withoutPoints), newGroup(y.region, y.residuals, !f.withoutPoints)
	f.Weak.widenToward(f.Strong.R, x.estimate(), x.slack, f.leastZ)
	f.Strong.widenToward(f.Weak.R, y.estimate(), y.slack, f.leastZ)
	f.Verdict = judge(f.Weak, f.Strong, x.raw, y.raw)
}

// newGroup returns a group with its usual interval.
func newGroup(region Region, r residuals, withPoints bool) Group {
	g := Group{Region: region, Samples: len(r.u), R: r.correlation()}
	g.Low, g.High = r.estimate().interval()
	if !withPoints {
		return g
	}
	points, scale := min(g.Samples, maxPoints), math.Sqrt(float64(g.Samples))
	for i := range points {
		sample := i * g.Samples / points
		g.U, g.V = append(g.U, scale*r.u[sample]), append(g.V, scale*r.v[sample])
	}
	return g
}

// raw returns the values of the link's genes and neighbours.
func (l link) raw() [][]float64 {
	raw := [][]float64{l.a.values, l.b.values}
	for _, v := range l.given {
		raw = append(raw, v.values)
	}
	return raw
}

// alongContext describes a finding whose context is a gene or a quantity.
func (d describer) alongContext(f *Finding) bool {
	g := along{link: d.genes.link(f.tested()), neighbour: slices.Index(f.tested().Given, f.Context)}
	samples := lists.Sequence(g.samples())
	if f.IsColumn {
		c := slices.IndexFunc(d.data.Contexts, func(c expression.Covariate) bool { return c.Name == f.Context })
		if c < 0 || d.data.Contexts[c].Numbers == nil {
			return false
		}
		column := d.data.Contexts[c]
		known := mark(len(samples), column.Has)
		g, samples = along{g.link.where(known), -1, newVariable(lists.Keep(column.Numbers, known))}, lists.Keep(samples, known)
	}
	measured := g.measured(g.neighbour)
	g, samples, f.ZerosLeftOut = g.where(measured), lists.Keep(samples, measured), len(samples)-count(measured)

	c, ok := g.split(f.Shape)
	if !ok {
		return false
	}
	f.shares = [2]float64{float64(c.first) / float64(len(samples)), float64(c.second) / float64(len(samples))}
	context, weights, terms := g.context(), g.context().weights(f.Shape), g.groupTerms()
	var sides [2]side
	for i, region := range context.regions(f.Shape, c) {
		inside := mark(len(samples), func(s int) bool { return region.Holds(context.values[s]) })
		// The share of the test's statistic that this group's correlation drives.
		part := math.Abs(floats.Dot(weights, indicator(inside))) / math.Sqrt(float64(count(inside))*floats.Dot(weights, weights))
		sides[i] = side{region: region, raw: keepEach(g.raw(), inside), slack: (f.Z - f.leastZ) / part}
		if sides[i].residuals, ok = g.within(inside, terms); !ok {
			return false
		}
	}
	f.compare(sides[0], sides[1])
	f.Profile, f.ExplainedBy = g.profile(terms), d.explainers(f, g, samples)
	return true
}

// groupTerms returns what is taken out of the genes within a range of the context.
func (g along) groupTerms() (terms [][]float64) {
	for _, v := range g.given {
		terms = append(terms, v.terms(0)...)
	}
	return append(terms, g.context().contextTerms()...)
}

// within returns the link's residuals in some samples, regressed on those samples
// alone. A group that is too small for the last terms, the bends, does without them.
func (g along) within(inside []bool, terms [][]float64) (residuals, bool) {
	terms = terms[:min(len(terms), max(len(g.given), count(inside)/2-1))]
	columns := keepEach(append([][]float64{g.a.scores, g.b.scores}, terms...), inside)
	return residualsOn(regress.On(columns[2:]...), columns[0], columns[1])
}

func keepEach(columns [][]float64, keep []bool) [][]float64 {
	places := lists.Marked(keep)
	return lists.Map(columns, func(column []float64) []float64 { return lists.Pick(column, places) })
}

// profile measures the link in ranges of the context that hold equally many samples, as far as ties allow.
func (g along) profile(terms [][]float64) (steps []Step) {
	context, n := g.context(), g.samples()
	ranges, from := min(maxSteps, n/(samplesPerStep+len(g.given))), 0
	for i := 1; i <= ranges; i++ {
		to := n
		if i < ranges {
			to = context.nearestCut(i * n / ranges)
		}
		if to-from < MinGroup+len(g.given) {
			continue
		}
		inside := make([]bool, n)
		for _, s := range context.order[from:to] {
			inside[s] = true
		}
		if r, ok := g.within(inside, terms); ok {
			low, high := r.estimate().interval()
			steps = append(steps, Step{context.values[context.order[(from+to)/2]], r.correlation(), low, high})
		}
		from = to
	}
	return steps
}

// acrossLevels describes a finding whose context is a column of labels. It reports the
// two levels that lie most surely above and below the others.
func (d describer) acrossLevels(f *Finding) bool {
	g := d.groupings[f.Context]
	if g == nil {
		return false
	}
	levels := g.measure(f.Test, g.hasZeros(f.Test))
	if len(levels) < 2 {
		return false
	}
	deviation := deviations(levels)
	order, size := lists.Descending(deviation), floats.Norm(deviation, 2)
	last := len(order) - 1
	sideOf := func(i, runnerUp int) side {
		l := levels[order[i]]
		s := side{Region{Level: l.name}, l.residuals, l.link.raw(), (f.Z - f.leastZ) * size / math.Abs(deviation[order[i]])}
		if len(levels) > 2 {
			s.slack = min(s.slack, math.Abs(deviation[order[i]]-deviation[order[runnerUp]]))
		}
		return s
	}
	f.compare(sideOf(0, 1), sideOf(last, last-1))
	for _, l := range levels {
		if l.name != f.Weak.Region.Level && l.name != f.Strong.Region.Level {
			f.Others = append(f.Others, newGroup(Region{Level: l.name}, l.residuals, !f.withoutPoints))
		}
		f.ZerosLeftOut += len(g.genes[slices.Index(g.levels, l.name)][f.A].values) - l.link.samples()
	}
	f.ExplainedBy = d.levelExplainers(f, g.labels)
	return true
}
