package evidence

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/model/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// samplesPerTerm is how many samples each term of the regression must have
// before a neighbour's effect may bend, so that the bends do not fit noise.
const samplesPerTerm = 10

// bends are the normal scores at which a neighbour's effect may change its slope: the
// median and about the outer quintiles. With few samples only the first are used.
var bends = [...]float64{0, -0.8, 0.8}

// ranks returns each value's place in (0, 1). Tied values share their mean place.
func ranks(x []float64) []float64 {
	order := lists.Sequence(len(x))
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
	places := make([]float64, len(x))
	for lo := 0; lo < len(x); {
		hi := lo + 1
		for hi < len(x) && x[order[hi]] == x[order[lo]] {
			hi++
		}
		for _, i := range order[lo:hi] {
			places[i] = float64(lo+hi) / float64(2*len(x))
		}
		lo = hi
	}
	return places
}

// normalScores replaces each value by the standard normal quantile of its rank.
func normalScores(x []float64) []float64 {
	scores := ranks(x)
	for i, place := range scores {
		scores[i] = distuv.UnitNormal.Quantile(place)
	}
	return scores
}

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
			hinge := make([]float64, len(scores))
			for i, score := range scores {
				hinge[i] = max(0, score-bend)
			}
			terms = append(terms, hinge)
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
