// Package quality judges a table by its values, whatever its headers say: which side differs in
// level, which samples are unlike the others, and whether two columns hold the same kind of number.
//
// It changes no value. The checks pass over missing values, and compare only a bounded part of the table.
package quality

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// ascending returns the finite values, sorted.
func ascending(values []float64) []float64 {
	finite := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
	slices.Sort(finite)
	return finite
}

// quantile takes sorted values, and returns NaN if there are none.
func quantile(sorted []float64, share float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	at, fraction := math.Modf(share * float64(len(sorted)-1))
	return (1-fraction)*sorted[int(at)] + fraction*sorted[min(int(at)+1, len(sorted)-1)]
}

func median(values []float64) float64 { return quantile(ascending(values), 0.5) }

// typical returns the median of some values, and their standard deviation as the median absolute deviation gives it.
func typical(values []float64) (centre, deviation float64) {
	const gaussianScale = 1.4826
	centre = median(values)
	distances := make([]float64, len(values))
	for i, x := range values {
		distances[i] = math.Abs(x - centre)
	}
	return centre, gaussianScale * median(distances)
}

// pooled returns some of the values of all columns, sorted.
func pooled(columns [][]float64) []float64 {
	const most = 150
	var some []float64
	for _, column := range lists.Spaced(columns, most) {
		some = append(some, lists.Spaced(column, most)...)
	}
	return ascending(some)
}

// isSkewed reports whether sorted values look like counts or intensities, and not like their logarithms.
func isSkewed(sorted []float64) bool {
	const tailRatio = 3
	positive := slices.DeleteFunc(slices.Clone(sorted), func(x float64) bool { return x <= 0 })
	low, middle, high := quantile(positive, 0.01), quantile(positive, 0.5), quantile(positive, 0.99)
	return quantile(sorted, 0.1) >= 0 && high-middle > tailRatio*(middle-low)
}

// logarithms returns those of a column, to base 2. A value of zero or less counts as half the column's least positive one.
func logarithms(column []float64) []float64 {
	least := math.MaxFloat64
	for _, x := range column {
		if x > 0 {
			least = min(least, x)
		}
	}
	logs := make([]float64, len(column))
	for i, x := range column {
		switch {
		case math.IsNaN(x) || x > 0:
			logs[i] = math.Log2(x)
		case least < math.MaxFloat64:
			logs[i] = math.Log2(least) - 1
		}
	}
	return logs
}

// onEvenScale returns the columns on a scale where differences are alike at all levels, and whether that is the log scale.
func onEvenScale(columns [][]float64) (scaled [][]float64, logged bool) {
	if !isSkewed(pooled(columns)) {
		return columns, false
	}
	scaled = make([][]float64, len(columns))
	for c, column := range columns {
		scaled[c] = logarithms(column)
	}
	return scaled, true
}

// rowMedians returns the typical column.
func rowMedians(columns [][]float64) []float64 {
	const enough = 101
	some := lists.Spaced(columns, enough)
	medians, row := make([]float64, len(columns[0])), make([]float64, len(some))
	for r := range medians {
		for i, column := range some {
			row[i] = column[r]
		}
		medians[r] = median(row)
	}
	return medians
}

// shared returns two columns in the rows where both have a value.
func shared(x, y []float64) (xs, ys []float64) {
	xs, ys = make([]float64, 0, len(x)), make([]float64, 0, len(x))
	for i := range x {
		if !math.IsNaN(x[i]) && !math.IsNaN(y[i]) {
			xs, ys = append(xs, x[i]), append(ys, y[i])
		}
	}
	return xs, ys
}

func isWhole(x float64) bool { return x == math.Trunc(x) }
