// Package depth compares the library sizes of groups of samples. Counting noise weakens every link of a shallow
// library and, unless the counts are normalized, libraries of unequal size link all genes.
package depth

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Unequal is the ratio of two library sizes from which the difference matters.
const Unequal = 1.5

// sureErrors is by how many standard errors two groups must differ.
const sureErrors = 3

// Group sums up the logarithms of some library sizes.
type Group struct{ mean, deviation, samples float64 }

// Of takes the library sizes of a group.
func Of(sizes []float64) Group {
	mean, deviation := stat.MeanStdDev(lists.Map(sizes, func(size float64) float64 { return math.Log(max(1, size)) }), nil)
	return Group{mean, deviation, float64(len(sizes))}
}

// Typical returns the geometric mean.
func (g Group) Typical() float64 { return math.Exp(g.mean) }

// Differs reports whether one group's libraries are clearly larger than the other's.
func (g Group) Differs(other Group) bool {
	noise := math.Hypot(g.deviation/math.Sqrt(g.samples), other.deviation/math.Sqrt(other.samples))
	return math.Abs(g.mean-other.mean) >= max(math.Log(Unequal), sureErrors*noise)
}

// IsUneven reports whether the sizes differ within the group: a tenth of them lie Unequal times above the smallest tenth, or more.
func (g Group) IsUneven() bool {
	return 2*distuv.UnitNormal.Quantile(0.9)*g.deviation >= math.Log(Unequal)
}

// ScattersMore reports whether the sizes are uneven, and clearly more so than the other group's.
func (g Group) ScattersMore(other Group) bool {
	noise := math.Sqrt(1/(2*g.samples) + 1/(2*other.samples))
	return g.IsUneven() && math.Log(g.deviation/other.deviation) >= max(math.Log(Unequal), sureErrors*noise)
}
