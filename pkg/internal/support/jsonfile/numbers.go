package jsonfile

import "math"

// UnlessNaN returns nil for a figure that was not measured, as JSON cannot hold NaN.
func UnlessNaN(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}

// OrNaN undoes UnlessNaN.
func OrNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
