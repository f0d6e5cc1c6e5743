package moves

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// extra is the cost of an edge beyond BIC's.
const extra = 1.5

func scorerOf(t *testing.T, columns [][]float64) (*Scorer, *gauss.Table) {
	t.Helper()
	data := gauss.NewTable(columns)
	s, err := NewScorer(t.Context(), data, extra, 2)
	if err != nil {
		t.Fatal(err)
	}
	return s, data
}

// slowGain takes the partial correlation of the first two nodes from the inverse of the nodes' correlation.
func slowGain(t *testing.T, data *gauss.Table, nodes []int) float64 {
	t.Helper()
	var p mat.Dense
	if err := p.Inverse(mat.NewDense(len(nodes), len(nodes), gauss.Gather(nil, nodes, data.Correlation))); err != nil {
		t.Fatal(err)
	}
	n, square := float64(data.Samples), p.At(0, 1)*p.At(0, 1)/(p.At(0, 0)*p.At(1, 1))
	return -n/2*math.Log(1-square) - math.Log(n)/2 - extra
}

// There are more cliques here than the cache has slots, and many come more than once.
func TestGainsAgreeWithThePartialCorrelation(t *testing.T) {
	s, data := scorerOf(t, scenario.Banded(1, 12, 100).Columns)
	gains, d := NewGains(s), random.New(1)
	for range 20_000 {
		var nodes []int
		for size := d.Between(2, 6); len(nodes) < size; {
			if v := d.Below(s.Len()); !slices.Contains(nodes, v) {
				nodes = append(nodes, v)
			}
		}
		if got, want := gains.Edge(nodes[0], nodes[1], nodes[2:]), slowGain(t, data, nodes); !(math.Abs(got-want) < 1e-9) {
			t.Fatalf("%v: the gain is %g, not %g", nodes, got, want)
		}
	}
}

func TestTotalAddsUpTheEdgesOfADecomposableGraph(t *testing.T) {
	s, data := scorerOf(t, scenario.Banded(2, 4, 100).Columns)
	gains, graph, want := NewGains(s), chordal.New(4), 0.0
	for _, nodes := range [][]int{{0, 1}, {1, 2}, {2, 3}, {0, 2, 1}, {0, 3, 2}} {
		graph.Flip(nodes[0], nodes[1])
		want += slowGain(t, data, nodes)
	}
	if got, ok := gains.Total(graph); !ok || !(math.Abs(got-want) < 1e-9) {
		t.Errorf("decomposable %t, with the score %g, not %g", ok, got, want)
	}
	graph.Flip(0, 2)
	if _, ok := gains.Total(graph); ok {
		t.Error("a cycle of four counts as decomposable")
	}
}

func TestCollinearAndLargeCliquesAreRefused(t *testing.T) {
	columns := scenario.Banded(3, 8, 5*SamplesPerNode).Columns
	floats.AddTo(columns[7], columns[1], columns[2])
	s, _ := scorerOf(t, columns)
	gains := NewGains(s)
	for _, c := range []struct {
		common  []int
		refused bool
	}{{[]int{0, 3, 4}, false}, {[]int{0, 3, 4, 5}, true}, {[]int{0, 7}, true}, {[]int{3, 7}, true}} {
		if got := gains.Edge(1, 2, c.common); math.IsInf(got, -1) != c.refused {
			t.Errorf("given %v the gain is %g", c.common, got)
		}
	}
	if got := gains.Collinear(); len(got) != 1 || !slices.Equal(got[0], []int{1, 2, 7}) {
		t.Errorf("the collinear sets are %v", got)
	}
}

func TestPartnersAreTheMostCorrelated(t *testing.T) {
	s, data := scorerOf(t, scenario.Banded(4, 2*tile+5, 50).Columns)
	unstored := &Correlations{table: data}
	for a := range s.Len() {
		for b := range s.Len() {
			if want := data.Correlation(a, b); s.Correlations.At(a, b) != want || unstored.At(a, b) != want {
				t.Fatalf("the correlation of %d and %d is not %g", a, b, want)
			}
		}
		others := slices.Delete(s.Nodes(), a, a+1)
		slices.SortFunc(others, func(u, v int) int {
			return cmp.Compare(math.Abs(data.Correlation(a, v)), math.Abs(data.Correlation(a, u)))
		})
		if got := s.Correlations.Partners(a); !slices.Equal(got, others[:partnerCount]) {
			t.Fatalf("the partners of %d are %v, not %v", a, got, others[:partnerCount])
		}
	}
}

func TestPartnersAmongManyAreNearlyTheMostCorrelated(t *testing.T) {
	s, data := scorerOf(t, scenario.Banded(4, maxStored+40, 50).Columns)
	gains := NewGains(s)
	for a := 0; a < s.Len(); a += 7 {
		strength := func(v int) float64 { return math.Abs(data.Correlation(a, v)) }
		others := slices.Delete(s.Nodes(), a, a+1)
		slices.SortFunc(others, func(u, v int) int { return cmp.Compare(strength(v), strength(u)) })
		partners := s.Correlations.Partners(a)
		if !slices.EqualFunc(partners, others[:partnerCount], func(u, v int) bool { return math.Abs(strength(u)-strength(v)) < 0.001 }) {
			t.Fatalf("the partners of %d are %v, not %v", a, partners, others[:partnerCount])
		}
		if got, want := gains.Edge(a, partners[0], partners[1:4]), slowGain(t, data, append([]int{a}, partners[:4]...)); !(math.Abs(got-want) < 1e-9) {
			t.Fatalf("the gain is %g, not %g", got, want)
		}
	}
}

func TestAFewNodesScoreAsInTheWhole(t *testing.T) {
	s, data := scorerOf(t, scenario.Banded(5, 10, 100).Columns)
	got, want := NewGains(s.Among([]int{7, 2, 5, 9})).Edge(0, 2, []int{1}), slowGain(t, data, []int{7, 5, 2})
	if !(math.Abs(got-want) < 1e-9) {
		t.Errorf("the gain is %g, not %g", got, want)
	}
}

func TestEveryFlipCanBeProposed(t *testing.T) {
	s, _ := scorerOf(t, scenario.Banded(6, 40, 50).Columns)
	graph, d, seen := chordal.New(40), random.New(1), map[int]bool{}
	graph.Flip(0, 1)
	removals := 0
	for range 20_000 {
		b, remove := s.Propose(graph, 0, d)
		seen[b] = true
		if remove {
			removals++
		}
		if remove && b != 1 {
			t.Fatalf("node %d is no neighbour", b)
		}
	}
	if percent := float64(removals) / 200; len(seen) != 40 || math.Abs(percent-removePercent) > 1 {
		t.Errorf("%d nodes were proposed, and %g%% were removals", len(seen), percent)
	}
}
