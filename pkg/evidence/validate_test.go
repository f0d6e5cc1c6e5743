package evidence

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/paper"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// heldOutGains returns what the best and the validated model gain over the plain one, per new sample.
func heldOutGains(t *testing.T, train, test sggm.Data) (best, validated float64) {
	t.Helper()
	found, err := search.Run(t.Context(), train, search.DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	model, err := Validate(t.Context(), train, found, search.DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	if model.Score.Samples != train.Samples() {
		t.Errorf("the validated model was fitted to %d of %d samples", model.Score.Samples, train.Samples())
	}
	mean := func(m *sggm.Model) float64 {
		densities, err := m.LogDensities(t.Context(), test)
		if err != nil {
			t.Fatal(err)
		}
		return stat.Mean(densities, nil)
	}
	return mean(found.Model) - mean(found.Plain), mean(model) - mean(found.Plain)
}

func TestValidationKeepsRealStrata(t *testing.T) {
	// In the second draw the plain graph has an edge too many, which rules out a stratum.
	for seed := range uint64(3) {
		if best, validated := heldOutGains(t, paper.AppendixC(seed, 1000), paper.AppendixC(99, 5000)); best < 0.15 || validated < 0.75*best {
			t.Errorf("draw %d: the best model gains %.3f, and the validated one %.3f", seed, best, validated)
		}
	}
}

func TestValidationDropsStrataThatFitNoise(t *testing.T) {
	var best, validated float64
	for seed := range 5 {
		data := scenario.HeavyTails.Factors(12, 3, 3200, seeded(seed))
		samples := lists.Sequence(3200)
		b, v := heldOutGains(t, subsample(data, samples[:200]), subsample(data, samples[200:]))
		best, validated = best+b/5, validated+v/5
	}
	if best > -0.02 || validated < -0.005 {
		t.Errorf("the best models gain %.3f, and the validated ones %.3f", best, validated)
	}
}

func TestTooFewSamplesGiveThePlainModel(t *testing.T) {
	data := scenario.Positive.Draw("", 300, 1, seeded(1))
	found := searched(t, data)
	var notes []string
	model, err := Validate(t.Context(), subsample(data, []int{0, 1, 2, 3}), found, warningTo(&notes))
	checkOneNote(t, notes, "The validated model has no strata", "3 complete samples")
	if err != nil || len(model.Edges) != len(found.Plain.Edges) || slices.ContainsFunc(model.Edges, isStratified) || !slices.ContainsFunc(found.Model.Edges, isStratified) {
		t.Errorf("got %+v, %v", model, err)
	}
	if _, err := Validate(t.Context(), data, nil, search.Options{}); !errors.Is(err, sggm.ErrUsage) {
		t.Errorf("without a model: got %v", err)
	}
}

func warningTo(notes *[]string) search.Options {
	return search.Options{Warn: func(note string) { *notes = append(*notes, note) }}
}

func checkOneNote(t *testing.T, notes []string, phrases ...string) {
	t.Helper()
	if len(notes) != 1 || slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(notes[0], phrase) }) {
		t.Errorf("the notes are %q, want one with %q", notes, phrases)
	}
}

// twoTriangles returns data with a stratum in each of two triangles, and each triangle with its stratum. The second's leaves no sample outside.
func twoTriangles() (data sggm.Data, cliques []*sggm.Model) {
	for i, bound := range []float64{0, -100} {
		part := scenario.Positive.Draw(fmt.Sprint(i), 600, 1, seeded(i))
		a, b, c := part.Names[0], part.Names[1], part.Names[2]
		data, cliques = scenario.Join(data, part), append(cliques, &sggm.Model{
			Variables: []sggm.Variable{{Name: a}, {Name: b}, {Name: c}},
			Edges:     []sggm.Edge{{A: a, B: b, Stratum: []sggm.Box{{c: {Low: bound, High: math.Inf(1)}}}}, {A: a, B: c}, {A: b, B: c}},
		})
	}
	return data, cliques
}

func TestACliqueThatCannotBeJudgedIsNamedAndCostsNoOther(t *testing.T) {
	data, cliques := twoTriangles()
	var notes []string
	samples := lists.Sequence(data.Samples())
	tried, err := validator{subsample(data, samples[:400]), subsample(data, samples[400:]), warningTo(&notes), nil}.tryEach(t.Context(), cliques)
	if err != nil || len(tried) != 1 || tried[0].edges[0].A != data.Names[0] {
		t.Errorf("got %+v, %v", tried, err)
	}
	checkOneNote(t, notes, "of 1 clique,", data.Names[3])
}

func TestConfirmedStrataThatCannotBeFittedAreNamedAndCostNoOther(t *testing.T) {
	data, cliques := twoTriangles()
	best := validation{
		graph:     &sggm.Model{Variables: slices.Concat(cliques[0].Variables, cliques[1].Variables), Edges: slices.Concat(cliques[0].Edges, cliques[1].Edges)},
		confirmed: []confirmedClique{{edges: cliques[1].Edges[:1]}, {edges: cliques[0].Edges[:1]}},
	}
	var notes []string
	model, err := validator{options: warningTo(&notes)}.fit(t.Context(), data, best)
	if err != nil || !slices.Equal(lists.Map(model.Edges, isStratified), []bool{true, false, false, false, false, false}) {
		t.Errorf("got %+v, %v", model, err)
	}
	checkOneNote(t, notes, "The validated model gave up", data.Names[3]+"--"+data.Names[4])
}
