package findings

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// twoSided returns the chance that a standard normal deviate is larger in size than z.
func twoSided(z float64) float64 { return max(minPValue, math.Erfc(math.Abs(z)/math.Sqrt2)) }

// minPValue stands in for zero, which would claim certainty.
const minPValue = 1e-300

// deviate is the inverse of twoSided.
func deviate(p float64) float64 { return math.Abs(distuv.UnitNormal.Quantile(min(1, p) / 2)) }
