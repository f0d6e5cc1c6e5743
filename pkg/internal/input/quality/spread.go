package quality

// Spread sums up the distribution of one sample's values.
type Spread struct {
	Sample string `json:"sample"`
	// Quantiles are those at 5, 25, 50, 75 and 95%.
	Quantiles [5]float64 `json:"quantiles"`
}

// SpreadProbabilities returns those of a spread's quantiles.
func SpreadProbabilities() []float64 { return []float64{0.05, 0.25, 0.5, 0.75, 0.95} }

// Spreads returns the spread of each sample that has such quantiles.
func Spreads(samples []string, quantiles [][]float64) (spreads []Spread) {
	for s, q := range quantiles {
		if q != nil {
			spreads = append(spreads, Spread{Sample: samples[s], Quantiles: [5]float64(q)})
		}
	}
	return spreads
}
