package findings

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/simd"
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
	needed := deviate(Threshold * orderedShapes[0].share / float64(contexts))
	return max(0, needed-margin) / math.Sqrt(float64(samples))
}

// roughInfluence returns the samples' influences on a link, given its neighbours alone. It is nil if there is no link left.
func (l link) roughInfluence(neighbours regress.Design) []float64 {
	r, ok := residualsOn(neighbours, l.a.scores, l.b.scores)
	if !ok {
		return nil
	}
	return r.influence(neighbours.Scratch)
}

// worthTesting returns the neighbours of a link that are tested as its context. As a rule that is all of them.
func (l link) worthTesting(neighbours regress.Design) []int {
	n := l.samples()
	if len(l.given) <= maxNeighbours || len(l.given)*n < manyValues {
		return lists.Sequence(len(l.given))
	}
	influence := l.roughInfluence(neighbours)
	if influence == nil {
		return nil
	}
	length, cosines := math.Sqrt(simd.Dot(influence, influence)), make([]float64, len(l.given))
	for i, v := range l.given {
		for _, weights := range v.allWeights() {
			cosines[i] = max(cosines[i], math.Abs(simd.Dot(influence, weights.values))/length/weights.length)
		}
	}
	floor := leastCosine(len(l.given), n, neighbourMargin)
	leaders := slices.DeleteFunc(lists.Descending(cosines), func(i int) bool { return !(cosines[i] > floor) })
	return leaders[:min(len(leaders), maxNeighbours)]
}

// weighting is the weights of a shape, with their length.
type weighting struct {
	values []float64
	length float64
}

// allWeights returns those of each shape. A shared gene keeps them.
func (v variable) allWeights() []weighting {
	v.scratch = nil
	compute := func() []weighting {
		return lists.Map(orderedShapes[:], func(s orderedShape) weighting {
			w := v.weights(s.shape)
			return weighting{w, max(math.Sqrt(simd.Dot(w, w)), math.SmallestNonzeroFloat64)}
		})
	}
	if v.shared == nil {
		return compute()
	}
	v.shared.once.Do(func() { v.shared.weights = compute() })
	return v.shared.weights
}
