package search

import (
	"slices"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/internal/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/paper"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

// checkScore fails unless the annealer's graph is decomposable and has the score that the moves added up.
func checkScore(t *testing.T, w *annealer) {
	t.Helper()
	score, decomposable := w.total(w.graph)
	if !decomposable {
		t.Fatal("the graph is not decomposable")
	}
	near(t, "running score", w.score, score+w.bonus.total(w.graph), 1e-6)
}

func TestFlipsKeepTheGraphDecomposableAndTheScoreRight(t *testing.T) {
	for seed := range uint64(6) {
		p := mustProblem(t, randomData(seed, []int{7, 20, 140}[seed%3], 80), Options{Seed: seed})
		if seed%3 == 0 {
			p = mustProblem(t, paper.AppendixC(seed, 600), Options{Seed: seed})
		}
		w := newAnnealer(p, p.stream(plainStage))
		if seed < 3 {
			w.bonus = newBonuses(p, new(sync.Map))
		}
		for range 1500 {
			w.step(w.Below(len(p.names)), 4*w.LogUniform())
			checkScore(t, w)
		}
		model, err := p.fit(t.Context(), state{graph: w.graph})
		if err != nil {
			t.Fatal(err)
		}
		near(t, "plain score", p.empty+w.score-w.bonus.total(w.graph), model.Score.Total, 1e-6)
	}
}

func TestRedrawsKeepTheGraphDecomposableAndItsCliquesAllowed(t *testing.T) {
	for seed, shape := range [][2]int{{12, 500}, {30, 14}, {64, 40}, {64, 3000}} {
		p := mustProblem(t, randomData(uint64(seed), shape[0], shape[1]), Options{})
		c := newChain(p, p.stream(plainStage), patch.Graph{})
		for range 20 {
			for _, e := range c.redrawn(patch.Schedule{Focus: c.region(20), Sweeps: 3, Hot: 5}) {
				c.flip(int(e.a), int(e.b))
			}
			if score, ok := c.total(c.graph); !ok || !(score > -1e9) {
				t.Fatalf("shape %v: decomposable %t, score %g", shape, ok, score)
			}
		}
	}
}

// Every proposal is kept here, so that the walk meets strata that a search would refuse.
func TestOperatorsLeaveAMaximalRegularGraph(t *testing.T) {
	interacting := 0
	for seed := range uint64(8) {
		p := mustProblem(t, randomData(seed, 4+int(seed%4), 120), Options{Seed: seed, MinBlock: 6})
		w := p.newWalker(p.emptyState())
		for range 4000 {
			mark := len(w.changes)
			if !w.propose() {
				w.back(mark)
			}
			interacting += checkState(t, w)
		}
		if w.back(0); w.key != 0 || len(w.cliques) > 0 || len(differences(w.graph, p.emptyState().graph)) > 0 {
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
	score, _ := w.total(w.graph)
	var key uint64
	for a, b := range w.graph.Edges() {
		key ^= w.edgeKey(a, b)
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
			if len(stratum) > 0 && (len(holders) != 1 || w.setKey(tree[holders[0]].Nodes) != w.setKey(c.Nodes()) || i == c.First() && used[holders[0]]) {
				t.Fatalf("the strata %v are not the only ones of a maximal clique, or lie in a separator", c.Clique)
			}
			if len(stratum) > 0 {
				used[holders[0]] = true
			}
		}
		if regular, ok := strata.Regular(c.Clique, 1<<20); !ok || !cmp.Equal(regular, c.Clique) {
			t.Fatalf("%v is not maximal regular", c.Clique)
		}
		score, key, interacting = score+c.Gain, key^w.strataKey(c.Clique), interacting+min(1, c.Edges()-1)
	}
	if near(t, "running score", w.score, score, 1e-6); key != w.key {
		t.Fatal("the running key is wrong")
	}
	return interacting
}
