package quality

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
)

// Likeness says whether two groups of columns could all be samples of one assay.
type Likeness int

// The degrees of likeness.
const (
	Alike Likeness = iota
	// Apart columns differ more than samples usually do, but two tissues or two depths of sequencing could.
	Apart
	// Different columns hold different kinds of number.
	Different
)

// CompareGroups compares each column of a with the one at the same place in b, and returns what holds of all pairs.
func CompareGroups(a, b [][]float64) Likeness {
	least, smaller := Different, 0
	for i := range a {
		likeness, isSmaller := compareColumns(ascending(a[i]), ascending(b[i]))
		if least = min(least, likeness); isSmaller {
			smaller++
		}
	}
	if least == Apart && smaller%len(a) != 0 { // Libraries differ in depth too, but now one way and now the other.
		least = Alike
	}
	// Each measure follows its own pattern over the genes, which is the same in all samples.
	const within, between, enough = 0.7, 0.3, 30
	if least == Alike && len(a) > 1 && len(a[0]) >= enough && min(rankCorrelation(a[0], a[1]), rankCorrelation(b[0], b[1])) > within &&
		max(rankCorrelation(a[0], b[0]), rankCorrelation(a[1], b[1])) < between {
		return Apart
	}
	return least
}

// compareColumns takes sorted values. Zeros are left aside, as any measure may have many.
func compareColumns(x, y []float64) (likeness Likeness, isSmaller bool) {
	const apart, different = 4, 10 // ratios of typical sizes
	isZero := func(v float64) bool { return v == 0 }
	if x, y = slices.DeleteFunc(x, isZero), slices.DeleteFunc(y, isZero); min(len(x), len(y)) < fewestValues {
		return Alike, false
	}
	size := func(sorted []float64) float64 {
		return (math.Abs(quantile(sorted, 0.25)) + math.Abs(quantile(sorted, 0.75))) / 2
	}
	if isSmaller = size(x) <= size(y); !isSmaller {
		x, y = y, x
	}
	ratio := size(y) / size(x)
	// only reports whether one column has none of a kind of value, and the other has at least a share.
	only := func(has func(float64) bool, least float64) bool {
		k := kind{counts: isPresent, has: has}
		inX, _ := k.share(x)
		inY, _ := k.share(y)
		return min(inX, inY) == 0 && max(inX, inY) >= least
	}
	switch {
	case only(func(v float64) bool { return !isWhole(v) }, 0.6), x[0] > 0 && x[len(x)-1] <= 1 && quantile(y, 0.4) > apart,
		ratio >= different && quantile(x, 0.9) < quantile(y, 0.1):
		return Different, isSmaller
	case ratio >= apart, only(negatives.has, 0.25):
		return Apart, isSmaller
	}
	return Alike, isSmaller
}

func rankCorrelation(x, y []float64) float64 {
	x, y = shared(x, y)
	return stat.Correlation(ranks.Places(x, ranks.Ascending(x)), ranks.Places(y, ranks.Ascending(y)), nil)
}
