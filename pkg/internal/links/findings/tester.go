package findings

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// gappedTester gives a link with too few samples a P of 1. Untestable names those.
type gappedTester struct{ *gapped }

func (g gappedTester) linkOf(t Test) (link, []bool) {
	d := *g.gapped
	d.Contexts, d.Covariates = nil, nil
	part, ranked := d.forLink(t)
	return ranked.link(t), part.kept
}

func (g gappedTester) testNeighbours(tests []Test) {
	d := *g.gapped
	d.Contexts, d.Covariates = nil, nil
	for i, t := range tests {
		if part, ranked := d.forLink(t); part.Genes.Samples() < 2*MinGroup {
			tests[i].P = 1
		} else {
			completeTester{ranked}.testNeighbours(tests[i : i+1])
		}
	}
}

func (g gappedTester) columnTest(column expression.Covariate) func(Test) Test {
	d := *g.gapped
	d.Contexts, d.Covariates = []expression.Covariate{column}, nil
	return func(t Test) Test {
		part, ranked := d.forLink(t)
		if part.Genes.Samples() < 2*MinGroup {
			t.P = 1
			return t
		}
		return completeTester{ranked}.columnTest(part.Contexts[0])(t)
	}
}

// tester tests the links of complete data, or of data with gaps.
type tester interface {
	// testNeighbours replaces the blank test of each of some edges by that of its best context among its common neighbours.
	testNeighbours(tests []Test)
	// columnTest returns the test of a link against one column, in the samples that have a value of it.
	columnTest(column expression.Covariate) func(Test) Test
	// linkOf returns a link in the samples that have its genes, and marks those unless that is all.
	linkOf(t Test) (link, []bool)
}

func newTester(ctx context.Context, d Data, names []string, threads int) (tester, error) {
	if gapped, err := d.withGaps(names); gapped != nil {
		return gappedTester{gapped}, err
	}
	ranked, err := d.genes(ctx, names, threads)
	return completeTester{ranked}, err
}

type completeTester struct{ genes }

func (g completeTester) linkOf(t Test) (link, []bool) { return g.link(t), nil }

func (g completeTester) testNeighbours(tests []Test) {
	scratch := regress.NewScratch()
	defer scratch.Close()
	links := lists.Map(tests, func(t Test) link { return g.link(t).in(scratch) })
	bases := lists.Map(links, link.onNeighbours)
	for e, worth := range worthTesting(links, bases) {
		blank, best := tests[e], &tests[e]
		best.P = 1
		for _, i := range worth {
			blank.Context = blank.Given[i]
			scratch.Within(func() {
				if t := (along{link: links[e], neighbour: i}).test(blank, bases[e], len(blank.Given)); t.P < best.P {
					*best = t
				}
			})
		}
	}
}

func (g completeTester) columnTest(column expression.Covariate) func(Test) Test {
	if column.Numbers == nil {
		return newGrouping(g.genes, column).test
	}
	known, quantity := g.withQuantity(column)
	return func(t Test) Test {
		l := known.link(t)
		return along{link: l, neighbour: -1, quantity: quantity}.test(t, l.onNeighbours(), 1)
	}
}
