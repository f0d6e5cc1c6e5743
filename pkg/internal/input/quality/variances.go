package quality

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// AreZScores reports whether the genes were scaled to one variance, which then cannot rank them. If the
// samples are a part of those that were scaled, each gene's mean and spread differ from 0 and 1 by chance.
func AreZScores(m *expression.Matrix) bool {
	const enough, rounding, leastSlack, errors = 500, 0.01, 0.1, 2.5
	var shifts, spreads []float64
	for _, g := range lists.Spaced(lists.Sequence(len(m.Genes)), enough) {
		if mean, variance := m.Moments(g); variance > 0 {
			shifts, spreads = append(shifts, math.Abs(mean)), append(spreads, math.Sqrt(variance))
		}
	}
	shifts, spreads = ascending(shifts), ascending(spreads)
	low, high, slack := quantile(spreads, 0.1), quantile(spreads, 0.9), max(leastSlack, errors/math.Sqrt(float64(len(m.Samples))))
	return high <= (1+rounding)*low || low >= 1-slack && high <= 1+slack && quantile(shifts, 0.9) <= slack
}
