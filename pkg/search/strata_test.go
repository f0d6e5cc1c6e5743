package search

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func TestStrataKeepsTheGraphThatItIsGiven(t *testing.T) {
	data := scenario.Positive.Draw("", 600, 2, rand.New(rand.NewPCG(1, 1)))
	graph := scenario.Complete(data)
	model, err := Strata(t.Context(), data, graph, DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	if len(model.Edges) != len(graph.Edges) || len(model.Edges[0].Stratum) == 0 {
		t.Fatalf("got the edges %+v", model.Edges)
	}
	near(t, "the bound on C", model.Edges[0].Stratum[0]["C"].Low, 0, 0.3)

	graph.Edges = []sggm.Edge{{A: "A", B: "B"}, {A: "B", B: "C"}, {A: "C", B: "D"}, {A: "D", B: "A"}}
	if _, err := Strata(t.Context(), data, graph, DefaultOptions()); !errors.Is(err, sggm.ErrInput) {
		t.Errorf("a cycle without a chord: got %v", err)
	}
}
