package evidence

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func searched(t *testing.T, data sggm.Data) *search.Result {
	t.Helper()
	found, err := search.Run(t.Context(), data, search.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func assessed(t *testing.T, data sggm.Data, found *search.Result, opts Options) *Assessment {
	t.Helper()
	a, err := Assess(t.Context(), data, found, opts)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestTrueStratumIsSupportedStableAndPredictive(t *testing.T) {
	data := scenario.Join(scenario.Positive.Draw("", 1200, 1, seeded(1)), scenario.Gaussian.Draw("null ", 1200, 1, seeded(2)))
	found := searched(t, data)
	opts := Options{Permutations: DefaultPermutations, Resamples: 10, Search: search.Options{Threads: 1}}
	a := assessed(t, data, found, opts)
	opts.Search.Threads = 5
	if diff := cmp.Diff(a, assessed(t, data, found, opts)); diff != "" {
		t.Errorf("the threads change the result:\n%s", diff)
	}

	Adjust([]*sggm.Model{found.Model}, []*Assessment{a})
	var supported []pair
	for i, e := range a.Edges {
		if e.QValue != nil && *e.QValue <= Threshold {
			supported = append(supported, pairOf(found.Model.Edges[i]))
			if *e.QValue > 1e-8 || *e.Stability != 1 || *e.StratumStability < 0.9 {
				t.Errorf("q = %g, stability %g and %g", *e.QValue, *e.Stability, *e.StratumStability)
			}
		}
	}
	if !slices.Equal(supported, []pair{{"A", "B"}}) {
		t.Errorf("supported: %v", supported)
	}
	// The true gain is log(1 - 0.25^2)/2 - log(1 - 0.5^2)/4 = 0.040 a sample.
	if h := a.HeldOut; h.Resamples != 10 || h.Gain < 0.02 || h.Gain > 0.06 || h.Wins < 0.9 || h.Deviation <= 0 {
		t.Errorf("held out: %+v", h)
	}
}

func TestAnotherStratumOnTheSameEdgeIsNoReturn(t *testing.T) {
	data := scenario.Gaussian.Draw("", 500, 1, seeded(1))
	between := func(a, b string, low, high float64) sggm.Edge {
		return sggm.Edge{A: a, B: b, Stratum: []sggm.Box{{"C": {Low: low, High: high}}}}
	}
	model := &sggm.Model{Edges: []sggm.Edge{between("A", "B", 0, 9), {A: "A", B: "C"}}}
	for low, want := range map[float64]bool{0.2: true, -2: false, 9: false} {
		var got trial
		if err := got.compare(data, model, &sggm.Model{Edges: []sggm.Edge{between("B", "A", low, 10)}}); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(got.edge, []bool{true, false}) || !slices.Equal(got.stratum, []bool{want, false}) {
			t.Errorf("C > %g: %+v", low, got)
		}
	}
}

func TestSubsamplesThatCannotBeFittedAreNoted(t *testing.T) {
	data := scenario.Gaussian.Draw("", 60, 1, seeded(1))
	clear(data.Columns[2][1:])
	a := assessed(t, data, searched(t, data), Options{Resamples: 20})
	if a.HeldOut.Resamples == 20 || len(a.Notes) != 1 || !strings.Contains(a.Notes[0], `"C"`) {
		t.Errorf("%d subsamples count, with the notes %q", a.HeldOut.Resamples, a.Notes)
	}
}

func TestOptions(t *testing.T) {
	data := scenario.Positive.Draw("", 600, 1, seeded(1))
	found := searched(t, data)
	for _, e := range assessed(t, data, found, Options{}).Edges {
		if len(e.Neighbours) != 1 || e.PValue != nil || e.Stability != nil {
			t.Errorf("with nothing asked: %+v", e)
		}
	}
	if _, err := Assess(t.Context(), data, found, Options{Resamples: -1}); fault.KindOf(err) != fault.Usage {
		t.Errorf("negative resamples: %v", err)
	}
	if _, err := Assess(t.Context(), sggm.Data{}, found, Options{}); fault.KindOf(err) != fault.Input {
		t.Errorf("other data: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Assess(ctx, data, found, Options{Permutations: 1000}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// faultyContext panics when it is consulted, as each worker does before it starts.
type faultyContext struct{ context.Context }

func (faultyContext) Err() error { panic("a planted panic") }

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	data := scenario.Positive.Draw("", 300, 1, seeded(1))
	found, opts := searched(t, data), DefaultOptions()
	opts.Search.Threads = 4
	defer func() {
		value := recover()
		if p, ok := value.(*parallel.Panic); !ok || p.Value != "a planted panic" {
			t.Errorf("recovered %v", value)
		}
	}()
	_, _ = Assess(faultyContext{t.Context()}, data, found, opts)
}

// Shards store assessments for merge, so this encoding has to stay readable.
func TestStoredAssessmentOpensWhole(t *testing.T) {
	const stored = `{"edges":[{},{"neighbours":["C"],"p_value":0.001,"q_value":0.02,"stability":1,"stratum_stability":0.8}],
		"held_out":{"resamples":20,"log_likelihood":-3.5,"gain":0.04,"deviation":0.01,"wins":0.9},"notes":["A note."]}`
	var got Assessment
	if err := json.Unmarshal([]byte(stored), &got); err != nil {
		t.Fatal(err)
	}
	want := Assessment{
		Edges:   []Edge{{}, {Neighbours: []string{"C"}, PValue: new(0.001), QValue: new(0.02), Stability: new(1.0), StratumStability: new(0.8)}},
		HeldOut: &HeldOut{20, -3.5, 0.04, 0.01, 0.9}, Notes: []string{"A note."},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestALimitOfTheSubsamplesIsNoted(t *testing.T) {
	data, o := scenario.Positive.Draw("", 120, 1, seeded(1)), search.Options{MinBlock: 50}
	found, err := search.Run(t.Context(), data, o)
	if err != nil || len(found.Notes) > 0 {
		t.Fatalf("got %+v, %v", found, err)
	}
	checkOneNote(t, assessed(t, data, found, Options{Resamples: 3, Search: o}).Notes, "3 of 3 subsamples", "80 samples cannot support strata")
}
