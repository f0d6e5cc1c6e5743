package evidence

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	// enoughExceedances ends a test early: its p-value is then known to about a fifth.
	enoughExceedances = 30
	// fewExceedances is the count below which the fitted tail is more exact than the count.
	fewExceedances = 5
	// tailShare is the share of the permutations to which the tail is fitted. A
	// larger one is less noisy, but reaches draws whose tail is not yet exponential.
	// minTail is the fewest that are worth fitting: their mean is known to a sixth.
	tailShare = 0.2
	minTail   = 40
	// tailMargin is how many standard errors are added to the fitted tail's scale,
	// so that sampling error overstates a p-value and seldom understates it.
	tailMargin = 2
	// A test ends early if its fitted tail gives less than exp(-settled / draws): 1e-15 after 200 draws, and 1e-60 after 50.
	// No correction for many tests could undo that. It looks after every settleStep draws, up to settleUntil.
	settled, settleStep, settleUntil = 6900, 50, 200
	// leastBlock is how far the minimum block may shrink with the samples, where some lack a gene.
	leastBlock = 10
	// tieAllowance makes a permutation that ties with the data count despite rounding.
	tieAllowance = 1e-9
)

// stratumTest holds what the test of one stratum needs, by sample.
type stratumTest struct {
	a, b       []float64
	neighbours [][]float64
	inside     []bool
	minBlock   int
	// zeros are those that were recorded: 0 is a, 1 is b, and the neighbours follow.
	zeros map[int][]bool
	// subjects is nil if the samples are independent.
	subjects *subjects.Index
}

func newStratumTest(data sggm.Data, edge sggm.Edge, neighbours []string, minBlock int, zeros map[string][]bool, of *subjects.Index) (stratumTest, error) {
	ends := pairOf(edge)
	clique, measured, err := gaps.Measured(data, append([]string{ends.a, ends.b}, neighbours...))
	if err != nil {
		return stratumTest{}, err
	}
	if clique.Samples() < data.Samples() {
		minBlock = max(min(minBlock, leastBlock), minBlock*clique.Samples()/data.Samples())
	}
	t := stratumTest{a: clique.Columns[0], b: clique.Columns[1], neighbours: clique.Columns[2:], minBlock: minBlock, zeros: map[int][]bool{}, subjects: of.Where(measured)}
	for v, name := range clique.Names {
		t.zeros[v] = lists.Keep(zeros[name], measured)
	}
	t.inside, err = edge.Inside(clique)
	return t, err
}

// pValue tests the stratum. The data cannot tell whether a zero is a low value
// or a failed measurement, so it takes the larger p-value of the two readings.
// If that is the one without the zeros, it also returns their number.
func (t stratumTest) pValue(ctx context.Context, permutations int, rng *pcg) (p float64, zerosLeftOut int, err error) {
	if p, err = t.permute(ctx, permutations, rng); err != nil || p == 1 {
		return p, 0, err
	}
	measured, zerosLeftOut := t.withoutDropouts()
	if zerosLeftOut == 0 {
		return p, 0, nil
	}
	again, err := measured.permute(ctx, permutations, rng)
	if again <= p {
		return p, 0, err
	}
	return again, zerosLeftOut, err
}

// permute permutes the residual pairs against the neighbours, and compares the
// stratum's contrast with the best that a scan finds in each permutation.
//
// The search may choose strata that the scan never tries. So the observed value
// is capped by the scan of the data themselves: the p-value is then at least
// that of the scan's own permutation test, however the stratum was chosen. The
// further cap by the slopes can only raise it.
func (t stratumTest) permute(ctx context.Context, permutations int, rng *pcg) (float64, error) {
	points, ok := residualPairs(t.a, t.b, t.neighbours)
	if !ok || !t.hasEnoughSubjects() {
		return 1, nil // nothing remains of an end, or too little without the zeros
	}
	s := newScanner(points, t.neighbours, t.minBlock)
	var stratum moments
	for i, p := range points {
		if t.inside[i] {
			stratum.add(p)
		}
	}
	observed := min(s.vanishing(&stratum), t.slopeContrast(), s.scan(points)) - tieAllowance
	if observed <= 0 {
		return 1, nil // every scan reaches that
	}
	if t.subjects != nil {
		r := newReflector(points, t.subjects)
		return chance(ctx, observed, permutations, func() float64 {
			drawn := r.draw(rng)
			s.contraster = newContraster(drawn, len(t.neighbours), t.minBlock)
			return s.scan(drawn)
		})
	}
	return chance(ctx, observed, permutations, func() float64 {
		shuffle(points, rng)
		return s.scan(points)
	})
}

// chance estimates the probability that a draw reaches the observed value. It
// stops early by Besag and Clifford's rule, and fits the tail where draws are too few.
func chance(ctx context.Context, observed float64, limit int, draw func() float64) (float64, error) {
	var draws []float64
	exceedances := 0
	for len(draws) < limit {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		x := draw()
		draws = append(draws, x)
		if x >= observed {
			if exceedances++; exceedances == enoughExceedances {
				return float64(exceedances) / float64(len(draws)), nil
			}
		}
		if n := len(draws); exceedances == 0 && n%settleStep == 0 && n <= settleUntil && tailShare*float64(limit) >= minTail {
			if p := tailChance(observed, draws); p < math.Exp(-settled/float64(n)) {
				return p, nil
			}
		}
	}
	counted := float64(exceedances+1) / float64(limit+1)
	if exceedances >= fewExceedances || tailShare*float64(limit) < minTail {
		return counted, nil
	}
	return tailChance(observed, draws), nil
}

// tailChance fits an exponential tail to the largest draws, which it sorts.
//
// A maximum of T^2/2 over normal variables T has P(max > x) ~ C x^k exp(-x), so
// its mean excess over a threshold tends to 1 as that rises. The larger of 1 and
// the mean excess of moderate draws therefore overstates the chance of extreme
// ones.
func tailChance(observed float64, draws []float64) float64 {
	slices.Sort(draws)
	k := int(tailShare * float64(len(draws)))
	threshold := draws[len(draws)-k-1]
	excess := stat.Mean(draws[len(draws)-k:], nil) - threshold
	scale := max(1, excess*(1+tailMargin/math.Sqrt(float64(k))))
	return max(pvalue.Least, tailShare*math.Exp(-(observed-threshold)/scale))
}
