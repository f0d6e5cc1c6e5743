package likelihood

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/integrate/quad"
)

// axis is a quadrature rule for one node, in standardised units. No panel
// straddles a bound, so the integrand is smooth within each.
type axis struct {
	points  []float64 // ascending
	weights []float64
}

// extraPoints are added to each panel, so that even a narrow one integrates a cubic exactly.
const extraPoints = 2

// faultyRule is the number of points of a rule that is not used. In gonum 0.17 its
// outermost weights are 0, so it loses 1% of a panel.
const faultyRule = 26

// newAxis covers (-limit, limit) with Gauss-Legendre panels that end at the
// cuts, at about one point for each spacing.
func newAxis(cuts []float64, limit, spacing float64) axis {
	ends := slices.DeleteFunc(slices.Clone(cuts), func(c float64) bool { return math.Abs(c) >= limit })
	ends = append(ends, -limit, limit)
	slices.Sort(ends)
	ends = slices.Compact(ends)
	var a axis
	for i, to := range ends[1:] {
		count := extraPoints + int(math.Ceil((to-ends[i])/spacing))
		if count == faultyRule {
			count++
		}
		points, weights := make([]float64, count), make([]float64, count)
		quad.Legendre{}.FixedLocations(points, weights, ends[i], to)
		slices.Sort(points) // the rule is symmetric, so the weights still match
		a.points, a.weights = append(a.points, points...), append(a.weights, weights...)
	}
	return a
}

// after returns the index of the first point that is not below x.
func (a axis) after(x float64) int { return sort.SearchFloat64s(a.points, x) }

// lattice walks the quadrature points of one Gaussian in a box, one axis inside
// another. It skips those further than reach standard deviations from the centre,
// which in five dimensions is nearly all.
type lattice struct {
	axes     []axis
	from, to []int     // the box: these points of each axis
	factor   []float64 // Cholesky factor of the axes' covariance
	given    int       // leading axes that are conditioned on, not integrated
	reach    float64
	// visit gets each point's weight times its density given the leading axes.
	visit func(mass float64)

	index []int // the point being visited
	x, z  []float64
}

func (t *lattice) walk(level int, distance, mass float64) {
	k := len(t.axes)
	if level == k {
		t.visit(mass)
		return
	}
	mean, sd := 0.0, t.factor[level*k+level]
	for j, z := range t.z[:level] {
		mean += t.factor[level*k+j] * z
	}
	a, width := t.axes[level], sd*math.Sqrt(max(0, t.reach*t.reach-distance))
	for i := max(t.from[level], a.after(mean-width)); i < t.to[level] && a.points[i] <= mean+width; i++ {
		z := (a.points[i] - mean) / sd
		t.index[level], t.x[level], t.z[level] = i, a.points[i], z
		next := mass
		if level >= t.given {
			next *= a.weights[i] * math.Exp(-z*z/2) / (sd * math.Sqrt2 * math.SqrtPi)
		}
		t.walk(level+1, distance+z*z, next)
	}
}
