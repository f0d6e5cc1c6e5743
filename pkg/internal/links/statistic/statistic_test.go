package statistic

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// An influence is the derivative of the correlation by a sample's weight.
func TestInfluencesMatchFiniteDifferences(t *testing.T) {
	x := scenario.Gaussian.Draw("", 50, 1, linktest.Seeded(2)).Columns
	r, _ := residualsOn(regress.On(), x[0], x[1], nil)
	for s, pull := range r.influence(nil) {
		weights := slices.Repeat([]float64{1}, 50)
		weights[s] += 1e-6
		linktest.Near(t, "the influence", pull, 50*(stat.Correlation(x[0], x[1], weights)-r.Correlation())/1e-6, 1e-4)
	}
}

func TestSmallLevelsAmongManyNeedALargerDeviation(t *testing.T) {
	levelOf := func(r float64, samples int) Level {
		u, v := make([]float64, samples), make([]float64, samples)
		u[0], v[0], v[1] = 1, r, math.Sqrt(1-r*r)
		return Level{Residuals: Residuals{u: u, v: v}}
	}
	// In both, the last level lies 4 standard errors from 0.
	pValue := func(samples int) float64 {
		return heterogeneity([]Level{levelOf(0, 1e5), levelOf(0, 1e5), levelOf(math.Tanh(4/math.Sqrt(float64(samples-3))), samples)})
	}
	linktest.Near(t, "p with a large level", pValue(100), math.Exp(-8), 1e-5)
	if p := pValue(12); p < 10*math.Exp(-8) || p > findings.Threshold {
		t.Errorf("p with a small level is %g", p)
	}
}

func TestHasGroupsMatchesItsSlowTwin(t *testing.T) {
	const n = 9 * enoughToVary
	for varying, want := range map[int]bool{0: false, 1: true, n: true} {
		data := scenario.Gaussian.Draw("", n, 1, linktest.Seeded(1))
		context := NewVariable(data.Columns[2])
		// In the context's lowest third the first gene is constant, but for some samples, which a few spaced ones pass over.
		low := slices.Sorted(slices.Values(context.Order[:n/3]))
		for _, s := range slices.Concat(low[:1], low[min(len(low), 1+varying):]) {
			data.Columns[0][s] = 0
		}
		g := Ordered{Link: Link{NewVariable(data.Columns[0]), NewVariable(data.Columns[1]), []Variable{context}}}
		c, slow := g.Split(findings.Trend)
		for _, region := range context.Regions(findings.Trend, c) {
			_, ok := g.Within(lists.Map(context.Values, region.Holds), g.GroupTerms())
			slow = slow && ok
		}
		if g.hasGroups(findings.Trend) != want || slow != want {
			t.Errorf("with %d samples that vary: got %t, and %t the slow way", varying, g.hasGroups(findings.Trend), slow)
		}
	}
}
