package findings

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Options say which pairs to test, and on how many threads. The result is the same on any number.
type Options struct {
	// AllPairs also tests every pair against the columns given nothing, edge or not.
	AllPairs bool
	// Pool holds the context genes. With OwnPool they are the graph's genes, and with neither each edge's common neighbours.
	Pool    *Pool
	OwnPool bool
	Threads int
	// Progress, if set, is told the share of the work that is done, in the caller's goroutine.
	Progress func(done float64)
	// Warn, if set, is told in a sentence of the edges that have too few samples for a test, in the caller's goroutine.
	Warn func(note string)
}

// Screen tests every edge of a plain graph against each context gene and
// each context column. The graph depends only on covariances, so choosing it from
// the same samples hardly biases the tests. A graph that was chosen for its strata would.
func Screen(ctx context.Context, data Data, graph *sggm.Model, o Options) (*Screening, error) {
	tester, err := data.tester(ctx, graph.Names(), o.Threads)
	if err != nil {
		return nil, err
	}
	edges := edgeTests(graph)
	if o.Warn != nil {
		data.warnOfUntestable(edges, o.Warn)
	}
	s := &Screening{Samples: data.Genes.Samples(), OwnPool: o.OwnPool}
	// The genes and each column count as one part of the work.
	part := func(i int) func(float64) {
		parts := float64(1 + len(data.Contexts))
		return parallel.Between(o.Progress, float64(i)/parts, float64(i+1)/parts)
	}
	if o.OwnPool || o.Pool != nil {
		s.Genes, err = screenPool(ctx, data, tester, graph.Names(), edges, o, part(0))
	} else {
		s.Genes = slices.DeleteFunc(slices.Clone(edges), func(t Test) bool { return len(t.Given) == 0 })
		batches := slices.Collect(slices.Chunk(s.Genes, linksAtOnce))
		err = parallel.Watch(ctx, len(batches), o.Threads, part(0), func(_, i int) error {
			tester.testNeighbours(batches[i])
			return nil
		})
	}
	if err != nil {
		return nil, err
	}
	if o.AllPairs {
		s.AllPairsOf = slices.Sorted(slices.Values(graph.Names()))
	}
	for i, column := range data.Contexts {
		test := tester.columnTest(column)
		direct, err := runAll(ctx, edges, o.Threads, parallel.Between(part(1+i), 0, 0.5), test)
		if err != nil {
			return nil, err
		}
		alone, err := runAllPairs(ctx, s.AllPairsOf, edges, o.Threads, parallel.Between(part(1+i), 0.5, 1), test)
		if err != nil {
			return nil, err
		}
		s.Columns = append(s.Columns, ColumnTests{column.Name, append(direct, alone...)})
	}
	return s, nil
}

// linksAtOnce is how many links are tested against their neighbours together.
const linksAtOnce = 16

// tester tests the links of complete data, or of data with gaps.
type tester interface {
	// testNeighbours replaces the blank test of each of some edges by that of its best context among its common neighbours.
	testNeighbours(tests []Test)
	// columnTest returns the test of a link against one column, in the samples that have a value of it.
	columnTest(column expression.Covariate) func(Test) Test
	// linkOf returns a link in the samples that have its genes, and marks those unless that is all.
	linkOf(t Test) (link, []bool)
}

func (d Data) tester(ctx context.Context, names []string, threads int) (tester, error) {
	if gapped, err := d.withGaps(names); gapped != nil {
		return gapped, err
	}
	return d.genes(ctx, names, threads)
}

func (g genes) linkOf(t Test) (link, []bool) { return g.link(t), nil }

// genes ranks the named genes.
func (d Data) genes(ctx context.Context, names []string, threads int) (genes, error) {
	selected, err := d.Genes.Select(names)
	if err != nil {
		return nil, err
	}
	ranked := make([]variable, len(names))
	err = parallel.For(ctx, len(names), threads, func(_, i int) error {
		ranked[i] = newGene(selected.Columns[i], d.Zeros[names[i]])
		return nil
	})
	if err == nil {
		share(ranked)
	}
	all := make(genes, len(names))
	for i, name := range names {
		all[name] = ranked[i]
	}
	return all, err
}

// edgeTests returns a blank test for each edge of a graph.
func edgeTests(graph *sggm.Model) []Test {
	adjacent := map[string][]string{}
	for _, e := range graph.Edges {
		adjacent[e.A], adjacent[e.B] = append(adjacent[e.A], e.B), append(adjacent[e.B], e.A)
	}
	for _, names := range adjacent {
		slices.Sort(names)
	}
	tests := make([]Test, len(graph.Edges))
	for i, e := range graph.Edges {
		tests[i] = Test{A: min(e.A, e.B), B: max(e.A, e.B)}
		few, many := adjacent[e.A], adjacent[e.B]
		if len(few) > len(many) {
			few, many = many, few
		}
		for _, name := range few {
			if _, common := slices.BinarySearch(many, name); common {
				tests[i].Given = append(tests[i].Given, name)
			}
		}
	}
	return tests
}

func runAll(ctx context.Context, blank []Test, threads int, progress func(float64), test func(Test) Test) ([]Test, error) {
	done := make([]Test, len(blank))
	return done, parallel.Watch(ctx, len(blank), threads, progress, func(_, i int) error {
		done[i] = test(blank[i])
		return nil
	})
}

// runAllPairs tests the pairs of some sorted genes given nothing, and returns those that could be
// findings. That includes the edges with neighbours, which can absorb a change that all of them share.
func runAllPairs(ctx context.Context, names []string, edges []Test, threads int, progress func(float64), test func(Test) Test) ([]Test, error) {
	neighbours := map[pair]int{}
	for _, t := range edges {
		neighbours[t.pair()] = len(t.Given)
	}
	rows := make([][]Test, len(names))
	err := parallel.Watch(ctx, len(names), threads, progress, func(_, i int) error {
		for _, other := range names[i+1:] {
			given, isEdge := neighbours[pair{names[i], other}]
			if isEdge && given == 0 {
				continue
			}
			if t := test(Test{A: names[i], B: other, Indirect: !isEdge}); t.P <= Threshold {
				rows[i] = append(rows[i], t)
			}
		}
		return nil
	})
	return slices.Concat(rows...), err
}

func (g genes) testNeighbours(tests []Test) {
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

func (g genes) columnTest(column expression.Covariate) func(Test) Test {
	if column.Numbers == nil {
		return newGrouping(g, column).test
	}
	known, quantity := g.withQuantity(column)
	return func(t Test) Test {
		l := known.link(t)
		return along{link: l, neighbour: -1, quantity: quantity}.test(t, l.onNeighbours(), 1)
	}
}

// withQuantity returns the genes and a column of numbers, in the samples that have both.
func (g genes) withQuantity(column expression.Covariate) (genes, variable) {
	keep, known := mark(len(column.Numbers), column.Has), make(genes, len(g))
	for name, v := range g {
		known[name] = v.where(keep)
	}
	return known, newVariable(lists.Keep(column.Numbers, keep))
}
