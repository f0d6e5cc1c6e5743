package replication

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// hidden draws a link of A and B that is absent where C is positive. There they share the
// neighbour D instead, so that their link varies only given D. E is of no account.
func hidden(seed uint64) *Cohort {
	rng, c := rand.New(rand.NewPCG(seed, 1)), &Cohort{Samples: lists.Numbered("s", 600), Values: map[string][]float64{}}
	for range c.Samples {
		context, d, common := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
		if context > 0 {
			common = d
		}
		for i, x := range []float64{common + rng.NormFloat64()/2, common + rng.NormFloat64()/2, context, d, rng.NormFloat64()} {
			c.Values["ABCDE"[i:i+1]] = append(c.Values["ABCDE"[i:i+1]], x)
		}
	}
	return c
}

func TestAFallbackStandsInOnlyIfTheFirstCohortShowsIt(t *testing.T) {
	first, edge := hidden(1), sggm.Edge{A: "A", B: "B", Stratum: []sggm.Box{{"C": {Low: 0, High: math.Inf(1)}}}}
	s := Target{Hypothesis: retest.StratumHypothesis(edge, []string{"C", "D", "E"}, first.Data(strings.Split("ABCDE", "")))}
	for _, c := range []struct {
		lacking      string
		status       Status
		given, words string
	}{
		{"", Replicated, "CDE", ""},
		{"E", Replicated, "CD", "both cohorts are measured without the common neighbour E, which the data lack"},
		{"D", NotTestable, "CDE", "it was found only given D, which the data lack"},
		{"C", NotTestable, "CDE", "C is not in the data"},
	} {
		second := hidden(2)
		delete(second.Values, c.lacking)
		second.Values["A"][3] = math.NaN()
		results, err := Test(t.Context(), []Target{s}, first, second, Options{})
		if err != nil {
			t.Fatal(err)
		}
		r := results[0]
		if r.Status != c.status || strings.Join(r.Given, "") != c.given || r.Reason+r.Fallback != c.words || math.IsNaN(r.Q) != (c.status == NotTestable) {
			t.Errorf("without %q: %s given %v, q = %g: %s%s", c.lacking, r.Status, r.Given, r.Q, r.Reason, r.Fallback)
		}
		if samples := r.Second.Weak.Samples + r.Second.Strong.Samples; c.status == Replicated && samples != 599 {
			t.Errorf("without %q: %d samples", c.lacking, samples)
		}
	}
}

func TestTiesThatMoveAThresholdAreNamed(t *testing.T) {
	first, second := hidden(1), hidden(2)
	second.Values["C"] = lists.Map(second.Values["C"], func(x float64) float64 { return max(x, 0.7) })
	edge := sggm.Edge{A: "A", B: "B", Stratum: []sggm.Box{{"C": {Low: 0, High: math.Inf(1)}}}}
	s := Target{Hypothesis: retest.StratumHypothesis(edge, []string{"C", "D"}, first.Data(strings.Split("ABCD", "")))}
	if results, err := Test(t.Context(), []Target{s}, first, second, Options{}); err != nil || !strings.HasPrefix(results[0].Fallback, "tied values moved a threshold by 2") {
		t.Errorf("got %+v, %v", results[0], err)
	}
}
