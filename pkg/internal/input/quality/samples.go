package quality

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// A sample is unusual if it differs from the typical one by more than chance would give in so
// many genes, by more than the samples differ among themselves, and by enough to matter.

const (
	// falseAlarm is the chance, for each check, that sampling error alone makes any sample of a table stand out.
	falseAlarm = 1e-3
	// fewestValues is the number of samples, and of genes, below which nothing is typical.
	fewestValues = 3
	// The checks look at no more than mostGenes. With very many samples they look at fewer, but at enoughGenes.
	mostGenes, enoughGenes, mostCells = 1000, 100, 1 << 20
)

// UnusualSample is one that does not behave like the others. Its JSON is part of the stored format.
type UnusualSample struct {
	Sample string `json:"sample"`
	// Reasons are for people, as in "its correlation with the other samples is 0.03, where 0.91 is typical".
	Reasons []string `json:"reasons"`
}

// UnusualSamples returns the samples whose range, distribution or correlation with the rest sets them
// apart, as that of an annotation column or of a failed assay does. A sample without values is not one.
// floor is what [FindFloor] returned.
func UnusualSamples(m *expression.Matrix, floor *Floor) (unusual []UnusualSample) {
	genes := lists.Spaced(lists.Sequence(len(m.Genes)), min(mostGenes, max(enoughGenes, mostCells/max(1, len(m.Samples)))))
	// A value far below the rest would decide a sample's spread, so genes that are off are skipped, and the floor counts as missing.
	genes = slices.DeleteFunc(genes, func(g int) bool { return !slices.ContainsFunc(m.Gene(g), isNonzero) })
	var names []string
	var columns [][]float64
	for s, name := range m.Samples {
		column := lists.Map(genes, func(g int) float64 { return m.Gene(g)[s] })
		if !slices.ContainsFunc(column, isPresent) {
			continue
		}
		for g, x := range column {
			if floor != nil && x == floor.Value {
				column[g] = math.NaN()
			}
		}
		names, columns = append(names, name), append(columns, column)
	}
	if min(len(columns), len(genes)) < fewestValues {
		return nil
	}
	c := newCohort(columns)
	c.checkLevels()
	if c.hasEnoughGenes() {
		c.checkSpreads()
		c.checkCorrelations()
		c.checkKinds()
	}
	for s, reasons := range c.reasons {
		if reasons != nil {
			unusual = append(unusual, UnusualSample{names[s], reasons})
		}
	}
	return unusual
}

// cohort holds, by sample, how each compares with the typical one. A figure is NaN if the sample has too few values.
type cohort struct {
	raw    [][]float64
	logged bool
	// isSparse says that the typical sample has only a few values above zero, so that one with none is no surprise.
	isSparse bool

	values                               []float64 // their number
	shifts, noises, spreads, correlation []float64
	reasons                              [][]string
	// usualRange is worked out when the first reason needs it.
	usualRange string
}

func newCohort(columns [][]float64) *cohort {
	blank := func() []float64 { return slices.Repeat([]float64{math.NaN()}, len(columns)) }
	c := &cohort{raw: columns, values: blank(), shifts: blank(), noises: blank(), spreads: blank(), correlation: blank(), reasons: make([][]string, len(columns))}
	columns, c.logged = onEvenScale(columns)
	c.isSparse = median(lists.Map(c.raw, func(values []float64) float64 {
		share, among := zeros.share(values)
		return math.Pow(share, among/4)
	})) > c.chance()
	profile := rowMedians(columns)
	for s, column := range columns {
		x, typical := shared(column, profile)
		if len(x) < fewestValues {
			continue
		}
		c.values[s], c.spreads[s], c.correlation[s] = float64(len(x)), stat.StdDev(x, nil), stat.Correlation(x, typical, nil)
		floats.Sub(x, typical)
		c.shifts[s], c.noises[s] = stat.MeanStdDev(x, nil)
	}
	return c
}

func (c *cohort) flag(sample int, format string, args ...any) {
	c.reasons[sample] = append(c.reasons[sample], fmt.Sprintf(format, args...))
}

// hasEnoughGenes is false where the genes are so few, for the number of samples, that any pattern of them will occur.
func (c *cohort) hasEnoughGenes() bool {
	return float64(len(c.raw[0])) >= max(5, math.Log2(float64(len(c.raw))))
}

// chance is the false alarm rate for one sample.
func (c *cohort) chance() float64 { return falseAlarm / float64(len(c.raw)) }

// reach is how many of the samples' own standard deviations count as far. Few samples tell that deviation poorly.
func (c *cohort) reach() float64 { return 6 + 24/float64(len(c.raw)) }

// ranges words the middle 90% of a sample's values, and of all.
func (c *cohort) ranges(sample int) string {
	const enough = 101
	if c.usualRange == "" {
		var lows, highs []float64
		for _, column := range lists.Spaced(c.raw, enough) {
			sorted := ascending(column)
			lows, highs = append(lows, quantile(sorted, 0.05)), append(highs, quantile(sorted, 0.95))
		}
		c.usualRange = fmt.Sprintf("%.3g to %.3g", median(lows), median(highs))
	}
	own := ascending(c.raw[sample])
	return fmt.Sprintf("mostly %.3g to %.3g, where %s is typical", quantile(own, 0.05), quantile(own, 0.95), c.usualRange)
}

func (c *cohort) checkLevels() {
	// A shift matters if it is most of a sample's own spread. Libraries often differ fourfold in depth.
	const shareOfSpread, leastLogShift = 0.75, 2
	centre, deviation := typical(c.shifts)
	material, noise, reach := shareOfSpread*median(c.spreads), median(c.noises), c.reach()
	if c.logged {
		material = max(material, leastLogShift)
	}
	if !c.hasEnoughGenes() {
		reach *= 2
	}
	for s, shift := range c.shifts {
		if distance := math.Abs(shift - centre); distance > material && distance > reach*max(deviation, noise/math.Sqrt(c.values[s])) {
			c.flag(s, "its values are far %s (%s)", map[bool]string{true: "higher", false: "lower"}[shift > centre], c.ranges(s))
		}
	}
}

func (c *cohort) checkSpreads() {
	const leastRatio = 2.5
	usual := median(c.spreads)
	_, deviation := typical(lists.Map(c.spreads, math.Log))
	for s, spread := range c.spreads {
		ratio := spread / usual
		if !(usual > 0 && math.Abs(math.Log(ratio)) > max(math.Log(leastRatio), c.reach()*deviation)) {
			continue
		}
		variances := distuv.ChiSquared{K: c.values[s] - 1}
		below := variances.CDF(variances.K * min(ratio*ratio, math.MaxFloat32))
		switch {
		case min(below, 1-below) > c.chance(), ratio < 1 && c.isSparse:
		case spread == 0:
			c.flag(s, "all its values are the same")
		case c.reasons[s] == nil:
			c.flag(s, "its values vary far %s (%s)", map[bool]string{true: "more", false: "less"}[ratio > 1], c.ranges(s))
		}
	}
}

// checkCorrelations needs genes that differ in level. In centred data no sample resembles the typical one.
func (c *cohort) checkCorrelations() {
	const leastTypical, leastDrop, nearlyOne = 0.5, 0.2, 0.9999
	usual := median(c.correlation)
	if !(usual >= leastTypical) {
		return
	}
	fisher := lists.Map(c.correlation, func(r float64) float64 { return math.Atanh(max(-nearlyOne, min(r, nearlyOne))) })
	centre, deviation := typical(fisher)
	sure := -distuv.UnitNormal.Quantile(c.chance())
	for s, r := range c.correlation {
		drop, reach := centre-fisher[s], c.reach()
		if r < usual/3 { // Next to no resemblance stands out even among several tissues.
			reach = 3
		}
		if r < usual-leastDrop && drop > reach*deviation && drop*math.Sqrt(c.values[s]-3) > sure {
			c.flag(s, "its correlation with the other samples is %.2f, where %.2f is typical", r, usual)
		}
	}
}
