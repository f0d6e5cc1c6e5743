package screen

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// gappedTester tests each link in the samples that have its genes.
type gappedTester struct{ *statistic.Gapped }

func (g gappedTester) linkOf(t findings.Test) (statistic.Link, []bool) {
	d := *g.Gapped
	d.Data = d.GenesOnly()
	part, ranked := d.ForLink(t)
	return ranked.Link(t), part.Kept
}

func (g gappedTester) testNeighbours(tests []findings.Test) {
	d := *g.Gapped
	d.Data = d.GenesOnly()
	for i, t := range tests {
		if part, ranked := d.ForLink(t); part.Genes.Samples() < 2*findings.MinGroup {
			tests[i].P, tests[i].Untested = 1, true
		} else {
			completeTester{ranked}.testNeighbours(tests[i : i+1])
		}
	}
}

func (g gappedTester) columnTest(column expression.Covariate) columnTest {
	d := *g.Gapped
	d.Data = d.GenesOnly()
	d.Contexts = []expression.Covariate{column}
	return func(t findings.Test) (findings.Test, []string) {
		part, ranked := d.ForLink(t)
		if part.Genes.Samples() < 2*findings.MinGroup {
			t.P, t.Untested = 1, true
			return t, nil
		}
		return completeTester{ranked}.columnTest(part.Contexts[0])(t)
	}
}

// tester tests the links of complete data, or of data with gaps.
type tester interface {
	// testNeighbours replaces the blank test of each of some edges by that of its best context among its common neighbours.
	testNeighbours(tests []findings.Test)
	// columnTest returns the test of a link against one column, in the samples that have a value of it.
	columnTest(column expression.Covariate) columnTest
	// linkOf returns a link in the samples that have its genes, and marks those unless that is all.
	linkOf(t findings.Test) (statistic.Link, []bool)
}

func newTester(ctx context.Context, d statistic.Data, names []string, threads int) (tester, error) {
	if gapped, err := d.WithGaps(names); gapped != nil {
		return gappedTester{gapped}, err
	}
	ranked, err := d.Rank(ctx, names, threads)
	return completeTester{ranked}, err
}

type completeTester struct{ statistic.Genes }

func (g completeTester) linkOf(t findings.Test) (statistic.Link, []bool) { return g.Link(t), nil }

func (g completeTester) testNeighbours(tests []findings.Test) {
	scratch := regress.NewScratch()
	defer scratch.Close()
	links := lists.Map(tests, func(t findings.Test) statistic.Link { return g.Link(t).In(scratch) })
	bases := lists.Map(links, statistic.Link.OnNeighbours)
	for e, worth := range worthTesting(links, bases) {
		blank, best := tests[e], &tests[e]
		// A link whose neighbours all failed the screen was tested by it.
		best.P, best.Untested = 1, len(worth) > 0
		for _, i := range worth {
			blank.Context = blank.Given[i]
			scratch.Within(func() {
				keepBetter(best, links[e].AlongNeighbour(i).Test(blank, bases[e], len(blank.Given)))
			})
		}
	}
}

func (g completeTester) columnTest(column expression.Covariate) columnTest {
	if column.Numbers == nil {
		return statistic.NewGrouping(g.Genes, column).Test
	}
	known, quantity := g.WithQuantity(column)
	return func(t findings.Test) (findings.Test, []string) {
		l := known.Link(t)
		return l.AlongQuantity(quantity).Test(t, l.OnNeighbours(), 1), nil
	}
}

// keepBetter replaces a link's best test so far by another with a lower p-value or, where both are 1, a higher z-score.
func keepBetter(best *findings.Test, t findings.Test) {
	if best.Untested = best.Untested && t.Untested; t.P < best.P || best.P == 1 && !t.Untested && (t.Z > best.Z || best.Context == "") {
		*best = t
	}
}
