package plotdata

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
)

// Spread sums up the distribution of one sample's values.
type Spread struct {
	Sample string `json:"sample"`
	// Quantiles are those at 5, 25, 50, 75 and 95%.
	Quantiles [5]float64 `json:"quantiles"`
}

// Spreads returns the spread of each sample that has values.
func Spreads(ctx context.Context, m *expression.Matrix, threads int) ([]Spread, error) {
	all, err := expression.SampleQuantiles(ctx, m, []float64{0.05, 0.25, 0.5, 0.75, 0.95}, threads)
	var spreads []Spread
	for s, q := range all {
		if q != nil {
			spreads = append(spreads, Spread{Sample: m.Samples[s], Quantiles: [5]float64(q)})
		}
	}
	return spreads, err
}
