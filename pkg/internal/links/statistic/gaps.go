package statistic

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// WithoutGaps returns the values that are not missing, and marks them unless that is all.
func WithoutGaps(values []float64) ([]float64, []bool) {
	if !slices.ContainsFunc(values, math.IsNaN) {
		return values, nil
	}
	marks := lists.Map(values, func(x float64) bool { return !math.IsNaN(x) })
	return lists.Keep(values, marks), marks
}

// Spread puts the values of some samples in their places among all, with zeros between. Nil marks all.
func Spread(values []float64, marks []bool) []float64 {
	if marks == nil {
		return values
	}
	all := make([]float64, len(marks))
	for s, marked := range marks {
		if marked {
			all[s], values = values[0], values[1:]
		}
	}
	return all
}
