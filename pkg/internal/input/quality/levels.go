package quality

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Strength is how clearly the values speak.
type Strength int

// The strengths, from none to the greatest.
const (
	Silent Strength = iota
	Moderate
	Strong
	Overwhelming
)

// Levels says on which side of a table the levels differ. Genes span orders of magnitude,
// and samples seldom do, so that is usually the side of the genes.
type Levels struct {
	InRows   bool
	Strength Strength
	// Share is the part of the variance that this side's levels explain, and Other is that of the other side.
	Share, Other float64
}

// strengths holds what each needs: a share, that share's ratio to the other side's, and a number of levels.
// Samples reach a share of about a half where all genes of a small panel rise and fall together.
var strengths = []struct {
	strength     Strength
	share, ratio float64
	levels       int
}{
	{Overwhelming, 0.85, 20, 30},
	{Strong, 0.7, 5, 10},
	{Moderate, 0.4, 3, 6},
}

// CompareLevels takes some columns of a table. It is silent on centred data, in which the genes have lost their levels,
// and where most values are zero, which hides them.
func CompareLevels(columns [][]float64) Levels {
	const fewest, mostNegative = 4, 0.2
	if len(columns) < fewest || len(columns[0]) < fewest {
		return Levels{}
	}
	if some := pooled(columns); !(quantile(some, mostNegative) >= 0 && quantile(some, 0.5) > 0) {
		return Levels{}
	}
	columns, _ = onEvenScale(columns)
	// Medians keep a few annotation columns or failed samples from passing for a spread of levels.
	profile := rowMedians(columns)
	var shifts, noises []float64
	for _, column := range columns {
		if x, typical := shared(column, profile); len(x) >= fewest {
			floats.Sub(x, typical)
			shift, noise := stat.MeanVariance(x, nil)
			shifts, noises = append(shifts, shift), append(noises, noise)
		}
	}
	noise := median(noises)
	beyondNoise := func(levels []float64, values int) float64 {
		_, deviation := typical(levels)
		return max(0, deviation*deviation-noise/float64(values))
	}
	ofRows, ofColumns := beyondNoise(profile, len(columns)), beyondNoise(shifts, len(profile))
	total := ofRows + ofColumns + noise
	l := Levels{InRows: ofRows > ofColumns, Share: max(ofRows, ofColumns) / total, Other: min(ofRows, ofColumns) / total}
	count := len(columns)
	if math.IsNaN(l.Share) {
		return Levels{}
	}
	if l.InRows {
		count = len(profile)
	}
	for _, s := range strengths {
		if l.Share >= s.share && l.Share >= s.ratio*l.Other && count >= s.levels {
			l.Strength = max(l.Strength, s.strength)
		}
	}
	return l
}
