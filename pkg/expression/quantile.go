package expression

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// tileWidth samples are copied out of the matrix together, which uses whole cache lines.
	tileWidth = 16
	// maxBands is the most runs of samples that are summed apart. It does not
	// depend on the threads, so neither does the rounding of the target.
	maxBands = 64
)

// NormalizeQuantiles gives every sample the same distribution, and returns that
// target: the mean of the samples' sorted values, one entry for each gene.
//
// The result is that of limma's normalizeQuantiles. Tied values get the target
// at their mean rank. A sample with missing values is stretched to the target's
// length, and its missing values stay missing. A sample with a single value,
// which limma refuses, gets the target's median and does not shape the target.
func NormalizeQuantiles(ctx context.Context, m *Matrix, threads int) ([]float64, error) {
	return normalizeQuantiles(ctx, m, threads, &Distributions{})
}

func normalizeQuantiles(ctx context.Context, m *Matrix, threads int, d *Distributions) ([]float64, error) {
	sums, ranks := make([][]float64, maxBands), make([][]rankPair, len(m.Samples))
	d.Before, d.After = make([][]float64, len(m.Samples)), make([][]float64, len(m.Samples))
	observed, err := rankSamples(ctx, m, threads, func(band, sample int, sorted []float64) {
		d.Before[sample], ranks[sample] = quantilesOf(sorted, d.Probabilities), ranksAround(sorted, d.Probabilities)
		if len(sorted) < 2 {
			return
		}
		if sums[band] == nil {
			sums[band] = make([]float64, len(m.Genes))
		}
		addStretched(sums[band], sorted)
	})
	if err != nil {
		return nil, err
	}
	var samples float64
	for _, n := range observed {
		if n >= 2 {
			samples++
		}
	}
	if samples == 0 {
		return nil, fault.Inputf("quantile normalization needs a sample with values of two genes or more: turn it off")
	}
	target := make([]float64, len(m.Genes))
	for _, sum := range sums {
		if sum != nil {
			floats.Add(target, sum)
		}
	}
	for i := range target {
		target[i] /= samples
	}
	if !finite(target[len(target)-1] - target[0]) {
		return nil, fault.Inputf("the values are too large to add up: check their units")
	}
	for s, pairs := range ranks {
		start, step := targetScale(observed[s], target)
		for _, p := range pairs {
			ends := []float64{interpolate(target, start+p.below*step), interpolate(target, start+p.above*step)}
			d.After[s] = append(d.After[s], interpolate(ends, p.share))
		}
	}
	return target, ranksToTarget(ctx, m, observed, target, threads)
}

// MapToQuantiles gives every sample the distribution of a target from
// NormalizeQuantiles. A sample's result does not depend on the other samples.
func MapToQuantiles(ctx context.Context, m *Matrix, target []float64, threads int) error {
	if len(target) == 0 || !slices.IsSorted(target) || !finite(target[len(target)-1]-target[0]) {
		return fault.Inputf("the target of quantile normalization must be a rising list of finite numbers")
	}
	observed, err := rankSamples(ctx, m, threads, func(int, int, []float64) {})
	if err != nil {
		return err
	}
	return ranksToTarget(ctx, m, observed, target, threads)
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// addStretched adds sorted to sum, after stretching it to the same length.
func addStretched(sum, sorted []float64) {
	if len(sorted) == len(sum) {
		floats.Add(sum, sorted)
		return
	}
	step := float64(len(sorted)-1) / float64(len(sum)-1)
	for i := range sum {
		sum[i] += interpolate(sorted, float64(i)*step)
	}
}

// rankSamples replaces each value by its rank within its sample, shows visit
// each sample's sorted values, and returns how many values each sample has.
func rankSamples(ctx context.Context, m *Matrix, threads int, visit func(band, sample int, sorted []float64)) ([]int, error) {
	observed := make([]int, len(m.Samples))
	return observed, eachSample(ctx, m, threads, true, func(s *sorter, band, sample int, values []float64) {
		s.rank(values)
		observed[sample] = len(s.sorted)
		visit(band, sample, s.sorted)
	})
}

// targetScale places the ranks of a sample with n values on the target: rank r is at start + r*step.
func targetScale(n int, target []float64) (start, step float64) {
	last := float64(len(target) - 1)
	if n < 2 {
		return last / 2, 0
	}
	return 0, last / float64(n-1)
}

func ranksToTarget(ctx context.Context, m *Matrix, observed []int, target []float64, threads int) error {
	start, step := make([]float64, len(observed)), make([]float64, len(observed))
	for s, n := range observed {
		start[s], step[s] = targetScale(n, target)
	}
	return parallel.For(ctx, len(m.Genes), threads, func(_, g int) error {
		values := m.Gene(g)
		for s, rank := range values {
			if !math.IsNaN(rank) {
				values[s] = interpolate(target, start[s]+rank*step[s])
			}
		}
		return nil
	})
}

// eachSample hands visit a copy of each sample's values, and with store copies
// them back. The samples of one band are visited in order, by one goroutine.
func eachSample(ctx context.Context, m *Matrix, threads int, store bool, visit func(s *sorter, band, sample int, values []float64)) error {
	genes, tiles := len(m.Genes), (len(m.Samples)+tileWidth-1)/tileWidth
	bands := min(tiles, maxBands)
	workers := parallel.Workers(bands, threads)
	sorters, buffers := make([]sorter, workers), make([][]float64, workers)
	return parallel.For(ctx, bands, threads, func(worker, band int) error {
		if buffers[worker] == nil {
			buffers[worker] = make([]float64, min(tileWidth, len(m.Samples))*genes)
		}
		buffer := buffers[worker]
		for tile := band * tiles / bands; tile < (band+1)*tiles/bands; tile++ {
			from, to := tile*tileWidth, min((tile+1)*tileWidth, len(m.Samples))
			for g := range genes {
				for i, x := range m.Gene(g)[from:to] {
					buffer[i*genes+g] = x
				}
			}
			for i := range to - from {
				visit(&sorters[worker], band, from+i, buffer[i*genes:(i+1)*genes])
			}
			for g := 0; store && g < genes; g++ {
				values := m.Gene(g)[from:to]
				for i := range values {
					values[i] = buffer[i*genes+g]
				}
			}
		}
		return nil
	})
}
