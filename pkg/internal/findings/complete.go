package findings

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Complete takes data whose Genes may have missing values, and returns the samples that have them all.
func (d Data) Complete() Data {
	keep := slices.Repeat([]bool{true}, d.Genes.Samples())
	for _, column := range d.Genes.Columns {
		for s, x := range column {
			keep[s] = keep[s] && !math.IsNaN(x)
		}
	}
	kept := func(c expression.Covariate) expression.Covariate { return c.ForSamples(keep) }
	complete := Data{Genes: d.Genes, Zeros: map[string][]bool{}, Contexts: lists.Map(d.Contexts, kept), Covariates: lists.Map(d.Covariates, kept)}
	if slices.Contains(keep, false) {
		complete.Genes.Columns = keepEach(d.Genes.Columns, keep)
	}
	for _, gene := range d.Genes.Names {
		if zeros := lists.Keep(d.Zeros[gene], keep); slices.Contains(zeros, true) {
			complete.Zeros[gene] = zeros
		}
	}
	return complete
}
