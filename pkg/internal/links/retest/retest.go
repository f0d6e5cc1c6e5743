package retest

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Outcome is a hypothesis as some samples show it.
type Outcome struct {
	// Weak and Strong are the groups that the hypothesis names so, whichever has the weaker link here.
	Weak, Strong findings.Group
	// Stratum is where Weak lies, in place of the groups' regions, if the shape is Boxes.
	Stratum []sggm.Box
	// Z is a standard normal deviate, or less, if the link does not vary. It is positive only if the groups differ as the hypothesis says.
	Z float64
	// ZerosLeftOut is as in Finding.
	ZerosLeftOut int
	// Moved is the largest share of the samples by which ties moved a threshold.
	Moved float64
	// Untestable says why the samples cannot test the hypothesis. The other fields are then empty.
	Untestable string
}

// P returns the one-sided p-value.
func (o Outcome) P() float64 { return max(pvalue.Least, math.Erfc(o.Z/math.Sqrt2)/2) }

// OutcomeOf returns a finding's own groups, with the intervals that allow for its selection.
func OutcomeOf(f findings.Finding) Outcome {
	return Outcome{Weak: f.Weak, Strong: f.Strong, Z: f.Z, ZerosLeftOut: f.ZerosLeftOut}
}

// Test runs the test that found the link, on one side only, and measures its two groups.
// The data must have the hypothesis's genes and its column. The groups keep their samples only withPoints.
func (h Hypothesis) Test(data statistic.Data, withPoints bool) Outcome {
	h.Given = h.givenContext()
	all := statistic.Genes{}
	for _, name := range h.Genes() {
		v := slices.Index(data.Genes.Names, name)
		if v < 0 {
			return Outcome{Untestable: "the data lack " + name}
		}
		all[name] = statistic.NewGene(data.Genes.Columns[v], data.Zeros[name], data.Subjects)
	}
	column, has := data.Column(h.Kind, h.Context)
	if h.Kind != findings.Gene && (!has || (column.Numbers == nil) != (h.Shape == findings.Levels)) {
		return Outcome{Untestable: fmt.Sprintf("the data lack the %s %s", h.Kind, h.Context)}
	}
	var o Outcome
	switch t := (findings.Test{A: h.A, B: h.B, Given: h.Given}); {
	case h.Shape == findings.Levels:
		o = h.acrossLevels(statistic.NewGrouping(all, column), t, data.Subjects, withPoints)
	case h.Kind != findings.Gene:
		known, quantity := all.WithQuantity(column)
		o = h.orderedContextTest(known.Link(t).AlongQuantity(quantity), withPoints)
	default:
		o = h.orderedContextTest(all.Link(t).AlongNeighbour(h.contextNeighbour(all)), withPoints)
	}
	// The test of a gene or a quantity uses all samples, and so can disagree with the two groups.
	if h.Effect(o) <= 0 {
		o.Z = min(o.Z, 0)
	}
	return o
}

// contextNeighbour returns the context's index in Given. Of a stratum's genes it is the one with the most zeros, which then keeps them.
func (h Hypothesis) contextNeighbour(all statistic.Genes) int {
	best := -1
	for _, name := range h.ContextGenes() {
		if best < 0 || lists.Count(all[name].Zeros) > lists.Count(all[h.Given[best]].Zeros) {
			best = slices.Index(h.Given, name)
		}
	}
	return best
}

// whyTooFew returns "" if two groups of samples are large enough.
func (h Hypothesis) whyTooFew(inside [2][]bool, of *subjects.Index) string {
	weak, strong, least, units := of.CountIn(inside[0]), of.CountIn(inside[1]), findings.MinGroup+len(h.Given), "usable samples"
	if min(weak, strong) >= least {
		return ""
	}
	if of != nil {
		units = "subjects"
	}
	return fmt.Sprintf("its groups have %d and %d %s, and each needs %d", weak, strong, units, least)
}

const noLinkLeft = "one of its genes is constant in a group, or follows wholly from its neighbours"

// acrossLevels compares the two levels alone.
func (h Hypothesis) acrossLevels(g *statistic.Grouping, t findings.Test, of *subjects.Index, withPoints bool) (o Outcome) {
	var inside [2][]bool
	for i, level := range []string{h.WeakLevel, h.StrongLevel} {
		inside[i] = lists.Map(g.Labels, func(label string) bool { return label == level })
	}
	if why := h.whyTooFew(inside, of); why != "" {
		return Outcome{Untestable: why}
	}
	o.Z = math.Inf(1)
	for _, dropZeros := range lists.Distinct([]bool{false, g.HasZeros(t)}) {
		levels := g.Measure(t, dropZeros)
		w := slices.IndexFunc(levels, func(l statistic.Level) bool { return l.Name == h.WeakLevel })
		s := slices.IndexFunc(levels, func(l statistic.Level) bool { return l.Name == h.StrongLevel })
		switch {
		case min(w, s) >= 0:
		case dropZeros:
			return Outcome{Untestable: "too few samples of a level remain without those in which one of its genes is zero"}
		default:
			return Outcome{Untestable: noLinkLeft}
		}
		weak, strong := levels[w], levels[s]
		o.Z = min(o.Z, h.sign*statistic.Difference(strong, weak))
		o.Weak, o.Strong = statistic.NewGroup(findings.Region{Level: weak.Name}, weak.Residuals, withPoints), statistic.NewGroup(findings.Region{Level: strong.Name}, strong.Residuals, withPoints)
	}
	o.ZerosLeftOut = lists.Count(inside[0]) + lists.Count(inside[1]) - o.Weak.Samples - o.Strong.Samples
	return o
}

// orderedContextTest tests a Trend, a Middle or Boxes.
func (h Hypothesis) orderedContextTest(g statistic.Ordered, withPoints bool) (o Outcome) {
	if h.Shape == findings.Boxes && g.Neighbour < 0 {
		return Outcome{Untestable: "its stratum has no bound"}
	}
	measured := g.Where(g.Measured(g.Neighbour))
	o.ZerosLeftOut = g.Samples() - measured.Samples()
	if least := 2 * (findings.MinGroup + len(h.Given)); measured.Samples() < least {
		return Outcome{Untestable: fmt.Sprintf("it needs %d usable samples, and has %d", least, measured.Samples())}
	}
	var inside [2][]bool // the weak group and the strong one
	var regions [2]findings.Region
	if h.Shape == findings.Boxes {
		o.Stratum, o.Moved = h.boxesIn(measured.Link)
		inside[0] = h.holds(o.Stratum, measured.Link)
		inside[1] = lists.Map(inside[0], func(in bool) bool { return !in })
	} else {
		if regions, o.Moved = h.regionsIn(measured.Context()); math.IsNaN(o.Moved) {
			return Outcome{Untestable: h.Context + " is constant"}
		}
		for i, region := range regions {
			inside[i] = lists.Map(measured.Context().Values, region.Holds)
		}
	}
	if why := h.whyTooFew(inside, measured.A.Subjects); why != "" {
		return Outcome{Untestable: why}
	}
	terms := append(measured.GroupTerms(), h.otherContextTerms(measured)...)
	for i, group := range []*findings.Group{&o.Weak, &o.Strong} {
		r, ok := measured.Within(inside[i], terms)
		if !ok {
			return Outcome{Untestable: noLinkLeft}
		}
		*group = statistic.NewGroup(regions[i], r, withPoints)
	}

	tolerance := g.Tolerance()
	o.Z = h.deviate(g, g.Influence(g.OnNeighbours(), h.otherContextTerms(g)...), o.Stratum, tolerance)
	if g.HasZeros() {
		o.Z = min(o.Z, h.deviate(measured, measured.InfluenceWithoutDropouts(h.otherContextTerms(measured)...), o.Stratum, tolerance))
	}
	return o
}

// otherContextTerms lets the other genes that bound a stratum bend as its context does.
func (h Hypothesis) otherContextTerms(g statistic.Ordered) (terms [][]float64) {
	for _, name := range h.ContextGenes() {
		if i := slices.Index(h.Given, name); i != g.Neighbour {
			terms = append(terms, g.Given[i].ContextTerms()...)
		}
	}
	return terms
}

// deviate returns by how many standard errors the link varies as the hypothesis says, beyond a tolerance.
func (h Hypothesis) deviate(g statistic.Ordered, influence []float64, stratum []sggm.Box, tolerance float64) float64 {
	if influence == nil {
		return 0
	}
	// The weights are high in the strong group.
	weights := g.Context().Weights(h.Shape)
	if h.Shape == findings.Boxes {
		weights = lists.Indicator(h.holds(stratum, g.Link))
		floats.AddConst(-stat.Mean(weights, nil), weights)
	}
	if h.Shape == findings.Boxes || h.weakIsSecond {
		floats.Scale(-1, weights)
	}
	z, perUnit := statistic.Slope(influence, weights, g.A.Subjects)
	return h.sign*z - tolerance*perUnit
}
