package anneal

import (
	"math"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// randomScorer scores d variables in n samples, with an extra cost of 2 gamma log d for each edge.
func randomScorer(t *testing.T, seed uint64, d, n int, gamma float64) *moves.Scorer {
	t.Helper()
	data := gauss.NewTable(scenario.Banded(seed, d, n).Columns)
	scorer, err := moves.NewScorer(t.Context(), data, 2*gamma*math.Log(float64(d)), 1)
	if err != nil {
		t.Fatal(err)
	}
	return scorer
}

func TestSearchReturnsAGraphAsGoodAsEveryChain(t *testing.T) {
	for d, wantChains := range map[int]int{20: chains, MaxSmall: chains, MaxSmall + 1: 1} {
		scorer := randomScorer(t, 1, d, 200, 0.5)
		result, err := Search(t.Context(), scorer, Options{Effort: 0.2, Seed: 1, Threads: 2, Progress: func(float64) {}})
		if err != nil {
			t.Fatal(err)
		}
		score, decomposable := moves.NewGains(scorer).Total(result.Graph)
		scores := result.ChainScores
		if !decomposable || len(scores) != wantChains || !(slices.Min(scores) > 0 && score > slices.Max(scores)-1e-6) {
			t.Errorf("%d nodes: decomposable %t, score %g, chains %v", d, decomposable, score, scores)
		}
	}
}

func TestRedrawsKeepTheGraphDecomposableAndItsCliquesAllowed(t *testing.T) {
	for seed, shape := range [][2]int{{12, 500}, {30, 14}, {64, 40}, {64, 3000}} {
		c := NewChain(randomScorer(t, uint64(seed), shape[0], shape[1], 0), random.ForStage(0, random.PlainStage))
		for range 20 {
			for _, e := range c.redraw(patch.Schedule{Focus: c.Region(20), Sweeps: 3, Hot: 5}) {
				c.flip(e.Ends())
			}
			if score, ok := c.gains.Total(c.graph); !ok || !(score > -1e9) {
				t.Fatalf("shape %v: decomposable %t, score %g", shape, ok, score)
			}
		}
	}
}

func TestPiecesCanBeReplacedTogether(t *testing.T) {
	scorer := randomScorer(t, 1, 200, 150, 0.2)
	c := NewChain(scorer, random.ForStage(0, random.PlainStage))
	c.Cool(t.Context(), scorer.Nodes(), 20_000, 3, 1)
	for round := range 4 {
		pieces, before := cut(c.graph, c.dice), c.score
		for i, piece := range pieces {
			piece.improve(scorer, c.graph, random.ForStage(0, random.PieceStage, round, i), reheated(t.Context()))
		}
		for _, piece := range pieces {
			piece.apply(c.graph)
		}
		if _, ok := c.gains.Total(c.graph); !ok {
			t.Fatal("the graph is not decomposable")
		}
		c.Restart(c.graph)
		if c.score < before || round == 0 && c.score == before {
			t.Errorf("round %d took the score from %g to %g", round, before, c.score)
		}
	}
}

func TestBlendKeepsTheBestPartsOfBoth(t *testing.T) {
	scorer := randomScorer(t, 1, 6, 1000, 0)
	with := func(edges ...moves.Edge) *Chain {
		c, graph := NewChain(scorer, nil), chordal.New(6)
		for _, e := range edges {
			graph.Flip(e.Ends())
		}
		c.Restart(graph)
		return c
	}
	first, second := moves.NewEdge(0, scorer.Correlations.Partners(0)[0]), moves.Edge{}
	for a := range 6 {
		for b := range a {
			if e := moves.NewEdge(a, b); len(groups([]moves.Edge{first, e}, 6)) == 2 && with(e).score > 0 {
				second = e
			}
		}
	}
	c := with(first)
	c.Blend(with(second))
	if want := with(first, second).score; !(math.Abs(c.score-want) <= 1e-9) {
		t.Errorf("the score is %g, not %g", c.score, want)
	}
	if len(differences(c.graph, chordal.New(6))) != 2 {
		t.Error("an edge was lost")
	}
}

func TestColdBridgesAndGraftsKeepTheGraphDecomposableAndRaiseItsScore(t *testing.T) {
	scorer := randomScorer(t, 2, 150, 200, 0.2)
	c := NewChain(scorer, random.New(1))
	for range 20_000 {
		c.Step(c.dice.Below(scorer.Len()), 10*c.dice.LogUniform())
	}
	l := &large{Options: Options{Threads: 1}, scorer: scorer, gains: c.gains, dice: c.dice, graph: c.graph}
	if err := l.rankPairs(t.Context()); err != nil {
		t.Fatal(err)
	}
	before := c.score
	for name, step := range []func() error{
		func() error { l.redrawBridges(0); return nil },
		func() error { return l.graft(t.Context(), 0, 0) },
	} {
		err := step()
		score, ok := l.gains.Total(l.graph)
		if err != nil || !ok || score <= before {
			t.Fatalf("step %d: decomposable %t, from %g to %g, %v", name, ok, before, score, err)
		}
		before = score
	}
	for round := range 20 {
		l.redrawBridges(20)
		err := l.graft(t.Context(), round, 20)
		if _, ok := l.gains.Total(l.graph); !ok || err != nil {
			t.Fatalf("hot round %d: decomposable %t, %v", round, ok, err)
		}
	}
}

// Among 20 nodes every pair is ranked, so the bridges of the empty graph are Chow and Liu's forest, which Prim's algorithm finds too.
func TestColdBridgesAreTheBestForest(t *testing.T) {
	scorer := randomScorer(t, 3, 20, 60, 0.5)
	l := &large{scorer: scorer, gains: moves.NewGains(scorer), dice: random.New(1), graph: chordal.New(20)}
	if err := l.rankPairs(t.Context()); err != nil {
		t.Fatal(err)
	}
	l.redrawBridges(0)
	want, inside := 0.0, []int{0}
	for len(inside) < 20 {
		next, most := -1, math.Inf(-1)
		for v := range 20 {
			for _, u := range inside {
				if !slices.Contains(inside, v) && l.gains.Edge(u, v, nil) > most {
					next, most = v, l.gains.Edge(u, v, nil)
				}
			}
		}
		want, inside = want+max(0, most), append(inside, next)
	}
	if got, _ := l.gains.Total(l.graph); !(math.Abs(got-want) < 1e-9) || want == 0 {
		t.Errorf("the forest gains %g, not %g", got, want)
	}
}

func TestFlipsKeepPinnedEdges(t *testing.T) {
	scorer := randomScorer(t, 4, 12, 100, 0.5)
	pinned := chordal.Part{Nodes: scorer.Nodes(), Boundary: [][]int{{0, 5, 11}, {3, 9}}}.Pinned()
	c := NewPinnedChain(scorer, random.New(1), pinned)
	c.Restart(pinned)
	for range 20_000 {
		c.Step(c.dice.Below(12), 5*c.dice.LogUniform())
		for a, b := range pinned.Edges() {
			if !c.graph.Has(a, b) {
				t.Fatalf("the edge %d-%d is gone", a, b)
			}
		}
	}
}
