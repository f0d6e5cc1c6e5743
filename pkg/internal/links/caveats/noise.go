package caveats

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/stat"
)

// Measurement noise weakens links, and there is more of it where a gene is low: few reads, or an array's background. So a context that
// moves a gene's level moves all its links a little. A pool of links shows that, and so does a single link along a programme in a
// large cohort. This file says how large the noise may be at each level, so that those tests can tolerate the change that follows from it.

// assumedNoise is the share of a gene's variance that is taken for noise, where no read counts tell it.
const assumedNoise = 0.15

// Noise returns, for some samples of the analysis, the share of a gene's local variance that may be noise at each one's level.
// It takes the gene's measured values in all samples.
//
// It compares the noise with the room that a standard deviation of the normal scores takes up at that level. Where
// a gene's values bunch, as they do in a background, that room is small.
func (c Cohort) Noise(measured []float64, samples []int) []float64 {
	values, n := lists.Pick(measured, samples), len(samples)
	if c.Scale.OffBelow > 0 && !c.Scale.AreLogs {
		values = lists.Map(values, func(x float64) float64 { return math.Log2(max(0, x) + 1) })
	}
	v, shares := statistic.NewVariable(values), make([]float64, n)
	variance, reach, meanSize := assumedNoise*stat.Variance(values, nil), n/8, stat.Mean(c.LibrarySizes, nil)
	for rank, i := range v.Order {
		if c.LibrarySizes != nil {
			reads := math.Exp2(values[i])
			if c.IsNormalized {
				reads *= max(1, c.LibrarySizes[samples[i]]) / meanSize
			}
			variance = 1 / (reads * math.Ln2 * math.Ln2) // Poisson's, on the scale of log2
		}
		low, high := v.Order[max(0, rank-reach)], v.Order[min(n-1, rank+reach)]
		shares[i] = 1
		if room := (values[high] - values[low]) / (v.Scores[high] - v.Scores[low]); variance < room*room {
			shares[i] = variance / (room * room)
		}
		if c.Scale.Background != 0 { // the background's share of the intensity, squared
			shares[i] = max(shares[i], math.Exp2(2*min(0, c.Scale.Background-values[i])))
		}
	}
	return shares
}

// Drift returns the share by which a gene's noise may change its correlations, for each standard deviation of some centred weights.
// left is the share of the gene's variance that the context leaves. A correlation is the true one times the root of each gene's share of signal.
func Drift(noise, weights []float64, left float64) float64 {
	const leastSignal = 0.25
	signal := max(leastSignal*left, left-stat.Mean(noise, nil))
	return -simd.Dot(noise, weights) / math.Sqrt(float64(len(weights))*simd.Dot(weights, weights)) / signal / 2
}
