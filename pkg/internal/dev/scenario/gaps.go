package scenario

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Gaps removes a share of a gene's values, in place.
type Gaps func(values []float64, share float64, rng *rand.Rand)

// AtRandom removes any value as readily as another.
func AtRandom(values []float64, share float64, rng *rand.Rand) {
	for s := range values {
		if rng.Float64() < share {
			values[s] = math.NaN()
		}
	}
}

// Lowest removes the least values, as a limit of detection does.
func Lowest(values []float64, share float64, _ *rand.Rand) {
	order := ranks.Ascending(values)
	for _, s := range order[:int(share*float64(len(values)))] {
		values[s] = math.NaN()
	}
}

// In returns a copy of the data with gaps in every gene.
func (g Gaps) In(data sggm.Data, share float64, rng *rand.Rand) sggm.Data {
	data.Columns = lists.Map(data.Columns, slices.Clone)
	for _, column := range data.Columns {
		g(column, share, rng)
	}
	return data
}
