package links

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/describe"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func poolOf(genes sggm.Data, blockSize int) *screen.Pool {
	names, columns := slices.Collect(slices.Chunk(genes.Names, blockSize)), slices.Collect(slices.Chunk(genes.Columns, blockSize))
	return screen.NewPool(names, genes.Samples(), func(_ context.Context, i int) (sggm.Data, map[string][]bool, error) {
		return sggm.Data{Names: names[i], Columns: columns[i]}, nil, nil
	})
}

func TestTheBestOfAPoolIsThatOfTestingEveryGene(t *testing.T) {
	links, pool := linktest.Modulated(600)
	got := screened(t, statistic.Data{Genes: links}, screen.Options{Pool: poolOf(scenario.Join(links, pool), 7)}).Genes[0]
	x, want := links.Columns, 1.0
	for _, context := range pool.Columns {
		want = min(want, 41*slowPValue(t, x[0], x[1], context, x[2]))
	}
	if linktest.Near(t, "log p", math.Log(got.P), math.Log(want), 1e-6); got.Context != "TF40" || !slices.Equal(got.Given, []string{"C"}) {
		t.Errorf("got %+v", got)
	}
}

func TestBlocksAndThreadsDoNotChangeTheTests(t *testing.T) {
	links, pool := linktest.Modulated(300)
	// Near twins of the context make more leaders than are tested.
	for g, column := range pool.Columns[:32] {
		for s := range column {
			column[s] = pool.Columns[39][s] + float64(1+g%5)/10*column[s]
		}
	}
	want := screened(t, statistic.Data{Genes: links}, screen.Options{Pool: poolOf(pool, 40), Threads: 1})
	for _, size := range []int{1, 9} {
		if diff := cmp.Diff(want, screened(t, statistic.Data{Genes: links}, screen.Options{Pool: poolOf(pool, size), Threads: 3})); diff != "" || want.Genes[0].P > 1e-4 {
			t.Errorf("in blocks of %d, with p = %g (-one block +these):\n%s", size, want.Genes[0].P, diff)
		}
	}
}

func TestAContextGeneWithGapsIsTestedDescribedAndRetestedWhereItIsMeasured(t *testing.T) {
	for _, isImputed := range []bool{false, true} {
		links, pool := linktest.Modulated(500)
		for s := range 40 {
			links.Columns[2][s], pool.Columns[39][20+s] = math.NaN(), math.NaN()
		}
		data := statistic.Data{Genes: links}
		if !isImputed {
			data = data.Complete()
		}
		screening := screened(t, data, screen.Options{Pool: poolOf(pool, 16)})
		x := lists.Map(append(links.Columns, pool.Columns[39]), func(column []float64) []float64 { return column[60:] })
		linktest.Near(t, "log p", math.Log(screening.Genes[0].P), math.Log(40*slowPValue(t, x[0], x[1], x[3], x[2])), 1e-6)

		found := &selection.Select([]*findings.Screening{screening}).Findings[0]
		if err := describe.Describe(t.Context(), data.With(pool, nil), []*findings.Finding{found}, describe.Options{Threads: 1}); err != nil {
			t.Fatal(err)
		}
		if found.Weak.Samples != 146 || found.Weak.Region.Low < 0 || found.Strong.R < 0.7 {
			t.Errorf("%s, in %d samples", sentences.Sentence(*found), found.Weak.Samples)
		}
		h := retest.HypothesisOf(*found)
		linktest.Near(t, "z of the same samples", h.Test(statistic.Data{Genes: sggm.Data{Names: h.Genes(), Columns: x}}, false).Z, found.Z, 1e-9)
	}
}

func TestAnEdgeWithoutNeighboursIsTestedAgainstItsSubset(t *testing.T) {
	links, pool := linktest.Modulated(400)
	data := statistic.Data{Genes: scenario.Join(links, pool)}
	graph := &sggm.Model{Variables: scenario.Complete(data.Genes).Variables, Edges: []sggm.Edge{{A: "A", B: "B"}}}
	s, err := screen.Screen(t.Context(), data, graph, screen.Options{OwnPool: true})
	if err != nil {
		t.Fatal(err)
	}
	once, twice := selection.Select([]*findings.Screening{s}).Findings, selection.Select([]*findings.Screening{s, s}).Findings
	// Another subset has other contexts, so its test counts as another.
	if len(once) != 1 || once[0].Context != "TF40" || twice[0].PValue != 2*once[0].PValue {
		t.Errorf("got %+v, and from two subsets %+v", once, twice)
	}
}
