package dataset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
)

// Measured undoes AdjustGenes for one gene, which hides its level: it returns the gene's values as Normalize left them.
// It needs all samples of the analysis, and their covariates.
func Measured(recipe *expression.Recipe, covariates []expression.Covariate, gene string, values []float64) []float64 {
	if recipe.Covariates == nil && recipe.Transform != expression.MethodRankNormal {
		return values
	}
	values = slices.Clone(values)
	if recipe.Covariates != nil {
		for i, term := range recipe.Covariates.Terms {
			c := covariates[slices.IndexFunc(covariates, func(c expression.Covariate) bool { return c.Name == term.Column })]
			for s := range values {
				x := 0.0
				if c.Numbers != nil {
					x = c.Numbers[s]
				} else if c.Labels[s] == term.Level {
					x = 1
				}
				values[s] += recipe.Covariates.Slopes[gene][i] * (x - term.Mean)
			}
		}
	}
	if sorted := recipe.Ranks[gene]; len(sorted) > 0 {
		for s, score := range values {
			if !math.IsNaN(score) {
				values[s] = sorted[max(0, min(len(sorted)-1, int(math.Round(distuv.UnitNormal.CDF(score)*float64(len(sorted)+1)))-1))]
			}
		}
	}
	return values
}
