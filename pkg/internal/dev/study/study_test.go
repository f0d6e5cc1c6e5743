package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// A small version of the study, with limits that allow for its size.
func TestLevelAndPowerThroughTheSearch(t *testing.T) {
	s := &study{seed: 1, scale: 0.06}
	abOf := func(sc scenario.Scenario) pValues {
		o, err := s.cliques(t.Context(), sc, samples, 1, plainBIC)
		if err != nil {
			t.Fatal(err)
		}
		return o.pValues(isAB)
	}
	var nulls pValues
	for _, sc := range scenario.Nulls {
		nulls = append(nulls, abOf(sc)...)
	}
	if nulls.share(1) < 2*mostFalse || nulls.share(level) > mostFalse {
		t.Errorf("%.3f of the nulls have a stratum and %.3f a small p-value", nulls.share(1), nulls.share(level))
	}
	if power := abOf(scenario.Positive).share(level); power < 0.75 {
		t.Errorf("power %.3f", power)
	}
}

func TestDiscoveriesCountEachPairOnce(t *testing.T) {
	var o outcomes
	for _, e := range []sggm.Edge{{A: "A", B: "B"}, {A: "B", B: "A"}, {A: "A", B: "C"}} {
		o.models = append(o.models, &sggm.Model{Edges: []sggm.Edge{e}})
		o.assessments = append(o.assessments, &evidence.Assessment{Edges: []evidence.Edge{{Neighbours: []string{"D"}, QValue: new(0.01)}}})
	}
	if right, falseShare := o.discoveries(map[genePair]bool{{"A", "B"}: true}, func(evidence.Edge) bool { return true }); right != 1 || falseShare != 0.5 {
		t.Errorf("%g right, and a share of %g false", right, falseShare)
	}
}

func TestAMissedTargetFailsTheStudy(t *testing.T) {
	s := &study{}
	s.expect(true, "level")
	s.expect(false, "power")
	if err := s.run(t.Context(), nil); err == nil || !strings.HasSuffix(err.Error(), "missed: power") {
		t.Errorf("got %v", err)
	}
}

func TestARunCountsPlantedLinksAsTrueAndOthersAsFalse(t *testing.T) {
	s := &study{seed: 1}
	rng, run := s.stream("test"), newSimulatedRun()
	for m, planted := range []bool{true, true, true, false} {
		run.add(scenario.Positive.Draw(fmt.Sprint("M", m), 1000, 1, rng), planted, false)
	}
	if right, falseShare, err := run.discoveries(t.Context(), rng); err != nil || right != 3 || falseShare != 0.25 {
		t.Errorf("%g right, a share of %g false, and the error %v", right, falseShare, err)
	}
}

func TestTheReplicationCheckReadsEveryFormOfCondition(t *testing.T) {
	c := cohort{values: map[string][]float64{"C": {-2, 0, 2}}, sheet: []row{{"sex": "f", "age": "30"}, {"sex": "m"}, {"sex": "f", "age": "70"}}}
	for condition, want := range map[string]string{
		"C < -1": "[true false false]", "C > -1 and C < 1": "[false true false]", "C < -1 or C > 1": "[true false true]",
		"sex is m": "[false true false]", "age < 50": "[true false false]",
	} {
		finding := row{"context": strings.Fields(condition)[0]}
		if finding["context"] == "C" {
			finding["context_kind"] = "gene"
		}
		if got := fmt.Sprint(lists.Map([]int{0, 1, 2}, func(s int) bool { return c.meets(finding, condition, s) })); got != want {
			t.Errorf("%s: got %s, want %s", condition, got, want)
		}
	}
}
