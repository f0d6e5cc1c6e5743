package scenario

import (
	"math/rand/v2"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// KnockDown draws genes that each follow one of some hidden regulators, in two halves
// of the samples. In the second half the first regulator is silenced, which
// unlinks its targets: every gene whose index is a multiple of regulators. Of the
// scenario, only Measure is used.
func (s Scenario) KnockDown(genes, regulators, samples int, rng *rand.Rand) (sggm.Data, expression.Covariate) {
	data, column := newData("", genes, samples), expression.Covariate{Name: "treatment"}
	x, hidden, weights := make([]float64, genes), make([]float64, regulators), make([]float64, genes)
	for g := range weights {
		weights[g] = 0.4 + 0.5*rng.Float64()
	}
	for i := range samples {
		for r := range hidden {
			hidden[r] = rng.NormFloat64()
		}
		label := "control"
		if i%2 == 1 {
			label, hidden[0] = "knock-down", -1
		}
		for g, w := range weights {
			x[g] = mix(w*w, w*hidden[g%regulators], rng)
		}
		if s.Measure != nil {
			s.Measure(x, rng)
		}
		for g := range x {
			data.Columns[g][i] = x[g]
		}
		column.Labels = append(column.Labels, label)
	}
	return data, column
}
