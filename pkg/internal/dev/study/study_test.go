package main

import (
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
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
