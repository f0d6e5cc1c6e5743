package evidence

import (
	"errors"
	"slices"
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
	model, err := Validate(t.Context(), subsample(data, []int{0, 1, 2, 3}), found, search.Options{})
	if err != nil || len(model.Edges) != len(found.Plain.Edges) || slices.ContainsFunc(model.Edges, isStratified) || !slices.ContainsFunc(found.Model.Edges, isStratified) {
		t.Errorf("got %+v, %v", model, err)
	}
	if _, err := Validate(t.Context(), data, nil, search.Options{}); !errors.Is(err, sggm.ErrUsage) {
		t.Errorf("without a model: got %v", err)
	}
}
