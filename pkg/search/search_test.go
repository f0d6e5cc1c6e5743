package search

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/paper"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func TestMarksGiveThePapersModel(t *testing.T) {
	data := readData(t, testenv.Repo(t, "examples/marks.csv"))
	for seed := range uint64(5) {
		result := mustRun(t, data, Options{Seed: seed})
		near(t, "plain score", result.Plain.Score.Total, -1731.329, 0.001)
		near(t, "score", result.Model.Score.Total, -1730.196, 0.001)
		e := edgesOf(result.Model)["algebra-mechanics"]
		if got := encoded(t, e.Stratum); got != `[{"vectors":[42.5,58.5]}]` || e.Contrast.SamplesInside != 39 {
			t.Errorf("the stratum is %s", got)
		}
	}
}

func TestProteinsPassThePapersScores(t *testing.T) {
	data, passed := readData(t, testenv.Shared(t, "data/aml_rppa.csv")), 0
	for seed := range uint64(5) {
		result := mustRun(t, data, Options{Penalty: sggm.Penalty{Gamma: 0.5}, Seed: seed + 1})
		t.Logf("plain %.2f, stratified %.2f", result.Plain.Score.Total, result.Model.Score.Total)
		if result.Plain.Score.Total >= -12548.47 && result.Model.Score.Total >= -12532.40 {
			passed++
		}
	}
	if passed < 4 {
		t.Errorf("%d of 5 seeds reached the paper's scores", passed)
	}
}

func TestAppendixCIsRecovered(t *testing.T) {
	const draws = 20
	reached, both, edges, stratified := 0, 0, map[string]int{}, map[string]int{}
	for seed := range uint64(draws) {
		data := paper.AppendixC(seed+1, 1000)
		truth, err := sggm.Fit(t.Context(), data, paper.Generating().Model(), sggm.Penalty{})
		if err != nil {
			t.Fatal(err)
		}
		model := mustRun(t, data, Options{Seed: seed + 1}).Model
		if model.Score.Total >= truth.Score.Total {
			reached++
		}
		found := edgesOf(model)
		for name, e := range found {
			if edges[name]++; e.Stratum != nil {
				stratified[name]++
			}
		}
		if found["X2-X4"].Stratum != nil && found["X3-X4"].Stratum != nil {
			both++
		}
	}
	t.Logf("of %d draws, %d reached the generating model and %d had both strata of X4\nedges: %v\nstrata: %v", draws, reached, both, edges, stratified)
	if reached < 19 || both < 15 {
		t.Fail()
	}
}

// The two strata of X4 pay only together, so no scan for a single box shows them.
func TestInteractingStrataAreFoundInLargerGraphs(t *testing.T) {
	for _, copies := range []int{4, 12, 32} {
		parts := make([]sggm.Data, copies)
		for i := range parts {
			parts[i] = paper.AppendixC(uint64(i+1), 1000)
			parts[i].Names = lists.Map(parts[i].Names, func(name string) string { return fmt.Sprint(i, name) })
		}
		found, both := edgesOf(mustRun(t, scenario.Join(parts...), Options{Seed: 1}).Model), 0
		for i := range parts {
			if found[fmt.Sprintf("%dX2-%[1]dX4", i)].Stratum != nil && found[fmt.Sprintf("%dX3-%[1]dX4", i)].Stratum != nil {
				both++
			}
		}
		if 4*both < 3*copies {
			t.Errorf("%d of %d copies have both strata", both, copies)
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, data := range []sggm.Data{paper.AppendixC(1, 400), scenario.Banded(1, 20, 100), scenario.Banded(2, 130, 100), scenario.Banded(3, 600, 60)} {
		one := encoded(t, mustRun(t, data, Options{Effort: 0.3, Threads: 1}))
		if encoded(t, mustRun(t, data, Options{Effort: 0.3, Threads: 5})) != one {
			t.Errorf("%d variables: the result depends on the threads", len(data.Names))
		}
	}
}

func TestOrderShiftAndScaleDoNotChangeTheResult(t *testing.T) {
	for seed := range uint64(3) {
		data, changed := paper.AppendixC(seed, 500), paper.AppendixC(seed, 500)
		floats.Scale(1e-8, changed.Columns[1])
		floats.Scale(1e8, changed.Columns[4])
		floats.AddConst(1e6, changed.Columns[0])
		slices.Reverse(changed.Names)
		slices.Reverse(changed.Columns)
		want, got := mustRun(t, data, Options{}).Model, mustRun(t, changed, Options{}).Model
		near(t, "score", got.Score.Total, want.Score.Total, 1e-3)
		if !maps.EqualFunc(edgesOf(got), edgesOf(want), func(a, b sggm.Edge) bool { return len(a.Stratum) == len(b.Stratum) }) {
			t.Errorf("seed %d: the graphs differ", seed)
		}
	}
}

func TestCollinearVariablesAreNamed(t *testing.T) {
	for _, d := range []int{8, 70, 260} {
		data := scenario.Banded(3, d, 200)
		floats.ScaleTo(data.Columns[1], 0.5, data.Columns[0])
		floats.AddTo(data.Columns[4], data.Columns[2], data.Columns[3])
		result := mustRun(t, data, Options{})
		notes := strings.Join(result.Notes, "\n")
		if !strings.Contains(notes, `["G000" "G001"]`) || !strings.Contains(notes, `["G002" "G003" "G004"]`) || result.Model.Score.Total > 0 {
			t.Errorf("score %g, notes %q", result.Model.Score.Total, notes)
		}
	}
}

func TestFewSamplesGiveASparsePlainGraph(t *testing.T) {
	result := mustRun(t, scenario.Banded(4, 30, 14), Options{Penalty: sggm.Penalty{Gamma: 0.5}})
	if len(result.Model.Edges) > 60 || result.Model.Score.Total != result.Plain.Score.Total || !strings.Contains(strings.Join(result.Notes, ""), "14 samples cannot support strata") {
		t.Errorf("%d edges, notes %q", len(result.Model.Edges), result.Notes)
	}
}

func TestAnySmallShapeIsSearched(t *testing.T) {
	for d := 1; d <= 12; d++ {
		for _, n := range []int{4, 9, 25} {
			data := scenario.Banded(uint64(n), d, n)
			for _, column := range data.Columns[:d/2] {
				for s, x := range column {
					column[s] = math.Round(x) + float64(s%2)*10 // many ties
				}
			}
			if result := mustRun(t, data, Options{Effort: 0.2, MinBlock: 1}); !(result.Model.Score.Total >= result.Plain.Score.Total) {
				t.Errorf("%d by %d: the model scores below the plain graph", d, n)
			}
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	var seen []float64
	mustRun(t, scenario.Banded(5, 10, 100), Options{Progress: func(done float64) { seen = append(seen, done) }})
	if !slices.IsSorted(seen) || seen[len(seen)-1] != 1 {
		t.Errorf("progress was %v", seen)
	}
}

func TestCancellingStopsEveryStage(t *testing.T) {
	for _, d := range []int{10, 70, 260} {
		for _, at := range []float64{0, 0.5, 0.8} {
			ctx, cancel := context.WithCancel(t.Context())
			_, err := Run(ctx, scenario.Banded(6, d, 100), Options{Effort: 0.1, Progress: func(done float64) {
				if done > at {
					cancel()
				}
			}})
			if cancel(); !errors.Is(err, context.Canceled) {
				t.Errorf("%d variables, cancelled at %g: got %v", d, at, err)
			}
		}
	}
}
