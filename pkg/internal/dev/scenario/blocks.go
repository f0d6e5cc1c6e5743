package scenario

import (
	"math/rand/v2"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// TwoBlocks draws two blocks of genes, and the column "group" with two halves of the samples. In one half the genes
// of a block correlate by 0.64, and in the other not at all. So about half of all pairs are findings of the column.
func TwoBlocks(genes, samples int, rng *rand.Rand) (sggm.Data, expression.Covariate) {
	const weight = 0.8
	data, column := newData("", genes, samples), expression.Covariate{Name: "group"}
	for s := range samples {
		hidden, w, label := [2]float64{rng.NormFloat64(), rng.NormFloat64()}, weight, "linked"
		if s%2 == 1 {
			w, label = 0, "apart"
		}
		for g := range genes {
			data.Columns[g][s] = mix(w*w, w*hidden[2*g/genes], rng)
		}
		column.Labels = append(column.Labels, label)
	}
	return data, column
}
