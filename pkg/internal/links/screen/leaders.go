package screen

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// The test of a link needs a regression for each context. Among many contexts, a rough z-score picks
// the few that get one: the correlation of a context's weights with the samples' influences,
// taken without that context, times the root of the samples. The p-value still allows for all
// contexts, so a context that is passed over can cost a finding, but never adds a false one.
const (
	// maxLeaders is the most contexts of one link that are tested. The rough z-scores of genes
	// that go with the link's own are the least exact, and many may lead in vain.
	maxLeaders = 16
	// roughMargin is how far a rough z-score may fall short of what the test must reach.
	roughMargin = 0.8
)

const (
	// A link's own neighbours are screened too if they are more than maxNeighbours, and have manyValues together.
	// The influences are taken given them, so their rough z-scores are near the true ones, and a small margin does.
	maxNeighbours, manyValues, neighbourMargin = 4, 1 << 16, 0.4
)

// leastCosine returns what the cosine of weights and influences must pass, among so many contexts.
func leastCosine(contexts, samples int, margin float64) float64 {
	needed := pvalue.Deviate(findings.Threshold * statistic.OrderedShapes[0].Share / float64(contexts))
	return max(0, needed-margin) / math.Sqrt(float64(samples))
}

// worthTesting returns, for each of some links in the same samples, the neighbours that are tested as its context.
// As a rule that is all of them. neighbours has each link's regression on those.
func worthTesting(links []statistic.Link, neighbours []regress.Design) [][]int {
	worth, screens := make([][]int, len(links)), map[int]*neighbourScreen{}
	for i, l := range links {
		if len(l.Given) <= maxNeighbours || len(l.Given)*l.Samples() < manyValues {
			worth[i] = lists.Sequence(len(l.Given))
		} else if s, hasLink := newNeighbourScreen(l, neighbours[i]); hasLink {
			screens[i] = s
		}
	}
	if len(screens) == 0 {
		return worth
	}
	// Links share their neighbours, so they take turns at each band of the samples, which is then read from memory once.
	var room [3][bandSamples]float64
	n := links[0].Samples()
	for first := 0; first < n; first += bandSamples {
		size := min(bandSamples, n-first)
		for _, s := range screens {
			s.add(first, room[0][:size], room[1][:size], room[2][:size])
		}
	}
	for i, s := range screens {
		cosines, floor := s.cosines(), leastCosine(len(links[i].Given), n, neighbourMargin)
		leaders := slices.DeleteFunc(lists.Descending(cosines), func(i int) bool { return !(cosines[i] > floor) })
		worth[i] = leaders[:min(len(leaders), maxNeighbours)]
	}
	return worth
}

// bandSamples of the terms and weights of 30 genes take half a megabyte.
const bandSamples = 512

// neighbourScreen sums up the products of a link's rough influences with the weights of its neighbours.
type neighbourScreen struct {
	pair     *regress.Pair
	weights  []statistic.Weighting // each shape of the first neighbour, then of the second, and so on
	products []float64
	squares  float64
}

// newNeighbourScreen reports false if there is no link left.
func newNeighbourScreen(l statistic.Link, neighbours regress.Design) (*neighbourScreen, bool) {
	pair, ok := neighbours.Pair(l.A.Scores, l.B.Scores)
	weights := slices.Concat(lists.Map(l.Given, statistic.Variable.AllWeights)...)
	return &neighbourScreen{pair: pair, weights: weights, products: make([]float64, len(weights))}, ok
}

// add takes in the samples from a first one on, as many as the three vectors have room for.
func (s *neighbourScreen) add(first int, u, v, influence []float64) {
	s.pair.Residuals(u, v, first)
	statistic.SetInfluence(influence, u, v, s.pair.Correlation, 1)
	s.squares += simd.Dot(influence, influence)
	for i, w := range s.weights {
		s.products[i] += simd.Dot(influence, w.Values[first:])
	}
}

// cosines returns that of each neighbour's best shape.
func (s *neighbourScreen) cosines() []float64 {
	cosines := make([]float64, len(s.weights)/len(statistic.OrderedShapes))
	for i, w := range s.weights {
		best := &cosines[i/len(statistic.OrderedShapes)]
		*best = max(*best, math.Abs(s.products[i])/math.Sqrt(s.squares)/w.Length)
	}
	return cosines
}
