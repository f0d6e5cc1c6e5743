package ranks

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Profiles returns each sample's normal scores in some genes, with 0 for a missing value. Every gene gets the variance 1, so
// two unrelated samples differ by a mean square of 2.
func Profiles(genes [][]float64, samples int) [][]float64 {
	profiles := lists.Map(lists.Sequence(samples), func(int) []float64 { return make([]float64, len(genes)) })
	for g, gene := range genes {
		present := slices.DeleteFunc(lists.Sequence(samples), func(s int) bool { return math.IsNaN(gene[s]) })
		values := lists.Pick(gene, present)
		scores := NormalScores(values, Ascending(values))
		// Ties shrink the scores, which would bring all samples near each other.
		if spread := stat.PopStdDev(scores, nil); spread > 0 {
			for i, s := range present {
				profiles[s][g] = scores[i] / spread
			}
		}
	}
	return profiles
}
