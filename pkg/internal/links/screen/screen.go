// Package screen tests each link of one subset against its contexts: genes, programmes, and the columns of a sample sheet.
package screen

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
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
	// KeepNeighbours tests the common neighbours beside a pool, whose many genes would hide them.
	KeepNeighbours bool
	// Measured lets the tests against programmes allow for measurement noise, if it has the genes.
	Measured caveats.Cohort
	// Levels has, for each column of labels, those that are expected in every test. The Shortfalls name the ones that were not.
	Levels map[string][]string
	// CountUntested keeps the links that could not be tested, with a P of 1, and reports no Shortfalls.
	CountUntested bool
	Threads       int
	// Progress, if set, is told the share of the work that is done, in the caller's goroutine.
	Progress func(done float64)
}

// Screen tests every edge of a plain graph against each context gene, programme
// and column. The graph depends only on covariances, so choosing it from
// the same samples hardly biases the tests. A graph that was chosen for its strata would.
func Screen(ctx context.Context, data statistic.Data, graph *sggm.Model, o Options) (*findings.Screening, error) {
	tester, err := newTester(ctx, data, graph.Names(), o.Threads)
	if err != nil {
		return nil, err
	}
	edges := EdgeTests(graph)
	s := &findings.Screening{Samples: data.Genes.Samples(), SampleSet: data.SampleSet(), OwnPool: o.OwnPool}
	// The genes and each column count as one part of the work.
	part := func(i int) func(float64) {
		parts := float64(1 + len(data.Contexts))
		return parallel.Between(o.Progress, float64(i)/parts, float64(i+1)/parts)
	}
	hasPool := o.OwnPool || o.Pool != nil
	if hasPool {
		s.Genes, err = screenPool(ctx, data, tester, graph.Names(), edges, o, part(0))
	} else {
		s.Genes, err = screenNeighbours(ctx, tester, edges, o.Threads, part(0))
	}
	if err == nil && hasPool && o.KeepNeighbours {
		s.Neighbours, err = screenNeighbours(ctx, tester, edges, o.Threads, nil)
	}
	if err == nil {
		s.Programmes, err = screenProgrammes(ctx, tester, data, edges, o)
	}
	if err != nil {
		return nil, err
	}
	if o.AllPairs {
		s.AllPairsOf = slices.Sorted(slices.Values(graph.Names()))
	}
	for i, column := range data.Contexts {
		c := &columnScreen{test: tester.columnTest(column), threads: o.Threads, measured: map[string]int{}}
		direct, err := c.edges(ctx, edges, parallel.Between(part(1+i), 0, 0.5))
		if err != nil {
			return nil, err
		}
		alone, untested, err := c.allPairs(ctx, s.AllPairsOf, direct, parallel.Between(part(1+i), 0.5, 1))
		if err != nil {
			return nil, err
		}
		tests := findings.ColumnTests{Name: column.Name, Tests: append(direct, alone...)}
		if !o.CountUntested {
			tests.DropUntested(untested, len(s.AllPairsOf))
			s.Shortfalls = append(s.Shortfalls, c.shortfalls(column.Name, o.Levels[column.Name])...)
		}
		s.Columns = append(s.Columns, tests)
	}
	if !o.CountUntested {
		s.DropUntested()
	}
	return s, nil
}

// linksAtOnce is how many links are tested against their neighbours together.
const linksAtOnce = 16

// screenNeighbours tests the edges that have common neighbours against those.
func screenNeighbours(ctx context.Context, t tester, edges []findings.Test, threads int, progress func(float64)) ([]findings.Test, error) {
	tests := slices.DeleteFunc(slices.Clone(edges), func(t findings.Test) bool { return len(t.Given) == 0 })
	batches := slices.Collect(slices.Chunk(tests, linksAtOnce))
	return tests, parallel.Watch(ctx, len(batches), threads, progress, func(_, i int) error {
		t.testNeighbours(batches[i])
		return nil
	})
}

// EdgeTests returns a blank test for each edge of a graph.
func EdgeTests(graph *sggm.Model) []findings.Test {
	adjacent := map[string][]string{}
	for _, e := range graph.Edges {
		adjacent[e.A], adjacent[e.B] = append(adjacent[e.A], e.B), append(adjacent[e.B], e.A)
	}
	for _, names := range adjacent {
		slices.Sort(names)
	}
	tests := make([]findings.Test, len(graph.Edges))
	for i, e := range graph.Edges {
		tests[i] = findings.Test{A: min(e.A, e.B), B: max(e.A, e.B)}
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

// Untestable returns the edges of a graph whose samples cannot make two groups, whatever the context.
func Untestable(d statistic.Data, graph *sggm.Model) []findings.Test {
	index, hasGaps := gaps.NewIndex(d.Genes), gaps.Count(d.Genes) > 0
	return slices.DeleteFunc(EdgeTests(graph), func(t findings.Test) bool {
		samples, of := d.Genes.Samples(), d.Subjects
		if hasGaps {
			_, isComplete := gaps.Complete(index.Narrow(append([]string{t.A, t.B}, t.Given...)))
			samples, of = lists.Count(isComplete), of.Where(isComplete)
		}
		return canMakeGroups(t, samples, of.Count(samples))
	})
}

// canMakeGroups is false if no context could part so many samples, of so many subjects, into two groups that are large enough for a link.
func canMakeGroups(t findings.Test, samples, subjects int) bool {
	least := findings.MinGroup + len(t.Given)
	return samples >= 2*least && subjects >= least
}
