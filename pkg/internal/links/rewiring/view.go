package rewiring

import (
	"math"
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// view holds what a context leaves of each gene. Goroutines may share it.
type view struct {
	design
	cohort             caveats.Cohort
	genes              []gene
	basis, spreadBasis regress.Basis
	residuals          []cached
}

type cached struct {
	once     sync.Once
	residual *residual
}

// residual is a gene with the context's effect on its mean and on its spread taken out.
type residual struct {
	// values have the mean square 1, and are 0 in the gaps, where the gene is missing. They add up to sum.
	values []float64
	gaps   []int
	sum    float64
	// drift has, for each contrast, the share by which noise may change the gene's correlations for each unit of the weights.
	drift []float64
	// isOff says, for each contrast and each of its groups, whether the gene is hardly expressed there.
	isOff [][2]bool
}

func newView(c caveats.Cohort, genes []gene, d design) *view {
	return &view{d, c, genes, regress.On(d.terms...), regress.On(d.spreadTerms...), make([]cached, len(genes))}
}

// residual returns nil if nothing remains of the gene.
func (v *view) residual(g int32) *residual {
	c := &v.residuals[g]
	c.once.Do(func() { c.residual = v.newResidual(v.genes[g]) })
	return c.residual
}

func (v *view) newResidual(g gene) *residual {
	scratch := regress.NewScratch()
	defer scratch.Close()
	scores, noise := scratch.Vector(len(v.samples)), scratch.Vector(len(v.samples))
	for i, s := range v.samples {
		scores[i], noise[i] = g.scores[s], float64(g.noise[s])
	}
	// left is the share of the gene's variance that the context leaves.
	left := 1.0
	if v.levels != nil {
		left = rankWithin(scores, v.levels)
	}
	present, has := statistic.WithoutGaps(scores)
	basis, spreadBasis := v.basis, v.spreadBasis
	if has != nil {
		basis, spreadBasis = regress.On(statistic.KeepEach(v.terms, has)...), regress.On(statistic.KeepEach(v.spreadTerms, has)...)
	}
	u, remains := basis.Residual(present)
	if !remains || len(u) < 2*findings.MinGroup {
		return nil
	}
	left *= math.Pow(simd.Dot(u, present), 2) / float64(len(u))
	evenOut(u, spreadBasis, scratch)
	r := &residual{values: statistic.Spread(u, has), sum: floats.Sum(u)}
	for s, isPresent := range has {
		if !isPresent {
			r.gaps = append(r.gaps, s)
		}
	}
	for _, c := range v.contrasts {
		r.drift = append(r.drift, caveats.Drift(noise, c.weights, left))
		r.isOff = append(r.isOff, v.whereOff(g, c, scratch))
	}
	return r
}

// rankWithin replaces normal scores by those within each level, so that levels which differ only in a gene's scale look alike.
// It returns the variance within the levels that they had. A level with too few values to rank loses them.
func rankWithin(scores []float64, levels [][]int) float64 {
	var squares, count float64
	for _, level := range levels {
		samples := slices.DeleteFunc(slices.Clone(level), func(s int) bool { return math.IsNaN(scores[s]) })
		values := lists.Pick(scores, samples)
		ranked, varies := regress.On().Residual(statistic.NewVariable(values).Scores)
		if !varies || len(values) < findings.MinGroup {
			for _, s := range samples {
				scores[s] = math.NaN()
			}
			continue
		}
		n := float64(len(values))
		squares, count = squares+n*stat.Variance(values, nil), count+n
		for i, s := range samples {
			scores[s] = ranked[i] * math.Sqrt(n)
		}
	}
	return squares / count
}

// evenOut divides residuals by their local spread, and gives them the mean square 1.
func evenOut(u []float64, on regress.Basis, scratch *regress.Scratch) {
	// A line through the sizes can come near 0, and would then blow up a few samples.
	const leastSpread = 0.3
	sizes, spreads := scratch.Vector(len(u)), scratch.Vector(len(u))
	for s, x := range u {
		sizes[s] = math.Abs(x)
	}
	mean := stat.Mean(sizes, nil)
	clear(spreads)
	floats.AddConst(mean, spreads)
	simd.AddScaled([][]float64{spreads}, on, lists.Map(on, func(term []float64) float64 { return simd.Dot(term, sizes) }))
	for s, spread := range spreads {
		if spread < leastSpread*mean {
			spread = leastSpread * mean
		}
		u[s] /= spread
	}
	floats.Scale(math.Sqrt(float64(len(u))/simd.Dot(u, u)), u)
}

func (v *view) whereOff(g gene, c contrast, scratch *regress.Scratch) (isOff [2]bool) {
	if g.measured == nil || c.groups[0] == nil {
		return isOff
	}
	var values [2][]float64
	for i, group := range c.groups {
		values[i] = scratch.Vector(len(group))[:0]
		for _, s := range group {
			if x := g.measured[v.samples[s]]; !math.IsNaN(x) {
				values[i] = append(values[i], x)
			}
		}
	}
	return [2]bool{caveats.IsOff(values[0], values[1], v.cohort.Scale), caveats.IsOff(values[1], values[0], v.cohort.Scale)}
}
