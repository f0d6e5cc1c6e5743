package gaps

import (
	"context"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/correlated"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	// sweeps is how often each gap is drawn anew. Only gaps that share a sample depend on one another, so a few suffice.
	sweeps = 5
	// A gene has at most mostPredictors, and one for every samplesPerPredictor samples that measure it.
	mostPredictors, samplesPerPredictor = 12, 8
	// mostCandidates is how many of a gene's most correlated genes are tried as its predictors.
	mostCandidates = 48
)

// Fill returns the data with every gap filled, by stochastic regression imputation with chained
// equations, as in R's mice, on normal scores.
//
// Each gene is regressed on the few others that BIC selects, and a gap gets its prediction plus
// noise of the residuals' size. Without that noise the filled values would lie on the regression
// line, and inflate correlations. The draw is then turned into the measured value of the same rank.
//
// The result depends on the seed, and not on the order of the genes or the number of threads.
// Data without gaps are returned as they are.
func Fill(ctx context.Context, data sggm.Data, seed uint64, threads int) (sggm.Data, error) {
	sorted, err := Select(data, slices.Sorted(slices.Values(data.Names)))
	if err != nil || Count(data) == 0 {
		return data, err
	}
	genes, scores := make([]gene, len(sorted.Names)), &expression.Matrix{Genes: sorted.Names, Samples: make([]string, data.Samples())}
	scores.Values = make([]float64, len(genes)*data.Samples())
	for g, name := range sorted.Names {
		if genes[g] = newGene(sorted.Columns[g], scores.Gene(g), stream(seed, name)); len(genes[g].sorted) == 0 {
			return data, fault.Inputf("variable %q has no value to fill its gaps from: leave it out", name)
		}
	}
	if err := choosePredictors(ctx, genes, scores, threads); err != nil {
		return data, err
	}
	for range sweeps {
		for g := range genes {
			if err := ctx.Err(); err != nil {
				return data, err
			}
			genes[g].draw()
		}
	}
	places := lists.Places(sorted.Names)
	return sggm.Data{Names: data.Names, Columns: lists.Map(data.Names, func(name string) []float64 { return genes[places[name]].filled() })}, nil
}

func stream(seed uint64, name string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return rand.New(rand.NewPCG(seed, hash.Sum64()))
}

// gene is one variable while its gaps are filled.
type gene struct {
	values []float64
	// measured and missing are samples, and sorted holds the measured values.
	measured, missing []int
	sorted            []float64
	// scores has mean 0 and variance 1 where the gene is measured. A gap holds the latest draw, or at first 0.
	scores     []float64
	predictors [][]float64 // the scores of other genes
	rng        *rand.Rand
}

func newGene(values, scores []float64, rng *rand.Rand) gene {
	g := gene{values: values, scores: scores, rng: rng}
	for s, x := range values {
		if math.IsNaN(x) {
			g.missing = append(g.missing, s)
		} else {
			g.measured = append(g.measured, s)
		}
	}
	known := lists.Pick(values, g.measured)
	order := ranks.Ascending(known)
	g.sorted = lists.Pick(known, order)
	normal := ranks.NormalScores(known, order)
	// Ties leave normal scores with less than unit variance.
	if mean, deviation := stat.PopMeanStdDev(normal, nil); deviation > 0 {
		for i, s := range g.measured {
			scores[s] = (normal[i] - mean) / deviation
		}
	}
	return g
}

// choosePredictors runs before any draw, so that no gene is chosen for values that were drawn from it.
func choosePredictors(ctx context.Context, genes []gene, scores *expression.Matrix, threads int) error {
	profiles, err := correlated.NewProfiles(ctx, scores, threads)
	if err != nil {
		return err
	}
	links, err := profiles.Neighbours(ctx, lists.Sequence(len(genes)), threads)
	if err != nil {
		return err
	}
	return parallel.For(ctx, len(genes), threads, func(_, g int) error {
		if len(genes[g].missing) > 0 {
			nearest := links[g][:min(len(links[g]), mostCandidates)]
			genes[g].selectAmong(lists.Map(nearest, func(l correlated.Neighbour) []float64 { return genes[l.To].scores }))
		}
		return nil
	})
}

// selectAmong adds the best candidate for as long as that lowers the BIC. A chance
// correlation that became a predictor would be copied into the gaps, and so look surer than it is.
func (g *gene) selectAmong(candidates [][]float64) {
	const minShare = 1e-6 // of a candidate's variance, which the chosen ones must leave
	n := float64(len(g.measured))
	centred := func(scores []float64) []float64 {
		x := lists.Pick(scores, g.measured)
		floats.AddConst(-stat.Mean(x, nil), x)
		return x
	}
	y, left := centred(g.scores), lists.Map(candidates, centred)
	for len(g.predictors) < min(mostPredictors, len(g.measured)/samplesPerPredictor) {
		best, bestGain, unexplained := -1, 0.0, floats.Dot(y, y)
		for c, x := range left {
			if size, along := floats.Dot(x, x), floats.Dot(x, y); size > minShare*n && along*along/size > bestGain {
				best, bestGain = c, along*along/size
			}
		}
		if best < 0 || unexplained < minShare*n || n*math.Log(max(minShare, 1-bestGain/unexplained)) > -math.Log(n) {
			return
		}
		g.predictors = append(g.predictors, candidates[best])
		unit := slices.Clone(left[best])
		floats.Scale(1/floats.Norm(unit, 2), unit)
		for _, x := range append([][]float64{y}, left...) {
			floats.AddScaled(x, -floats.Dot(x, unit), unit)
		}
	}
}

// draw regresses the gene on its predictors where it is measured, and draws its gaps from that regression.
func (g *gene) draw() {
	const minShare = 1e-9
	if len(g.missing) == 0 {
		return
	}
	// Gram-Schmidt runs on the measured samples, and the gaps, which come last, are carried along.
	n, samples := len(g.measured), slices.Concat(g.measured, g.missing)
	basis := [][]float64{slices.Repeat([]float64{1 / math.Sqrt(float64(n))}, len(samples))}
	residual := func(x []float64) []float64 {
		for _, unit := range basis {
			floats.AddScaled(x, -floats.Dot(x[:n], unit[:n]), unit)
		}
		return x
	}
	for _, predictor := range g.predictors {
		x := residual(lists.Pick(predictor, samples))
		if size := floats.Dot(x[:n], x[:n]); size > minShare*float64(n) {
			floats.Scale(1/math.Sqrt(size), x)
			basis = append(basis, x)
		}
	}
	// With 0 in the gaps, their residual is the negative of their prediction.
	y := residual(append(lists.Pick(g.scores, g.measured), make([]float64, len(g.missing))...))
	noise := math.Sqrt(floats.Dot(y[:n], y[:n]) / float64(max(1, n-len(basis))))
	for i, s := range g.missing {
		g.scores[s] = -y[n+i] + noise*g.rng.NormFloat64()
	}
}

// filled returns the values, with each draw turned into the measured value of the same rank.
func (g *gene) filled() []float64 {
	if len(g.missing) == 0 {
		return g.values
	}
	values := slices.Clone(g.values)
	for _, s := range g.missing {
		values[s] = g.sorted[min(len(g.sorted)-1, int(distuv.UnitNormal.CDF(g.scores[s])*float64(len(g.sorted))))]
	}
	return values
}
