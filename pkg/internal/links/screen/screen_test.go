package screen

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// slowCosines is neighbourScreen by its description, for one link in all samples at once.
func slowCosines(l statistic.Link) []float64 {
	influence := l.RoughInfluence(l.OnNeighbours())
	return lists.Map(l.Given, func(v statistic.Variable) (best float64) {
		for _, s := range statistic.OrderedShapes {
			best = max(best, math.Abs(stat.Correlation(influence, v.Weights(s.Shape), nil)))
		}
		return best
	})
}

func TestTheScreenOfNeighboursMatchesItsSlowTwin(t *testing.T) {
	const n = 20*bandSamples + 77
	for _, sc := range []scenario.Scenario{scenario.Gaussian, scenario.Dropouts} {
		data := sc.Factors(10, 3, n, linktest.Seeded(1))
		all, err := statistic.Data{Genes: data}.Rank(t.Context(), data.Names, 1)
		if err != nil {
			t.Fatal(err)
		}
		var links []statistic.Link
		var want [][]int
		for i := 1; i < len(data.Names); i++ {
			l := all.Link(findings.Test{A: data.Names[0], B: data.Names[i], Given: slices.Concat(data.Names[1:i], data.Names[i+1:])})
			cosines := slowCosines(l)
			s, _ := newNeighbourScreen(l, l.OnNeighbours())
			s.add(0, make([]float64, n), make([]float64, n), make([]float64, n))
			if diff := cmp.Diff(cosines, s.cosines(), cmpopts.EquateApprox(0, 1e-9)); diff != "" {
				t.Errorf("%s, link %d (-want +got):\n%s", sc.Name, i, diff)
			}
			leaders := slices.DeleteFunc(lists.Descending(cosines), func(i int) bool { return cosines[i] <= leastCosine(len(cosines), n, neighbourMargin) })
			links, want = append(links, l), append(want, leaders[:min(len(leaders), maxNeighbours)])
		}
		got := worthTesting(links, lists.Map(links, statistic.Link.OnNeighbours))
		if diff := cmp.Diff(want, got); diff != "" || len(slices.Concat(want...)) == 0 {
			t.Errorf("%s: got %v (-want +got):\n%s", sc.Name, got, diff)
		}
	}
}

func TestNoNeighbourIsWorthTestingIfOneIsACopyOfAnEnd(t *testing.T) {
	genes := lists.Map(scenario.Gaussian.Factors(7, 3, 20_000, linktest.Seeded(1)).Columns, statistic.NewVariable)
	l := statistic.Link{A: genes[0], B: genes[1], Given: genes[1:]}
	if got := worthTesting([]statistic.Link{l}, []regress.Design{l.OnNeighbours()}); len(got[0]) > 0 {
		t.Errorf("got %v", got)
	}
}

func TestTheEdgesThatGapsLeaveTooFewSamplesAreNamed(t *testing.T) {
	data := scenario.Gaussian.Factors(3, 2, 100, linktest.Seeded(1))
	for s := 2*findings.MinGroup - 1; s < 100; s++ {
		data.Columns[2][s] = math.NaN()
	}
	graph := &sggm.Model{Variables: []sggm.Variable{{Name: "A"}, {Name: "B"}, {Name: "C"}}, Edges: []sggm.Edge{{A: "A", B: "B"}, {A: "B", B: "C"}}}
	if got := Untestable(statistic.Data{Genes: data}, graph); len(got) != 1 || got[0].A != "B" || got[0].B != "C" {
		t.Errorf("got %+v", got)
	}
}

func TestAPoolKeepsItsFirstBlocksAndPassesOnAFailure(t *testing.T) {
	links, pool := linktest.Modulated(100)
	reads, failure := make([]int, 2), errors.New("the store is down")
	p := NewPool([][]string{pool.Names[:1], pool.Names[1:2]}, 100, func(_ context.Context, i int) (sggm.Data, map[string][]bool, error) {
		if reads[i]++; reads[0] == 1 {
			return sggm.Data{}, nil, failure
		}
		return sggm.Data{Names: pool.Names[i : i+1], Columns: pool.Columns[i : i+1]}, nil, nil
	})
	p.blocks[1].isKept = false
	for _, want := range []error{failure, nil, nil, nil} {
		if _, err := Screen(t.Context(), statistic.Data{Genes: links}, scenario.Complete(links), Options{Pool: p}); !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
	}
	large := NewPool([][]string{{"a", "b"}, {"c"}}, KeptValues/2, nil)
	if fmt.Sprint(reads, large.blocks[0].isKept, large.blocks[1].isKept) != "[2 3] true false" {
		t.Errorf("the blocks were read %v times, or too many are kept", reads)
	}
}

func TestManyNeighboursInManySamplesAreScreened(t *testing.T) {
	data := scenario.Positive.Draw("", manyValues/6+1, 6, linktest.Seeded(5))
	all, err := statistic.Data{Genes: data}.Rank(t.Context(), data.Names, 1)
	if err != nil {
		t.Fatal(err)
	}
	blank := findings.Test{A: "A", B: "B", Given: data.Names[2:]}
	shared, plain := all.Link(blank), statistic.Link{A: statistic.NewVariable(data.Columns[0]), B: statistic.NewVariable(data.Columns[1]), Given: lists.Map(data.Columns[2:], statistic.NewVariable)}
	blank.Context = "C"
	want := plain.AlongNeighbour(0).Test(blank, plain.OnNeighbours(), 6)
	got := []findings.Test{blank}
	completeTester{all}.testNeighbours(got)
	if tested := worthTesting([]statistic.Link{shared}, []regress.Design{shared.OnNeighbours()})[0]; !cmp.Equal(got[0], want) || len(tested) > 2 || want.Z < 10 {
		t.Errorf("got %+v from the neighbours %v, want %+v", got, tested, want)
	}
}
