package quality

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Genes is what the genes of a matrix have in common. An annotation such as a batch or an age lacks it.
type Genes struct {
	// count is that of the genes which vary. The others tell nothing.
	count int
	// wholeShare is that of the genes whose values are all whole numbers.
	wholeShare float64
	// low and high bound nearly all genes' values.
	low, high float64
	skewed    bool
}

// DescribeGenes describes some genes of a matrix, given by their indices.
func DescribeGenes(m *expression.Matrix, genes []int) Genes {
	const enough = 300
	rows := lists.Map(lists.Spaced(genes, enough), func(g int) []float64 { return someOf(m.Gene(g)) })
	rows = slices.DeleteFunc(rows, func(row []float64) bool { return len(row) == 0 || row[0] == row[len(row)-1] })
	d := Genes{count: len(rows)}
	var lows, highs []float64
	for _, row := range rows {
		if hasOnlyWholeNumbers(row) {
			d.wholeShare += 1 / float64(len(rows))
		}
		lows, highs = append(lows, quantile(row, 0)), append(highs, quantile(row, 1))
	}
	d.low, d.high, d.skewed = quantile(ascending(lows), 0), quantile(ascending(highs), 1), isSkewed(pooled(rows))
	return d
}

// WhyUnlike says how a row of values differs from the genes, and is empty if it could be one of them.
func (d Genes) WhyUnlike(values []float64) string {
	const mostWhole, leastSamples = 0.02, 6
	row := someOf(values)
	// A few genes span less than all would.
	middle, width := quantile(row, 0.5), (d.high-d.low)*(1+10/float64(d.count))
	switch {
	case d.count < 2 || len(row) < leastSamples || row[0] == row[len(row)-1]:
		return ""
	case d.wholeShare <= mostWhole && hasOnlyWholeNumbers(row):
		return "only whole numbers"
	case d.wholeShare > 1-mostWhole && !slices.ContainsFunc(row, isWhole):
		return "fractions among counts"
	// Skewed values have a long upper tail, in which one gene can lie far beyond the others.
	case !d.skewed && middle > d.high+width, middle < d.low-width, d.skewed && d.low >= 0 && middle < 0:
		return "values far outside the range of the genes"
	}
	return ""
}

// someOf returns evenly spaced values, sorted.
func someOf(values []float64) []float64 {
	const enough = 200
	return ascending(lists.Spaced(values, enough))
}

// hasOnlyWholeNumbers is false of a gene that is zero throughout.
func hasOnlyWholeNumbers(values []float64) bool {
	share, _ := wholeNumbers.share(values)
	return share == 1
}

// IsUsable reports whether a gene's values pass the default filter. It serves the choice among twins,
// which does not follow the filter's flags, so that every command takes the same one from a file.
func IsUsable(m *expression.Matrix, g int) bool {
	gene := &expression.Matrix{Genes: m.Genes[g : g+1], Samples: m.Samples, Values: m.Gene(g)}
	reasons, err := expression.DefaultFilter().Reasons(context.Background(), gene, 1)
	return err != nil || reasons[0] == ""
}

// Highest returns the one of some twins with the highest mean, among those that are usable if any is.
func Highest(m *expression.Matrix, twins []int) int {
	if usable := slices.DeleteFunc(slices.Clone(twins), func(g int) bool { return !IsUsable(m, g) }); len(usable) > 0 {
		twins = usable
	}
	best, highest := twins[0], math.Inf(-1)
	for _, g := range twins {
		if mean, _ := m.Moments(g); mean > highest {
			best, highest = g, mean
		}
	}
	return best
}
