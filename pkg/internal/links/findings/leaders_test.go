package findings

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// slowCosines is neighbourScreen by its description, for one link in all samples at once.
func slowCosines(l link) []float64 {
	influence := l.roughInfluence(l.onNeighbours())
	return lists.Map(l.given, func(v variable) (best float64) {
		for _, s := range orderedShapes {
			best = max(best, math.Abs(stat.Correlation(influence, v.weights(s.shape), nil)))
		}
		return best
	})
}

func TestTheScreenOfNeighboursMatchesItsSlowTwin(t *testing.T) {
	const n = 20*bandSamples + 77
	for _, sc := range []scenario.Scenario{scenario.Gaussian, scenario.Dropouts} {
		data := sc.Factors(10, 3, n, seeded(1))
		all, err := Data{Genes: data}.genes(t.Context(), data.Names, 1)
		if err != nil {
			t.Fatal(err)
		}
		var links []link
		var want [][]int
		for i := 1; i < len(data.Names); i++ {
			l := all.link(Test{A: data.Names[0], B: data.Names[i], Given: slices.Concat(data.Names[1:i], data.Names[i+1:])})
			cosines := slowCosines(l)
			s, _ := newNeighbourScreen(l, l.onNeighbours())
			s.add(0, make([]float64, n), make([]float64, n), make([]float64, n))
			if diff := cmp.Diff(cosines, s.cosines(), cmpopts.EquateApprox(0, 1e-9)); diff != "" {
				t.Errorf("%s, link %d (-want +got):\n%s", sc.Name, i, diff)
			}
			leaders := slices.DeleteFunc(lists.Descending(cosines), func(i int) bool { return cosines[i] <= leastCosine(len(cosines), n, neighbourMargin) })
			links, want = append(links, l), append(want, leaders[:min(len(leaders), maxNeighbours)])
		}
		got := worthTesting(links, lists.Map(links, link.onNeighbours))
		if diff := cmp.Diff(want, got); diff != "" || len(slices.Concat(want...)) == 0 {
			t.Errorf("%s: got %v (-want +got):\n%s", sc.Name, got, diff)
		}
	}
}

func TestNoNeighbourIsWorthTestingIfOneIsACopyOfAnEnd(t *testing.T) {
	genes := lists.Map(scenario.Gaussian.Factors(7, 3, 20_000, seeded(1)).Columns, newVariable)
	l := link{genes[0], genes[1], genes[1:]}
	if got := worthTesting([]link{l}, []regress.Design{l.onNeighbours()}); len(got[0]) > 0 {
		t.Errorf("got %v", got)
	}
}

func TestHasGroupsMatchesItsSlowTwin(t *testing.T) {
	const n = 9 * enoughToVary
	for varying, want := range map[int]bool{0: false, 1: true, n: true} {
		data := scenario.Gaussian.Draw("", n, 1, seeded(1))
		context := newVariable(data.Columns[2])
		// In the context's lowest third the first gene is constant, but for some samples, which a few spaced ones pass over.
		low := slices.Sorted(slices.Values(context.order[:n/3]))
		for _, s := range slices.Concat(low[:1], low[min(len(low), 1+varying):]) {
			data.Columns[0][s] = 0
		}
		g := along{link: link{newVariable(data.Columns[0]), newVariable(data.Columns[1]), []variable{context}}}
		c, slow := g.split(Trend)
		for _, region := range context.regions(Trend, c) {
			_, ok := g.within(lists.Map(context.values, region.Holds), g.groupTerms())
			slow = slow && ok
		}
		if g.hasGroups(Trend) != want || slow != want {
			t.Errorf("with %d samples that vary: got %t, and %t the slow way", varying, g.hasGroups(Trend), slow)
		}
	}
}

func TestTheEdgesThatGapsLeaveTooFewSamplesAreNamed(t *testing.T) {
	data := scenario.Gaussian.Factors(3, 2, 100, seeded(1))
	for s := 2*MinGroup - 1; s < 100; s++ {
		data.Columns[2][s] = math.NaN()
	}
	graph := &sggm.Model{Variables: []sggm.Variable{{Name: "A"}, {Name: "B"}, {Name: "C"}}, Edges: []sggm.Edge{{A: "A", B: "B"}, {A: "B", B: "C"}}}
	if got := Untestable(Data{Genes: data}, graph); len(got) != 1 || got[0].A != "B" || got[0].B != "C" {
		t.Errorf("got %+v", got)
	}
}
