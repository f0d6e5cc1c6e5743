package pvalue

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// TwoSided returns the chance that a standard normal deviate is larger in size than z.
func TwoSided(z float64) float64 { return max(Least, math.Erfc(math.Abs(z)/math.Sqrt2)) }

// Least stands in for zero, which would claim certainty.
const Least = 1e-300

// Deviate is the inverse of TwoSided.
func Deviate(p float64) float64 { return math.Abs(distuv.UnitNormal.Quantile(min(1, p) / 2)) }
