package programmes

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/floats"
)

// DropoutErrors returns, for each programme, how far each sample's score would move if its zeros were failed measurements.
// It takes the set's genes with the zeros of each, and returns nil if they have none.
//
// Such an error is largest where the failed gene is high. The programme's other genes share it, so their links seem to change with the score.
func (s *Set) DropoutErrors(genes [][]float64, zeros [][]bool) [][]float64 {
	const rounds = 8
	if !slices.ContainsFunc(zeros, func(marks []bool) bool { return marks != nil }) {
		return nil
	}
	failed, scores := lists.Map(zeros, lists.Marked), make([][]float64, len(genes))
	for g, values := range genes {
		values = slices.Clone(values)
		for _, sample := range failed[g] {
			values[sample] = math.NaN()
		}
		scores[g] = ranks.ScoresOrZero(values)
	}
	sums := func() [][]float64 {
		return lists.Map(s.Programmes, func(p Programme) []float64 { return weightedSum(scores, p.Weights) })
	}
	// In each round a zero gets the normal score that the programmes foretell for it.
	for range rounds {
		basis := regress.On(sums()...)
		for g, samples := range failed {
			if len(samples) > 0 && len(basis) > 0 {
				fitted := weightedSum(basis, lists.Map(basis, func(axis []float64) float64 { return simd.Dot(axis, scores[g]) }))
				for _, sample := range samples {
					scores[g][sample] = fitted[sample]
				}
			}
		}
	}
	moves := sums()
	for i, p := range s.Programmes {
		floats.Sub(moves[i], p.Scores)
	}
	return moves
}
