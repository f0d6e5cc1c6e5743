package gauss

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Table holds complete data twice: as given, to place samples in boxes exactly,
// and standardised, for all arithmetic.
type Table struct {
	Samples int
	Raw     [][]float64
	Std     [][]float64 // mean 0 and mean square 1; all zero where SD is 0
	Mean    []float64
	SD      []float64 // with divisor Samples
}

// NewTable standardises finite columns of one length. It keeps columns as Raw.
func NewTable(columns [][]float64) *Table {
	d := len(columns)
	t := &Table{Raw: columns, Std: make([][]float64, d), Mean: make([]float64, d), SD: make([]float64, d)}
	for v, column := range columns {
		t.Samples = len(column)
		t.Std[v] = make([]float64, len(column))
		t.Mean[v], t.SD[v] = standardise(t.Std[v], column)
	}
	return t
}

// Among returns the table of a few variables, numbered by their position. It shares their values.
func (t *Table) Among(nodes []int) *Table {
	return &Table{t.Samples, lists.Pick(t.Raw, nodes), lists.Pick(t.Std, nodes), lists.Pick(t.Mean, nodes), lists.Pick(t.SD, nodes)}
}

// standardise measures from the first value, so that a large offset costs no digits.
func standardise(dst, x []float64) (mean, sd float64) {
	if len(x) == 0 {
		return 0, 0
	}
	n := float64(len(x))
	for i, v := range x {
		dst[i] = v - x[0]
	}
	shift := floats.Sum(dst) / n
	floats.AddConst(-shift, dst)
	sd = math.Sqrt(floats.Dot(dst, dst) / n)
	if sd > 0 {
		floats.Scale(1/sd, dst)
	}
	return x[0] + shift, sd
}

// Correlation returns the sample correlation of two variables.
func (t *Table) Correlation(a, b int) float64 {
	if a == b {
		return 1
	}
	return simd.Dot(t.Std[a], t.Std[b]) / float64(t.Samples)
}

// Gather fills the square matrix dst with entry(a, b) for all pairs of nodes; entry is symmetric.
func Gather(dst []float64, nodes []int, entry func(a, b int) float64) []float64 {
	k := len(nodes)
	dst = Resize(dst, k*k)
	for i, a := range nodes {
		for j, b := range nodes[:i+1] {
			dst[i*k+j] = entry(a, b)
			dst[j*k+i] = dst[i*k+j]
		}
	}
	return dst
}

// Between these standard deviations, a variance is well within the range of a float64.
const minSD, maxSD = 1e-150, 1e150

// Degenerate returns a variable that is constant, or whose variance a float64 cannot hold, or -1.
func (t *Table) Degenerate() int {
	return slices.IndexFunc(t.SD, func(sd float64) bool { return !(sd > minSD && sd < maxSD) })
}

// PartialCorrelation returns the correlation of the last two of nodes given the
// others, over some samples and about their own means. It is NaN where those
// samples are too few, or leave either node no variance.
func (t *Table) PartialCorrelation(nodes, samples []int) float64 {
	k := len(nodes)
	if len(samples) <= k {
		return math.NaN()
	}
	columns := make([][]float64, k)
	for i, v := range nodes {
		columns[i] = lists.Pick(t.Std[v], samples)
	}
	return regress.PartialCorrelation(columns[k-2], columns[k-1], columns[:k-2]...)
}
