package scenario

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Banded draws n samples of d Gaussian variables, without strata. Each variable is
// a noisy sum of up to three of the eight before it.
func Banded(seed uint64, d, n int) sggm.Data {
	rng := rand.New(rand.NewPCG(seed, 0))
	var data sggm.Data
	for v := range d {
		column := make([]float64, n)
		for s := range column {
			column[s] = rng.NormFloat64()
		}
		for range min(v, 3) {
			floats.AddScaled(column, rng.Float64()-0.5, data.Columns[v-1-rng.IntN(min(v, 8))])
		}
		data.Names, data.Columns = append(data.Names, fmt.Sprintf("G%03d", v)), append(data.Columns, column)
	}
	return data
}
