package evidence

import (
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
)

// samplesPerTerm is how many samples each term of the regression must have
// before a neighbour's effect may bend, so that the bends do not fit noise.
const samplesPerTerm = 10

// bends are the normal scores at which a neighbour's effect may change its slope: the
// median and about the outer quintiles. With few samples only the first are used.
var bends = [...]float64{0, -0.8, 0.8}

func normalScores(x []float64) []float64 { return ranks.NormalScores(x, ranks.Ascending(x)) }

// trendBasis spans the effects that the neighbours may have on an edge's ends.
// They may bend, because two genes that follow one curve in a neighbour leave a
// straight line the same misfit, which looks like a link that comes and goes.
func trendBasis(neighbours [][]float64) regress.Basis {
	var terms [][]float64
	for _, x := range neighbours {
		spare := len(x)/(samplesPerTerm*len(neighbours)) - 1
		scores := normalScores(x)
		terms = append(terms, scores)
		for _, bend := range bends[:max(0, min(spare, len(bends)))] {
			terms = append(terms, ranks.Hinge(scores, bend))
		}
	}
	return regress.On(terms...)
}

// residualPairs returns, for each sample, what the neighbours leave unexplained
// of a and b. Working on normal scores keeps a few extreme samples from deciding
// a correlation. It reports false if the neighbours explain a or b wholly.
func residualPairs(a, b []float64, neighbours [][]float64) ([]point, bool) {
	basis := trendBasis(neighbours)
	u, okU := basis.Residual(normalScores(a))
	v, okV := basis.Residual(normalScores(b))
	if !okU || !okV {
		return nil, false
	}
	points := make([]point, len(u))
	for i := range points {
		points[i] = point{u[i], v[i]}
	}
	return points, true
}
