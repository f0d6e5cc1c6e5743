package main

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// mostIfVarying replaces mostFalse in the rows whose link does vary a little, as the table limits shows.
const mostIfVarying = 0.1

// limits prints how far the correlation of A and B given C differs between the outer thirds of C, in so many samples
// that chance hardly counts. It goes by plain regressions on normal scores, and not by the tests that it excuses.
func (s *study) limits(context.Context) error {
	s.header("Data", "r in the lowest third", "In the highest", "Difference", "Standard error")
	for _, c := range []struct {
		name    string
		sc      scenario.Scenario
		missing float64
		varies  bool
	}{
		{"Gaussian", scenario.Gaussian, 0, false},
		{scenario.GrowingNoise.Name, scenario.GrowingNoise, 0, true},
		{"Gaussian, the lowest 5% missing", scenario.Gaussian, 0.05, true},
		{"Gaussian, the lowest 15% missing", scenario.Gaussian, 0.15, true},
	} {
		rng := s.stream("limits", c.name)
		data := c.sc.Draw("", s.repeats(3_000_000), 1, rng)
		if c.missing > 0 {
			data, _ = gaps.Complete(scenario.Gaps(scenario.Lowest).In(data, c.missing, rng))
		}
		x := lists.Map(data.Columns, func(gene []float64) []float64 { return ranks.NormalScores(gene, ranks.Ascending(gene)) })
		order, third := ranks.Ascending(x[2]), data.Samples()/3
		within := func(samples []int) float64 {
			c := lists.Pick(x[2], samples)
			return regress.PartialCorrelation(lists.Pick(x[0], samples), lists.Pick(x[1], samples), c, ranks.Hinge(c, -0.8), ranks.Hinge(c, 0.8))
		}
		low, high := within(order[:third]), within(order[2*third:])
		standardError := math.Hypot(1-low*low, 1-high*high) / math.Sqrt(float64(third))
		s.row(c.name, decimals(3, low), decimals(3, high), decimals(3, high-low), decimals(3, standardError))
		s.expect(math.Abs(high-low) > 4*standardError == c.varies, "whether the link varies on %s", c.name)
	}
	return nil
}

// mostSmall returns the largest share of small p-values that a row may have.
func mostSmall(varies bool) float64 {
	if varies {
		return mostIfVarying
	}
	return mostFalse
}
