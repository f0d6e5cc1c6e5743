package sggm

import (
	"cmp"
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
)

// Preprocess brings new samples into the model's units, by the steps that its own
// samples went through. It returns the model's variables, and leaves raw as it is.
// Give it the whole matrix, and the covariates if the model has any: see
// [expression.Recipe.Apply]. Missing values stay NaN.
func (m *Model) Preprocess(ctx context.Context, raw *expression.Matrix, covariates ...expression.Covariate) (Data, error) {
	recipe := cmp.Or(m.Preprocessing, &expression.Recipe{Transform: expression.MethodNone, Normalize: expression.MethodNone})
	matrix := raw.Clone()
	if err := recipe.Apply(ctx, matrix, m.Names(), covariates, 0); err != nil {
		return Data{}, err
	}
	return DataOf(matrix), nil
}

// DataOf returns the genes of a matrix as variables, sharing its memory.
func DataOf(m *expression.Matrix) Data {
	data := Data{Names: m.Genes, Columns: make([][]float64, len(m.Genes))}
	for g := range m.Genes {
		data.Columns[g] = m.Gene(g)
	}
	return data
}
