package findings

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// modulated has the genes A, B and C, and a pool of 40 more. A and B are linked where the
// last of those is low, and C goes with both throughout.
func modulated(samples int) (links, pool sggm.Data) {
	rng := seeded(4)
	pool = draw(samples, func(int) []float64 {
		return lists.Map(lists.Sequence(40), func(int) float64 { return rng.NormFloat64() })
	})
	pool.Names = lists.Numbered("TF", 40)
	links = draw(samples, func(s int) []float64 {
		u, v := correlated(map[bool]float64{true: 0.8}[pool.Columns[39][s] < 0], rng)
		c := rng.NormFloat64()
		return []float64{c + u, c + v, c}
	})
	return links, pool
}

func poolOf(genes sggm.Data, blockSize int) *Pool {
	names, columns := slices.Collect(slices.Chunk(genes.Names, blockSize)), slices.Collect(slices.Chunk(genes.Columns, blockSize))
	return NewPool(names, genes.Samples(), func(_ context.Context, i int) (sggm.Data, map[string][]bool, error) {
		return sggm.Data{Names: names[i], Columns: columns[i]}, nil, nil
	})
}

func TestTheBestOfAPoolIsThatOfTestingEveryGene(t *testing.T) {
	links, pool := modulated(600)
	got := screened(t, Data{Genes: links}, Options{Pool: poolOf(scenario.Join(links, pool), 7)}).Genes[0]
	x, want := links.Columns, 1.0
	for _, context := range pool.Columns {
		want = min(want, 41*slowPValue(t, x[0], x[1], context, x[2]))
	}
	if near(t, "log p", math.Log(got.P), math.Log(want), 1e-6); got.Context != "TF40" || !slices.Equal(got.Given, []string{"C"}) {
		t.Errorf("got %+v", got)
	}
}

func TestBlocksAndThreadsDoNotChangeTheTests(t *testing.T) {
	links, pool := modulated(300)
	// Near twins of the context make more leaders than are tested.
	for g, column := range pool.Columns[:2*maxLeaders] {
		for s := range column {
			column[s] = pool.Columns[39][s] + float64(1+g%5)/10*column[s]
		}
	}
	want := screened(t, Data{Genes: links}, Options{Pool: poolOf(pool, 40), Threads: 1})
	for _, size := range []int{1, 9} {
		if diff := cmp.Diff(want, screened(t, Data{Genes: links}, Options{Pool: poolOf(pool, size), Threads: 3})); diff != "" || want.Genes[0].P > 1e-4 {
			t.Errorf("in blocks of %d, with p = %g (-one block +these):\n%s", size, want.Genes[0].P, diff)
		}
	}
}

func TestAContextGeneWithGapsIsTestedDescribedAndRetestedWhereItIsMeasured(t *testing.T) {
	for _, isImputed := range []bool{false, true} {
		links, pool := modulated(500)
		for s := range 40 {
			links.Columns[2][s], pool.Columns[39][20+s] = math.NaN(), math.NaN()
		}
		data := Data{Genes: links}
		if !isImputed {
			data = data.Complete()
		}
		screening := screened(t, data, Options{Pool: poolOf(pool, 16)})
		x := lists.Map(append(links.Columns, pool.Columns[39]), func(column []float64) []float64 { return column[60:] })
		near(t, "log p", math.Log(screening.Genes[0].P), math.Log(40*slowPValue(t, x[0], x[1], x[3], x[2])), 1e-6)

		found := &Select([]*Screening{screening}).Findings[0]
		if err := Describe(t.Context(), data.With(pool, nil), []*Finding{found}, 1); err != nil {
			t.Fatal(err)
		}
		if found.Weak.Samples != 146 || found.Weak.Region.Low < 0 || found.Strong.R < 0.7 {
			t.Errorf("%s, in %d samples", Sentence(*found), found.Weak.Samples)
		}
		h := HypothesisOf(*found)
		near(t, "z of the same samples", h.Test(Data{Genes: sggm.Data{Names: h.Genes(), Columns: x}}, false).Z, found.Z, 1e-9)
	}
}

func TestAnEdgeWithoutNeighboursIsTestedAgainstItsSubset(t *testing.T) {
	links, pool := modulated(400)
	data := Data{Genes: scenario.Join(links, pool)}
	graph := &sggm.Model{Variables: scenario.Complete(data.Genes).Variables, Edges: []sggm.Edge{{A: "A", B: "B"}}}
	s, err := Screen(t.Context(), data, graph, Options{OwnPool: true})
	if err != nil {
		t.Fatal(err)
	}
	once, twice := Select([]*Screening{s}).Findings, Select([]*Screening{s, s}).Findings
	// Another subset has other contexts, so its test counts as another.
	if len(once) != 1 || once[0].Context != "TF40" || twice[0].PValue != 2*once[0].PValue {
		t.Errorf("got %+v, and from two subsets %+v", once, twice)
	}
}

func TestAPoolKeepsItsFirstBlocksAndPassesOnAFailure(t *testing.T) {
	links, pool := modulated(100)
	reads, failure := make([]int, 2), errors.New("the store is down")
	p := NewPool([][]string{pool.Names[:1], pool.Names[1:2]}, 100, func(_ context.Context, i int) (sggm.Data, map[string][]bool, error) {
		if reads[i]++; reads[0] == 1 {
			return sggm.Data{}, nil, failure
		}
		return sggm.Data{Names: pool.Names[i : i+1], Columns: pool.Columns[i : i+1]}, nil, nil
	})
	p.blocks[1].isKept = false
	for _, want := range []error{failure, nil, nil, nil} {
		if _, err := Screen(t.Context(), Data{Genes: links}, scenario.Complete(links), Options{Pool: p}); !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
	}
	large := NewPool([][]string{{"a", "b"}, {"c"}}, KeptValues/2, nil)
	if fmt.Sprint(reads, large.blocks[0].isKept, large.blocks[1].isKept) != "[2 3] true false" {
		t.Errorf("the blocks were read %v times, or too many are kept", reads)
	}
}

func TestManyNeighboursInManySamplesAreScreened(t *testing.T) {
	data := scenario.Positive.Draw("", manyValues/6+1, 6, seeded(5))
	all, err := Data{Genes: data}.genes(t.Context(), data.Names, 1)
	if err != nil {
		t.Fatal(err)
	}
	blank := Test{A: "A", B: "B", Given: data.Names[2:]}
	shared, plain := all.link(blank), link{a: newVariable(data.Columns[0]), b: newVariable(data.Columns[1]), given: lists.Map(data.Columns[2:], newVariable)}
	blank.Context = "C"
	want := along{link: plain, neighbour: 0}.test(blank, plain.onNeighbours(), 6)
	got := []Test{blank}
	completeTester{all}.testNeighbours(got)
	if tested := worthTesting([]link{shared}, []regress.Design{shared.onNeighbours()})[0]; !cmp.Equal(got[0], want) || len(tested) > 2 || want.Z < 10 {
		t.Errorf("got %+v from the neighbours %v, want %+v", got, tested, want)
	}
}

func TestNearTwinsJoinTheGeneWithMostLinks(t *testing.T) {
	rng := seeded(6)
	x := draw(300, func(int) []float64 {
		u, v := correlated(-0.9, rng)
		return []float64{u, math.Exp(v), 0.4*u + rng.NormFloat64(), 1}
	})
	x.Columns[1][0] = math.NaN()
	s := Selection{Families: []Family{{}, {Column: "A"}}}
	for _, name := range []string{"A", "B", "B", "C", "D"} {
		s.Findings = append(s.Findings, Finding{Test: Test{Context: name}})
	}
	if err := FindTwins(t.Context(), &s, map[string][]float64{"A": x.Columns[0], "B": x.Columns[1], "C": x.Columns[2], "D": x.Columns[3]}); err != nil {
		t.Fatal(err)
	}
	want := []Tally{{Context: "B", Links: 2}, {Context: "A", Links: 1, Twin: Twin{"B", -0.9}}, {Context: "C", Links: 1}, {Context: "D", Links: 1}, {Context: "A", IsColumn: true}}
	if diff := cmp.Diff(want, s.ByContext(), cmpopts.EquateApprox(0, 0.03)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
