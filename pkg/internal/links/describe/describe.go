// Package describe measures the selected findings: their two groups, intervals and verdict, and the columns that explain them.
package describe

import (
	"context"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// A profile has at most maxSteps steps, each of at least samplesPerStep samples.
const maxSteps, samplesPerStep = 8, 25

// Options of Describe.
type Options struct {
	// NoConfounding lets any column explain a finding that leaves little of it, even if the samples cannot tell the two apart.
	NoConfounding bool
	Threads       int
}

// Describe measures some findings of one subset, in the data that Screen was given, With their context genes.
// One whose groups have no correlation, which the screen of an earlier release could pass, is only marked for DropUnmeasurable.
func Describe(ctx context.Context, data statistic.Data, found []*findings.Finding, o Options) error {
	return each(ctx, data, found, o.Threads, func(d describer, f *findings.Finding) {
		d.noConfounding = o.NoConfounding
		f.IsUnmeasurable = !d.describe(f)
	})
}

// each visits some findings, several at once, with a describer that has the samples of each.
func each(ctx context.Context, data statistic.Data, found []*findings.Finding, threads int, visit func(describer, *findings.Finding)) error {
	names := genesOf(found)
	gapped, err := data.WithGaps(names)
	var ranked statistic.Genes
	if gapped == nil {
		ranked, err = data.Rank(ctx, names, threads)
	}
	if err != nil {
		return err
	}
	// The columns of labels take turns, so that the genes are held by level for only one at a time.
	byColumn := map[string][]*findings.Finding{}
	for _, f := range found {
		column := ""
		if f.Shape == findings.Levels {
			column = f.Context
		}
		byColumn[column] = append(byColumn[column], f)
	}
	for column, found := range byColumn {
		var shared describer
		if gapped == nil {
			shared = newDescriber(data, ranked.Only(genesOf(found)), column)
		}
		err := parallel.For(ctx, len(found), threads, func(_, i int) error {
			f, d := found[i], shared
			if gapped != nil {
				part, own := gapped.ForLink(tested(f))
				d = newDescriber(part, own, column)
			}
			visit(d, f)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// genesOf returns those of some findings' regressions, sorted.
func genesOf(found []*findings.Finding) []string {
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
func tested(f *findings.Finding) findings.Test {
	if f.Kind != findings.Gene {
		return f.Test
	}
	return f.GivenContext()
}

type describer struct {
	data   statistic.Data
	ranked statistic.Genes
	// grouping is that of the findings' column of labels, if they have one.
	grouping      *statistic.Grouping
	noConfounding bool
}

func newDescriber(data statistic.Data, all statistic.Genes, labels string) describer {
	d := describer{data: data, ranked: all}
	for _, column := range data.Contexts {
		if column.Numbers == nil && column.Name == labels {
			d.grouping = statistic.NewGrouping(all, column)
		}
	}
	return d
}

// describe reports whether the finding could be measured.
func (d describer) describe(f *findings.Finding) bool {
	if f.Shape == findings.Levels {
		return d.acrossLevels(f)
	}
	return d.alongContext(f)
}

// side is one of the two groups that a finding compares.
type side struct {
	region findings.Region
	statistic.Residuals
	// raw holds the link's two genes and then its neighbours, in the data's own units.
	raw [][]float64
	// slack is how many standard errors its correlation could move toward the
	// other side's, with the finding still reported as it is.
	slack float64
}

// compare sets a finding's groups and its verdict.
func compare(f *findings.Finding, x, y side) {
	if math.Abs(x.Correlation()) > math.Abs(y.Correlation()) {
		x, y = y, x
	}
	f.Weak, f.Strong = statistic.NewGroup(x.region, x.Residuals, !f.WithoutPoints), statistic.NewGroup(y.region, y.Residuals, !f.WithoutPoints)
	widenToward(&f.Weak, f.Strong.R, x.Estimate(), x.slack, f.LeastZ)
	widenToward(&f.Strong, f.Weak.R, y.Estimate(), y.slack, f.LeastZ)
	f.Verdict = judge(f.Weak, f.Strong, x.raw, y.raw)
}

// rawValues returns those of a link's genes and neighbours.
func rawValues(l statistic.Link) [][]float64 {
	raw := [][]float64{l.A.Values, l.B.Values}
	for _, v := range l.Given {
		raw = append(raw, v.Values)
	}
	return raw
}

// ordered returns the link of a finding whose context is a gene or a quantity, in the samples that measure it. It sets ZerosLeftOut.
func (d describer) ordered(f *findings.Finding) (g statistic.Ordered, samples []int, ok bool) {
	g = d.ranked.Link(tested(f)).AlongNeighbour(slices.Index(tested(f).Given, f.Context))
	samples = lists.Sequence(g.Samples())
	if f.Kind != findings.Gene {
		column, _ := d.data.Column(f.Kind, f.Context)
		if column.Numbers == nil {
			return g, nil, false
		}
		known := lists.Marks(len(samples), column.Has)
		g, samples = g.Link.Where(known).AlongQuantity(statistic.NewVariable(lists.Keep(column.Numbers, known))), lists.Keep(samples, known)
	}
	measured := g.Measured(g.Neighbour)
	f.ZerosLeftOut = len(samples) - lists.Count(measured)
	return g.Where(measured), lists.Keep(samples, measured), true
}

// alongContext describes such a finding.
func (d describer) alongContext(f *findings.Finding) bool {
	g, samples, ok := d.ordered(f)
	if !ok {
		return false
	}
	sides, c, ok := sidesOf(g, f.Shape)
	if !ok {
		return false
	}
	f.Shares = [2]float64{float64(c.First) / float64(len(samples)), float64(c.Second) / float64(len(samples))}
	weights := g.Context().Weights(f.Shape)
	for i, s := range sides {
		inside := lists.Map(g.Context().Values, s.region.Holds)
		// The share of the test's statistic that this group's correlation drives.
		part := math.Abs(floats.Dot(weights, lists.Indicator(inside))) / math.Sqrt(float64(lists.Count(inside))*floats.Dot(weights, weights))
		sides[i].raw, sides[i].slack = statistic.KeepEach(rawValues(g.Link), inside), (f.Z-f.LeastZ)/part
	}
	compare(f, sides[0], sides[1])
	if d.explain(f, g, samples); !f.WithoutPoints {
		f.Profile = profile(g, g.GroupTerms())
	}
	return true
}

// sidesOf returns the regions and the residuals of the two groups that a shape compares, and whether both have a correlation.
func sidesOf(g statistic.Ordered, shape findings.Shape) (sides [2]side, c statistic.Cuts, ok bool) {
	if c, ok = g.Split(shape); !ok {
		return sides, c, false
	}
	terms := g.GroupTerms()
	for i, region := range g.Context().Regions(shape, c) {
		sides[i].region = region
		if sides[i].Residuals, ok = g.Within(lists.Map(g.Context().Values, region.Holds), terms); !ok {
			break
		}
	}
	return sides, c, ok
}

// profile measures the link in ranges of the context that hold equally many samples, as far as ties allow.
func profile(g statistic.Ordered, terms [][]float64) (steps []findings.Step) {
	context, n := g.Context(), g.Samples()
	ranges, from := min(maxSteps, n/(samplesPerStep+len(g.Given))), 0
	for i := 1; i <= ranges; i++ {
		to := n
		if i < ranges {
			to = context.NearestCut(i * n / ranges)
		}
		if g.A.Subjects.Pick(context.Order[from:max(from, to)]).Count(to-from) < g.LeastUnits() {
			continue
		}
		inside := make([]bool, n)
		for _, s := range context.Order[from:to] {
			inside[s] = true
		}
		if r, ok := g.Within(inside, terms); ok {
			low, high := r.Estimate().Interval()
			steps = append(steps, findings.Step{At: context.Values[context.Order[(from+to)/2]], R: r.Correlation(), Low: low, High: high})
		}
		from = to
	}
	return steps
}

// acrossLevels describes a finding whose context is a column of labels. It reports the
// two levels that lie most surely above and below the others.
func (d describer) acrossLevels(f *findings.Finding) bool {
	g := d.grouping
	if g == nil {
		return false
	}
	levels := g.Measure(f.Test, g.HasZeros(f.Test))
	if len(levels) < 2 {
		return false
	}
	deviation := statistic.Deviations(levels)
	order, size := lists.Descending(deviation), floats.Norm(deviation, 2)
	last := len(order) - 1
	sideOf := func(i, runnerUp int) side {
		l := levels[order[i]]
		s := side{findings.Region{Level: l.Name}, l.Residuals, rawValues(l.Link), (f.Z - f.LeastZ) * size / math.Abs(deviation[order[i]])}
		if d.data.Subjects != nil { // a paired test gains more z from each standard error of a level
			s.slack *= min(1, size/f.Z)
		}
		if len(levels) > 2 {
			s.slack = min(s.slack, math.Abs(deviation[order[i]]-deviation[order[runnerUp]]))
		}
		return s
	}
	compare(f, sideOf(0, 1), sideOf(last, last-1))
	for _, l := range levels {
		switch {
		case l.Name == f.Weak.Region.Level || l.Name == f.Strong.Region.Level:
		case f.WithoutPoints:
			f.OthersOmitted++
		default:
			f.Others = append(f.Others, statistic.NewGroup(findings.Region{Level: l.Name}, l.Residuals, true))
		}
		f.ZerosLeftOut += len(g.ByLevel[slices.Index(g.Levels, l.Name)][f.A].Values) - l.Link.Samples()
	}
	d.explainLevels(f, g.Labels)
	return true
}
