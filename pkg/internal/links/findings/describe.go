package findings

import (
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// A profile has at most maxSteps steps, each of at least samplesPerStep samples.
const maxSteps, samplesPerStep = 8, 25

// Describe measures some findings of one subset, in the data that Screen was given, With their context genes.
// One whose groups have no correlation, which the screen of an earlier release could pass, is only marked for DropUnmeasurable.
func Describe(ctx context.Context, data Data, found []*Finding, threads int) error {
	names := genesOf(found)
	gapped, err := data.withGaps(names)
	var ranked genes
	if gapped == nil {
		ranked, err = data.genes(ctx, names, threads)
	}
	if err != nil {
		return err
	}
	// The columns of labels take turns, so that the genes are held by level for only one at a time.
	byColumn := map[string][]*Finding{}
	for _, f := range found {
		column := ""
		if f.Shape == Levels {
			column = f.Context
		}
		byColumn[column] = append(byColumn[column], f)
	}
	for column, found := range byColumn {
		var shared describer
		if gapped == nil {
			shared = newDescriber(data, ranked.only(genesOf(found)), column)
		}
		err := parallel.For(ctx, len(found), threads, func(_, i int) error {
			f, d := found[i], shared
			if gapped != nil {
				part, own := gapped.forLink(tested(f))
				d = newDescriber(part, own, column)
			}
			f.isUnmeasurable = !d.describe(f)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// genesOf returns those of some findings' regressions, sorted.
func genesOf(found []*Finding) []string {
	names := map[string]bool{}
	for _, f := range found {
		names[f.A], names[f.B] = true, true
		for _, name := range tested(f).Given {
			names[name] = true
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// tested returns the finding's test, given all the genes that its regression has.
func tested(f *Finding) Test {
	if f.IsColumn {
		return f.Test
	}
	return f.givenContext()
}

type describer struct {
	data  Data
	genes genes
	// grouping is that of the findings' column of labels, if they have one.
	grouping *grouping
}

func newDescriber(data Data, all genes, labels string) describer {
	d := describer{data: data, genes: all}
	for _, column := range data.Contexts {
		if column.Numbers == nil && column.Name == labels {
			d.grouping = newGrouping(all, column)
		}
	}
	return d
}

// describe reports whether the finding could be measured.
func (d describer) describe(f *Finding) bool {
	if f.Shape == Levels {
		return d.acrossLevels(f)
	}
	return d.alongContext(f)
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
func compare(f *Finding, x, y side) {
	if math.Abs(x.correlation()) > math.Abs(y.correlation()) {
		x, y = y, x
	}
	f.Weak, f.Strong = newGroup(x.region, x.residuals, !f.withoutPoints), newGroup(y.region, y.residuals, !f.withoutPoints)
	widenToward(&f.Weak, f.Strong.R, x.estimate(), x.slack, f.LeastZ)
	widenToward(&f.Strong, f.Weak.R, y.estimate(), y.slack, f.LeastZ)
	f.Verdict = judge(f.Weak, f.Strong, x.raw, y.raw)
}

// rawValues returns those of a link's genes and neighbours.
func rawValues(l link) [][]float64 {
	raw := [][]float64{l.a.values, l.b.values}
	for _, v := range l.given {
		raw = append(raw, v.values)
	}
	return raw
}

// alongContext describes a finding whose context is a gene or a quantity.
func (d describer) alongContext(f *Finding) bool {
	g := along{link: d.genes.link(tested(f)), neighbour: slices.Index(tested(f).Given, f.Context)}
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

	sides, c, ok := sidesOf(g, f.Shape)
	if !ok {
		return false
	}
	f.shares = [2]float64{float64(c.first) / float64(len(samples)), float64(c.second) / float64(len(samples))}
	weights := g.context().weights(f.Shape)
	for i, s := range sides {
		inside := lists.Map(g.context().values, s.region.Holds)
		// The share of the test's statistic that this group's correlation drives.
		part := math.Abs(floats.Dot(weights, indicator(inside))) / math.Sqrt(float64(count(inside))*floats.Dot(weights, weights))
		sides[i].raw, sides[i].slack = keepEach(rawValues(g.link), inside), (f.Z-f.LeastZ)/part
	}
	compare(f, sides[0], sides[1])
	if f.ExplainedBy = d.explainers(f, g, samples); !f.withoutPoints {
		f.Profile = profile(g, g.groupTerms())
	}
	return true
}

// sidesOf returns the regions and the residuals of the two groups that a shape compares, and whether both have a correlation.
func sidesOf(g along, shape Shape) (sides [2]side, c cuts, ok bool) {
	if c, ok = g.split(shape); !ok {
		return sides, c, false
	}
	terms := g.groupTerms()
	for i, region := range g.context().regions(shape, c) {
		sides[i].region = region
		if sides[i].residuals, ok = g.within(lists.Map(g.context().values, region.Holds), terms); !ok {
			break
		}
	}
	return sides, c, ok
}

// profile measures the link in ranges of the context that hold equally many samples, as far as ties allow.
func profile(g along, terms [][]float64) (steps []Step) {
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
	g := d.grouping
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
		s := side{Region{Level: l.name}, l.residuals, rawValues(l.link), (f.Z - f.LeastZ) * size / math.Abs(deviation[order[i]])}
		if len(levels) > 2 {
			s.slack = min(s.slack, math.Abs(deviation[order[i]]-deviation[order[runnerUp]]))
		}
		return s
	}
	compare(f, sideOf(0, 1), sideOf(last, last-1))
	for _, l := range levels {
		switch {
		case l.name == f.Weak.Region.Level || l.name == f.Strong.Region.Level:
		case f.withoutPoints:
			f.OthersOmitted++
		default:
			f.Others = append(f.Others, newGroup(Region{Level: l.name}, l.residuals, true))
		}
		f.ZerosLeftOut += len(g.genes[slices.Index(g.levels, l.name)][f.A].values) - l.link.samples()
	}
	f.ExplainedBy = d.levelExplainers(f, g.labels)
	return true
}
