package search

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/paper"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

func checkNote(t *testing.T, notes []string, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(notes, "\n"), want) {
		t.Errorf("the notes %q lack %q", notes, want)
	}
}

// cliquesOf returns the graph of so many separate cliques of one size.
func cliquesOf(count, size int) *chordal.Graph {
	graph := chordal.New(count * size)
	for a := range graph.Len() {
		for b := a - a%size; b < a; b++ {
			graph.Flip(a, b)
		}
	}
	return graph
}

func TestASearchWithinItsLimitsHasNoNotes(t *testing.T) {
	if notes := mustRun(t, paper.AppendixC(1, 1000), Options{}).Notes; len(notes) > 0 {
		t.Errorf("the notes are %q", notes)
	}
}

func TestStrataThatCannotBeFittedAreGivenUpAndCounted(t *testing.T) {
	p, graph := mustProblem(t, scenario.Banded(1, 6, 200), Options{}), cliquesOf(2, 3)
	all := strata.Plain([]int{0, 1, 2}, 0)
	all.Strata[0] = []strata.Box{{strata.Everything(), {Low: -1000, High: math.Inf(1)}}}
	gains := moves.NewGains(p.scorer)
	s := newState(graph, plainState(gains, graph).sum, []boxes.Found{{Clique: all, Gain: 10}})
	result, err := p.finish(t.Context(), []state{s}, gains, &walked{best: s})
	if err != nil {
		t.Fatal(err)
	}
	checkNote(t, result.Notes, "gave up the strata of 1 edge in 1 clique")
}

func TestTheLimitsOfCliquesAreNamed(t *testing.T) {
	few := scenario.Gaussian.Factors(12, 2, 2*moves.SamplesPerNode, rand.New(rand.NewPCG(1, 1)))
	checkNote(t, mustRun(t, few, Options{}).Notes, "a clique may hold at most 2 variables")

	p := mustProblem(t, scenario.Banded(1, boxes.MaxClique+1, 1000), Options{})
	checkNote(t, p.limitNotes(state{graph: cliquesOf(1, len(p.names))}), "Strata were not sought in 1 clique")
}

// Five triangles share their hub. One can be peeled last, and the budget has an integral for one more.
func TestStrataBeyondTheBudgetOfIntegralsAreCounted(t *testing.T) {
	p, graph := mustProblem(t, scenario.Banded(1, 11, 200), Options{Effort: 0.01}), chordal.New(11)
	var offered []boxes.Found
	for v := 1; v < graph.Len(); v += 2 {
		graph.Flip(0, v)
		graph.Flip(0, v+1)
		graph.Flip(v, v+1)
		c, high := strata.Plain([]int{0, v, v + 1}, 0), strata.Interval{Low: 0, High: math.Inf(1)}
		c.Strata = [][]strata.Box{{{strata.Everything(), high}}, {{high, strata.Everything()}}}
		offered = append(offered, boxes.Found{Clique: c, Gain: 1000})
	}
	s, err := newStratifier(p).stratify(t.Context(), graph, offered, nil)
	if err != nil {
		t.Fatal(err)
	}
	checkNote(t, p.limitNotes(s), "In 3 cliques the search left out some strata")
}
