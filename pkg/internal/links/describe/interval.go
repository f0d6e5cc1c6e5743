package describe

import (
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
)

// widenToward moves the end of a group's interval that faces the other group's
// correlation. A link is reported because its groups differ, so a finding that only
// just passed has probably had luck, and its true correlations lie closer together.
func widenToward(g *findings.Group, other float64, e statistic.Estimate, slack, leastZ float64) {
	if reach := selectedReach(slack, leastZ); other < g.R {
		g.Low = e.Moved(-reach)
	} else {
		g.High = e.Moved(reach)
	}
}

// selectedReach returns how many standard errors the truth may lie short of an
// estimate that would still have been reported slack standard errors lower.
//
// It inverts the normal distribution that is truncated there. That alone has no limit
// as the slack nears 0, so the error is also capped at a size that only 1 in 200 of the
// reported links can be expected to pass: the hybrid interval of Andrews, Kitagawa and McCloskey.
func selectedReach(slack, leastZ float64) float64 {
	survival, limit := distuv.UnitNormal.Survival, pvalue.Deviate(pvalue.TwoSided(leastZ)/10)
	low, high := statistic.UsualReach, max(limit, statistic.UsualReach)
	pastLimit := survival(limit)
	for range 40 {
		reach := (low + high) / 2
		beyond := (survival(reach) - pastLimit) / (survival(reach-max(0, slack)) - pastLimit)
		if beyond > statistic.MissedEachSide {
			low = reach
		} else {
			high = reach
		}
	}
	return high
}
