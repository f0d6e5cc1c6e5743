package search

import (
	"maps"
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/paper"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestFlipsKeepTheGraphDecomposableAndTheScoreRight(t *testing.T) {
	for seed := range uint64(6) {
		p := mustProblem(t, scenario.Banded(seed, []int{7, 20, 140}[seed%3], 80), Options{Seed: seed})
		if seed%3 == 0 {
			p = mustProblem(t, paper.AppendixC(seed, 600), Options{Seed: seed})
		}
		d, gains := random.ForStage(seed, random.PlainStage), moves.NewGains(p.scorer)
		chain, bonusOf := anneal.NewChain(p.scorer, d), func(*chordal.Graph) float64 { return 0 }
		if seed < 3 {
			bonus := newStrataBonus(p, new(sync.Map))
			chain.SetBonus(bonus)
			bonusOf = bonus.Total
		}
		for range 1500 {
			chain.Step(d.Below(len(p.names)), 4*d.LogUniform())
			score, decomposable := gains.Total(chain.Graph())
			if !decomposable {
				t.Fatal("the graph is not decomposable")
			}
			near(t, "running score", chain.Score(), score+bonusOf(chain.Graph()), 1e-6)
		}
		model, err := p.fit(t.Context(), state{graph: chain.Graph()})
		if err != nil {
			t.Fatal(err)
		}
		near(t, "plain score", p.emptyScore+chain.Score()-bonusOf(chain.Graph()), model.Score.Total, 1e-6)
	}
}

// Every proposal is kept here, so that the walk meets strata that a search would refuse.
func TestOperatorsLeaveAMaximalRegularGraph(t *testing.T) {
	interacting := 0
	for seed := range uint64(8) {
		p := mustProblem(t, scenario.Banded(seed, 4+int(seed%4), 120), Options{Seed: seed, MinBlock: 6})
		w := newWalker(p, p.emptyState(), random.New(seed))
		for range 4000 {
			mark := len(w.changes)
			if !w.propose() {
				w.undoTo(mark)
			}
			interacting += checkState(t, w)
		}
		w.undoTo(0)
		if w.key != 0 || len(w.cliques) > 0 || len(maps.Collect(w.graph.Edges())) > 0 {
			t.Error("taking all changes back did not lead to the start")
		}
	}
	if interacting < 100 {
		t.Errorf("the walks met only %d cliques with interacting strata", interacting)
	}
}

// checkState returns the number of cliques with several stratified edges.
func checkState(t *testing.T, w *walker) (interacting int) {
	t.Helper()
	tree, cycle := w.graph.Cliques(nil)
	if cycle != nil {
		t.Fatalf("%v is a chordless cycle", cycle)
	}
	score, _ := w.gains.Total(w.graph)
	var key uint64
	for a, b := range w.graph.Edges() {
		key ^= w.keys.Edge(a, b)
	}
	used := map[int]bool{}
	for _, c := range w.cliques {
		for i, stratum := range c.Strata {
			var holders []int
			for at, clique := range tree {
				if slices.Contains(clique.Nodes, c.Hub) && slices.Contains(clique.Nodes, c.Parents[i]) {
					holders = append(holders, at)
				}
			}
			if len(stratum) > 0 && (len(holders) != 1 || w.keys.Set(tree[holders[0]].Nodes) != w.keys.Set(c.Nodes()) || i == c.First() && used[holders[0]]) {
				t.Fatalf("the strata %v are not the only ones of a maximal clique, or lie in a separator", c.Clique)
			}
			if len(stratum) > 0 {
				used[holders[0]] = true
			}
		}
		if regular, ok := strata.Regular(c.Clique, 1<<20); !ok || !cmp.Equal(regular, c.Clique) {
			t.Fatalf("%v is not maximal regular", c.Clique)
		}
		score, key, interacting = score+c.Gain, key^strataKey(w.keys, c.Clique), interacting+min(1, c.Edges()-1)
	}
	if near(t, "running score", w.sum, score, 1e-6); key != w.key {
		t.Fatal("the running key is wrong")
	}
	return interacting
}

// Each clique is offered strata on two edges of a random hub, and worse ones of another hub. The best choice with Z = 1 is found by trying all.
func TestPeelableStrataNeedNoIntegralAndGainMost(t *testing.T) {
	conflicts := 0
	for seed := range uint64(200) {
		d, graph := random.New(seed), chordal.New(12)
		graph.Flip(0, 1)
		// Triangles hang on different edges, so that the graph has only one junction tree.
		for v, free := 2, [][2]int{{0, 1}}; v < graph.Len(); v++ {
			i := d.Below(len(free))
			e := free[i]
			graph.Flip(v, e[0])
			graph.Flip(v, e[1])
			free = append(slices.Delete(free, i, i+1), [2]int{v, e[0]}, [2]int{v, e[1]})
		}
		tree, _ := graph.Cliques(nil)
		bests := lists.Map(tree, func(c chordal.Clique) boxes.Best {
			around := func(hub int, gain float64) boxes.Found {
				both := strata.Plain(c.Nodes, c.Nodes[hub%3])
				both.Strata = [][]strata.Box{{strata.NewBox(2)}, {strata.NewBox(2)}}
				return boxes.Found{Clique: both, Gain: gain}
			}
			hub, gain := d.Below(3), d.Uniform()-0.3
			return boxes.Best{Any: around(hub, gain), OtherHub: around(hub+1, gain-d.Uniform())}
		})
		chosen, conflicting := peelable(tree, bests)
		got, want := newState(graph, 0, chosen), 0.0
		var tryAll func(some []boxes.Found)
		tryAll = func(some []boxes.Found) {
			if len(some) == len(tree) {
				if s := newState(graph, 0, some); s.sum > want && s.structure().Core() == nil {
					want = s.sum
				}
				return
			}
			for i, next := range []boxes.Found{{}, bests[len(some)].Any, bests[len(some)].OtherHub} {
				if i == 0 || next.Gain > 0 {
					tryAll(append(some, next))
				}
			}
		}
		tryAll(nil)
		if core := got.structure().Core(); core != nil {
			t.Fatalf("seed %d: Z needs an integral over %v", seed, core)
		}
		near(t, "the gain", got.sum, want, 1e-6)
		conflicts += len(conflicting)
	}
	if conflicts < 100 {
		t.Errorf("only %d cliques conflicted", conflicts)
	}
}
