package dataset

import (
	"fmt"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

const (
	// Values look like raw counts if the largest is above countsFrom, and above countSkew times the median.
	countsFrom = 100
	countSkew  = 10
	// Fractions that stay below logsUpTo look like logarithms: 2 to that power is 33 million.
	logsUpTo = 25
)

// scaleWarning says why a transform looks wrong for the values, and is empty if it does not.
func scaleWarning(values []float64, transform string) string {
	low, median, high, whole := sampleRange(values)
	switch {
	case transform == expression.MethodNone && low >= 0 && high > countsFrom && high > countSkew*median:
		return fmt.Sprintf("the values look like raw counts (median about %.4g, largest about %.4g), whose skew makes false strata: consider --transform log2", median, high)
	case transform == expression.MethodLog2 && high < logsUpTo && !whole:
		return fmt.Sprintf("the values are fractions up to about %.4g, so they may be logarithms already: check that --transform log2 is wanted", high)
	}
	return ""
}

// sampleRange describes values by an even sample of them. All numbers are NaN if that has no value.
func sampleRange(values []float64) (low, median, high float64, whole bool) {
	const most = 50_000
	var some []float64
	for _, i := range lists.Scattered(len(values), most) {
		if !math.IsNaN(values[i]) {
			some = append(some, values[i])
		}
	}
	if len(some) == 0 {
		return math.NaN(), math.NaN(), math.NaN(), false
	}
	slices.Sort(some)
	fractions := slices.ContainsFunc(some, func(x float64) bool { return x != math.Trunc(x) })
	return some[0], some[len(some)/2], some[len(some)-1], !fractions
}
