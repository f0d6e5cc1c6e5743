package report

// Spread sums up the distribution of one sample's values.
type Spread struct {
	Sample string `json:"sample"`
	// Quantiles are those at 5, 25, 50, 75 and 95%.
	Quantiles [5]float64 `json:"quantiles"`
}
