package findings

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Outcome is a hypothesis as some samples show it.
type Outcome struct {
	// Weak and Strong are the groups that the hypothesis names so, whichever has the weaker link here.
	Weak, Strong Group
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
func (o Outcome) P() float64 { return max(minPValue, math.Erfc(o.Z/math.Sqrt2)/2) }

// OutcomeOf returns a finding's own groups, with the intervals that allow for its selection.
func OutcomeOf(f Finding) Outcome {
	return Outcome{Weak: f.Weak, Strong: f.Strong, Z: f.Z, ZerosLeftOut: f.ZerosLeftOut}
}

// Test runs the test that found the link, on one side only, and measures its two groups.
// The data must have the hypothesis's genes and its column. The groups keep their samples only withPoints.
func (h Hypothesis) Test(data Data, withPoints bool) Outcome {
	h.Given = h.givenContext()
	all := genes{}
	for _, name := range h.Genes() {
		v := slices.Index(data.Genes.Names, name)
		if v < 0 {
			return Outcome{Untestable: "the data lack " + name}
		}
		all[name] = newGene(data.Genes.Columns[v], data.Zeros[name])
	}
	var column expression.Covariate
	if h.IsColumn {
		c := slices.IndexFunc(data.Contexts, func(c expression.Covariate) bool {
			return c.Name == h.Context && (c.Numbers == nil) == (h.Shape == Levels)
		})
		if c < 0 {
			return Outcome{Untestable: "the data lack the column " + h.Context}
		}
		column = data.Contexts[c]
	}
	var o Outcome
	switch t := (Test{A: h.A, B: h.B, Given: h.Given}); {
	case h.Shape == Levels:
		o = h.acrossLevels(newGrouping(all, column), t, withPoints)
	case h.IsColumn:
		known, quantity := all.withQuantity(column)
		o = h.along(along{known.link(t), -1, quantity}, withPoints)
	default:
		o = h.along(along{link: all.link(t), neighbour: h.contextNeighbour(all)}, withPoints)
	}
	// The test of a gene or a quantity uses all samples, and so can disagree with the two groups.
	if h.Effect(o) <= 0 {
		o.Z = min(o.Z, 0)
	}
	return o
}

// contextNeighbour returns the context's index in Given. Of a stratum's genes it is the one with the most zeros, which then keeps them.
func (h Hypothesis) contextNeighbour(all genes) int {
	best := -1
	for _, name := range h.ContextGenes() {
		if best < 0 || count(all[name].zeros) > count(all[h.Given[best]].zeros) {
			best = slices.Index(h.Given, name)
		}
	}
	return best
}

func (h Hypothesis) tooFew(weak, strong int) Outcome {
	return Outcome{Untestable: fmt.Sprintf("its groups have %d and %d usable samples, and each needs %d", weak, strong, MinGroup+len(h.Given))}
}

const noLinkLeft = "one of its genes is constant in a group, or follows wholly from its neighbours"

// acrossLevels compares the two levels alone.
func (h Hypothesis) acrossLevels(g *grouping, t Test, withPoints bool) (o Outcome) {
	sizeOf := func(name string) int {
		return count(mark(len(g.labels), func(s int) bool { return g.labels[s] == name }))
	}
	weakSize, strongSize := sizeOf(h.WeakLevel), sizeOf(h.StrongLevel)
	if min(weakSize, strongSize) < MinGroup+len(h.Given) {
		return h.tooFew(weakSize, strongSize)
	}
	o.Z = math.Inf(1)
	for _, dropZeros := range lists.Distinct([]bool{false, g.hasZeros(t)}) {
		levels := g.measure(t, dropZeros)
		w := slices.IndexFunc(levels, func(l level) bool { return l.name == h.WeakLevel })
		s := slices.IndexFunc(levels, func(l level) bool { return l.name == h.StrongLevel })
		switch {
		case min(w, s) >= 0:
		case dropZeros:
			return Outcome{Untestable: "too few samples of a level remain without those in which one of its genes is zero"}
		default:
			return Outcome{Untestable: noLinkLeft}
		}
		weak, strong := levels[w], levels[s]
		o.Z = min(o.Z, h.sign*(strong.estimate().fisher-weak.estimate().fisher)/math.Sqrt(weak.variance()+strong.variance()))
		o.Weak, o.Strong = newGroup(Region{Level: weak.name}, weak.residuals, withPoints), newGroup(Region{Level: strong.name}, strong.residuals, withPoints)
	}
	o.ZerosLeftOut = weakSize + strongSize - o.Weak.Samples - o.Strong.Samples
	return o
}

// along tests a Trend, a Middle or Boxes.
func (h Hypothesis) along(g along, withPoints bool) (o Outcome) {
	if h.Shape == Boxes && g.neighbour < 0 {
		return Outcome{Untestable: "its stratum has no bound"}
	}
	measured := g.where(g.measured(g.neighbour))
	o.ZerosLeftOut = g.samples() - measured.samples()
	if least := 2 * (MinGroup + len(h.Given)); measured.samples() < least {
		return Outcome{Untestable: fmt.Sprintf("it needs %d usable samples, and has %d", least, measured.samples())}
	}
	var inside [2][]bool // the weak group and the strong one
	var regions [2]Region
	if h.Shape == Boxes {
		o.Stratum, o.Moved = h.boxesIn(measured.link)
		inside[0] = h.holds(o.Stratum, measured.link)
		inside[1] = lists.Map(inside[0], func(in bool) bool { return !in })
	} else {
		if regions, o.Moved = h.regionsIn(measured.context()); math.IsNaN(o.Moved) {
			return Outcome{Untestable: h.Context + " is constant"}
		}
		for i, region := range regions {
			inside[i] = lists.Map(measured.context().values, region.Holds)
		}
	}
	if min(count(inside[0]), count(inside[1])) < MinGroup+len(h.Given) {
		return h.tooFew(count(inside[0]), count(inside[1]))
	}
	terms := append(measured.groupTerms(), h.otherContextTerms(measured)...)
	for i, group := range []*Group{&o.Weak, &o.Strong} {
		r, ok := measured.within(inside[i], terms)
		if !ok {
			return Outcome{Untestable: noLinkLeft}
		}
		*group = newGroup(regions[i], r, withPoints)
	}

	tolerance := g.tolerance()
	o.Z = h.deviate(g, g.influence(g.onNeighbours(), h.otherContextTerms(g)...), o.Stratum, tolerance)
	if g.hasZeros() {
		o.Z = min(o.Z, h.deviate(measured, measured.influenceWithoutDropouts(h.otherContextTerms(measured)...), o.Stratum, tolerance))
	}
	return o
}

// otherContextTerms lets the other genes that bound a stratum bend as its context does.
func (h Hypothesis) otherContextTerms(g along) (terms [][]float64) {
	for _, name := range h.ContextGenes() {
		if i := slices.Index(h.Given, name); i != g.neighbour {
			terms = append(terms, g.given[i].contextTerms()...)
		}
	}
	return terms
}

// deviate returns by how many standard errors the link varies as the hypothesis says, beyond a tolerance.
func (h Hypothesis) deviate(g along, influence []float64, stratum []sggm.Box, tolerance float64) float64 {
	if influence == nil {
		return 0
	}
	// The weights are high in the strong group.
	weights := g.context().weights(h.Shape)
	if h.Shape == Boxes {
		weights = indicator(h.holds(stratum, g.link))
		floats.AddConst(-stat.Mean(weights, nil), weights)
	}
	if h.Shape == Boxes || h.weakIsSecond {
		floats.Scale(-1, weights)
	}
	z, perUnit := slope(influence, weights)
	return h.sign*z - tolerance*perUnit
}
