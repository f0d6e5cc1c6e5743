package quality

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/stat"
)

const (
	// A gene needs leastReads to count as expressed, at the median library size, as in edgeR's filterByExpr.
	leastReads = 10
	// fewestForSizes is the number of genes below which a sample's total says more about those genes than about its library.
	fewestForSizes = 20
)

// Counts describes a matrix of read counts, or of abundances that were made from them, such as TPM.
type Counts struct {
	// AreReads is false for such abundances, and AreLogs says that the values are log2(x + 1).
	AreReads, AreLogs bool
	// Sizes has each sample's total, before any logarithm. It is nil unless the values are reads of enough genes.
	Sizes []float64
}

// FindCounts returns nil for other values, such as those of an array. forLog2 says that the user asked for their logarithms.
func FindCounts(m *expression.Matrix, forLog2 bool) *Counts {
	const (
		most = 1 << 16
		// Counts have a long tail: their largest passes leastTop, and skew times their median.
		leastTop, skew = 100, 10
		// The logarithms of counts reach from 0 to between these.
		leastLogTop, mostLogTop = 5, 30
		// Abundances have at least this share of zeros, and add up to a million at most. Estimated reads have fractions too, but larger totals.
		leastZeros, mostAbundance = 0.002, 2e6
	)
	some := ascending(lists.Pick(m.Values, lists.Scattered(len(m.Values), most)))
	if len(some) == 0 || some[0] < 0 {
		return nil
	}
	top := some[len(some)-1]
	isLinear := forLog2 || top > leastTop && top > skew*quantile(some, 0.5)
	hasZeros := quantile(some, leastZeros) == 0
	c := &Counts{AreLogs: !isLinear}
	switch {
	case isLinear && hasOnlyWholeNumbers(some):
		c.AreReads = true
	case isLinear && hasZeros && top > leastTop:
		c.AreReads = median(c.totals(m)) > mostAbundance
	case !isLinear && hasZeros && top > leastLogTop && top < mostLogTop && !hasOnlyWholeNumbers(some):
		c.AreReads = areLogsOfWholeNumbers(some)
	default:
		return nil
	}
	if c.AreReads && len(m.Genes) >= fewestForSizes {
		c.Sizes = c.totals(m)
	}
	return c
}

// areLogsOfWholeNumbers looks at the small values, whose rounding hides least.
func areLogsOfWholeNumbers(sorted []float64) bool {
	const small, rounding, enough = 4, 0.06, 10
	counts := lists.Map(slices.DeleteFunc(slices.Clone(sorted), func(x float64) bool { return x == 0 || x > small }), math.Exp2)
	return len(counts) >= enough && !slices.ContainsFunc(counts, func(x float64) bool { return math.Abs(x-math.Round(x)) > rounding })
}

// linear undoes the logarithm, if there is one.
func (c *Counts) linear(x float64) float64 {
	if c.AreLogs {
		return math.Exp2(x) - 1
	}
	return x
}

func (c *Counts) totals(m *expression.Matrix) []float64 {
	totals := make([]float64, len(m.Samples))
	for g := range m.Genes {
		for s, x := range m.Gene(g) {
			if isPresent(x) {
				totals[s] += c.linear(x)
			}
		}
	}
	return totals
}

// Least is the value, before any logarithm, that a gene needs to count as expressed.
func (c *Counts) Least() float64 {
	if c.AreReads {
		return leastReads
	}
	return 1
}

// OffBelow is the value, before any logarithm, under which a gene is hardly expressed in a typical library.
// That is Least, or one read per million if that is more.
func (c *Counts) OffBelow() float64 {
	if c.Sizes == nil {
		return c.Least()
	}
	return max(c.Least(), median(c.Sizes)/1e6)
}

// Expressed marks the genes that edgeR's filterByExpr keeps when it is given no groups: those that
// reach Least, at the median library size, in 10 samples and 70% of the others.
func (c *Counts) Expressed(m *expression.Matrix) []bool {
	const fewSamples, share = 10, 0.7
	least := slices.Repeat([]float64{c.Least()}, len(m.Samples))
	if typical := median(c.Sizes); typical > 0 {
		least = lists.Map(c.Sizes, func(size float64) float64 { return c.Least() * max(1, size) / typical })
	}
	if c.AreLogs {
		least = lists.Map(least, func(x float64) float64 { return math.Log2(x + 1) })
	}
	return lists.Marks(len(m.Genes), func(g int) bool {
		var present, reached float64
		for s, x := range m.Gene(g) {
			if isPresent(x) {
				present++
			}
			if x >= least[s] {
				reached++
			}
		}
		return reached >= min(present, fewSamples+share*(present-fewSamples))
	})
}

// HighLevel returns the value above which a gene is plainly expressed on any platform: the upper quartile of the matrix.
func HighLevel(m *expression.Matrix) float64 {
	return quantile(ascending(lists.Pick(m.Values, lists.Scattered(len(m.Values), 1<<16))), 0.75)
}

// Background returns the level at which the logarithms of an array's intensities bottom out. It is 0 for other values: those
// that are negative or too large, or whose genes differ less in their levels than each varies, as scaled values do.
func Background(m *expression.Matrix) float64 {
	const lowest, mostLog, mostGenes = 0.02, 30, 2000
	some := ascending(lists.Pick(m.Values, lists.Scattered(len(m.Values), 1<<16)))
	if len(some) == 0 || quantile(some, lowest) <= 0 || some[len(some)-1] > mostLog {
		return 0
	}
	var means, variances []float64
	for _, g := range lists.Scattered(len(m.Genes), mostGenes) {
		if mean, variance := m.Moments(g); variance > 0 {
			means, variances = append(means, mean), append(variances, variance)
		}
	}
	if !(stat.Variance(means, nil) > median(variances)) {
		return 0
	}
	return quantile(some, lowest)
}
