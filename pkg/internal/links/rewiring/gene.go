package rewiring

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// gene is ready for any context. A zero may be a failed measurement, so it counts as missing.
type gene struct {
	// scores are the normal scores of the other values, with NaN for a missing one.
	scores []float64
	// noise is the share of its variance that may be measurement noise at each sample's level. It is 1 at a zero.
	noise []float32
	// measured is nil if the cohort lacks that scale.
	measured []float64
}

// prepareGenes returns them in the order of the data.
func prepareGenes(ctx context.Context, c caveats.Cohort, threads int) ([]gene, error) {
	genes := make([]gene, len(c.Data.Genes.Names))
	return genes, parallel.For(ctx, len(genes), threads, func(_, g int) error {
		genes[g] = newGene(c, c.Data.Genes.Names[g], c.Data.Genes.Columns[g])
		return nil
	})
}

func newGene(c caveats.Cohort, name string, values []float64) gene {
	n := len(values)
	g := gene{slices.Repeat([]float64{math.NaN()}, n), make([]float32, n), c.Measured[name]}
	samples := lists.Marked(lists.Map(values, func(x float64) bool { return !math.IsNaN(x) }))
	var recorded []bool
	if c.Data.Zeros[name] != nil {
		recorded = lists.Pick(c.Data.Zeros[name], samples)
	}
	if zeros := ranks.Zeros(lists.Pick(values, samples), recorded); zeros != nil {
		for _, s := range lists.Keep(samples, zeros) {
			g.noise[s] = 1
		}
		samples = lists.Keep(samples, lists.Map(zeros, func(isZero bool) bool { return !isZero }))
	}
	for i, score := range statistic.NewVariable(lists.Pick(values, samples)).Scores {
		g.scores[samples[i]] = score
	}
	if g.measured != nil && len(samples) >= 2*findings.MinGroup {
		for i, share := range c.Noise(g.measured, samples) {
			g.noise[samples[i]] = float32(share)
		}
	}
	return g
}
