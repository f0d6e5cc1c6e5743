package screen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/correlated"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// BatchValues is the most influences that a screening holds at once, in 64 MiB. The pool passes by once for each such batch of links.
const BatchValues = 1 << 24

// poolScreen tests the links of one subset against a pool.
type poolScreen struct {
	data    statistic.Data
	places  map[string]int
	tester  tester
	pool    *Pool
	threads int
}

// leaders are a link's tests against the contexts with the highest rough cosines.
type leaders = correlated.Leaders[findings.Test]

// screenPool returns the test of each edge's best context gene. That is among its leaders in the whole pool, whatever the blocks.
func screenPool(ctx context.Context, data statistic.Data, t tester, names []string, edges []findings.Test, o Options, progress func(float64)) ([]findings.Test, error) {
	if o.OwnPool {
		o.Pool, data.Kept = ownPool(data, names), nil
	}
	data = data.GenesOnly()
	s := poolScreen{data, lists.Places(data.Genes.Names), t, o.Pool, o.Threads}
	edges = slices.DeleteFunc(slices.Clone(edges), func(t findings.Test) bool { return s.pool.contextsOf(t) == 0 })
	done := 0
	for batch := range slices.Chunk(edges, max(1, BatchValues/s.pool.samples)) {
		share := func(links int) float64 { return float64(links) / float64(len(edges)) }
		if err := s.screen(ctx, batch, parallel.Between(progress, share(done), share(done+len(batch)))); err != nil {
			return nil, err
		}
		done += len(batch)
	}
	return edges, nil
}

// screen fills in the outcome of some blank tests.
func (s poolScreen) screen(ctx context.Context, tests []findings.Test, progress func(float64)) error {
	influences, isUntested := correlated.NewQueries(len(tests), s.pool.samples), make([]bool, len(tests))
	err := correlated.InRuns(ctx, len(tests), s.threads, func(i int) {
		l, measured := s.tester.linkOf(tests[i])
		isUntested[i] = !canMakeGroups(tests[i], l.Samples(), l.Units())
		if l.Samples() >= 2*findings.MinGroup {
			scratch := regress.NewScratch()
			defer scratch.Close()
			if influence := l.RoughInfluence(l.In(scratch).OnNeighbours()); influence != nil {
				influences.Set(i, statistic.Spread(statistic.Spread(influence, measured), s.data.Kept))
			}
		}
	})
	// The link's own genes, and both shapes of one context, may be among the first.
	o := correlated.Options{Most: len(statistic.OrderedShapes) * (maxLeaders + 2), Floor: leastCosine(max(1, s.pool.genes-2), s.pool.samples, roughMargin), Threads: s.threads}
	best := slices.Repeat([]leaders{{Most: maxLeaders}}, len(tests))
	for i := 0; i < len(s.pool.blocks) && err == nil; i++ {
		var b *block
		if b, err = s.pool.block(ctx, i, s.threads); err != nil {
			break
		}
		err = influences.Leaders(ctx, b.weights, o, func(_, link int, found []correlated.Leader[int]) {
			if ctx.Err() == nil {
				s.offer(&best[link], tests[link], b, found)
			}
		})
		if progress != nil {
			progress(float64(i+1) / float64(len(s.pool.blocks)))
		}
	}
	for i := range tests {
		wasTested := func(l correlated.Leader[findings.Test]) bool { return !l.Item.Untested }
		tests[i].P, tests[i].Untested = 1, isUntested[i] || len(best[i].List) > 0 && !slices.ContainsFunc(best[i].List, wasTested)
		for _, l := range best[i].List {
			keepBetter(&tests[i], l.Item)
		}
	}
	return cmp.Or(err, ctx.Err())
}

// offer tests those of a block's leaders that join a link's best so far.
func (s poolScreen) offer(best *leaders, t findings.Test, b *block, found []correlated.Leader[int]) {
	for _, next := range found {
		g := next.Item / len(statistic.OrderedShapes)
		t.Context = b.genes.Names[g]
		isListed := func(l correlated.Leader[findings.Test]) bool { return l.Item.Context == t.Context }
		if best.Admits(next.Strength) && t.Context != t.A && t.Context != t.B && !slices.ContainsFunc(best.List, isListed) {
			values, zeros := s.data.InOwnSamples(b.genes.Columns[g], b.zeros[t.Context])
			best.Add(s.test(t, values, zeros), next.Strength)
		}
	}
}

// test is that of a link against its Context, which has these values and zeros, in the samples that have all those genes.
func (s poolScreen) test(t findings.Test, values []float64, zeros []bool) findings.Test {
	given := t.GivenContext()
	var l statistic.Link
	switch complete, isComplete := s.tester.(completeTester); {
	case isComplete && complete.Genes[t.Context].Values != nil:
		l = complete.Link(given)
	case isComplete && !slices.ContainsFunc(values, math.IsNaN):
		l = complete.Link(t).With(statistic.NewGene(values, zeros, s.data.Subjects))
	default:
		own := statistic.Data{Genes: sggm.Data{Names: []string{t.Context}, Columns: [][]float64{values}}, Zeros: map[string][]bool{t.Context: zeros}, Subjects: s.data.Subjects}
		for _, name := range append([]string{t.A, t.B}, t.Given...) {
			own.Genes.Names, own.Genes.Columns = append(own.Genes.Names, name), append(own.Genes.Columns, s.data.Genes.Columns[s.places[name]])
			own.Zeros[name] = s.data.Zeros[name]
		}
		l, _ = gappedTester{statistic.NewGapped(own)}.linkOf(given)
	}
	if l.Samples() < 2*findings.MinGroup {
		t.P, t.Untested = 1, true
		return t
	}
	scratch := regress.NewScratch()
	defer scratch.Close()
	l = l.In(scratch)
	return l.AlongNeighbour(slices.Index(given.Given, t.Context)).Test(t, l.OnNeighbours(), s.pool.contextsOf(t))
}
