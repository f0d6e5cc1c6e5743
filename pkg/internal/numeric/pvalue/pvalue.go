// Package pvalue converts between p-values, z-scores and q-values.
package pvalue

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// QValues returns Benjamini and Hochberg's adjustment of some p-values, in their order.
// They come from so many tests, of which the others have p = 1.
func QValues(p []float64, tests int) []float64 {
	q, least, order := make([]float64, len(p)), 1.0, lists.Descending(p)
	slices.Reverse(order)
	for rank, i := range slices.Backward(order) {
		least = min(least, p[i]*float64(tests)/float64(rank+1))
		q[i] = least
	}
	return q
}
