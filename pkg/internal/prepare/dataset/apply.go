package dataset

import (
	"context"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Apply preprocesses the dataset by a stored recipe, and leaves only the named
// genes, under those names. sheet is the URI of the samples' covariates, if the recipe has any.
func (d *Dataset) Apply(ctx context.Context, recipe *expression.Recipe, names []string, sheet string) error {
	recipe, shared, err := d.matchNames(recipe, names)
	if err != nil {
		return err
	}
	covariates, err := d.newCovariates(ctx, recipe, sheet)
	if err != nil {
		return err
	}
	if err := recipe.Apply(ctx, d.Matrix, names, covariates, d.Threads); err != nil {
		files := d.URI
		if sheet != "" {
			files += " with " + sheet
		}
		return fmt.Errorf("%s cannot be preprocessed as the model's data were (which --preprocessed skips): %w", files, err)
	}
	if q := recipe.Quantiles; q != nil && shared < len(q.Genes) {
		d.Remarks.Warn("only %d of the %d genes that the model's data were quantile-normalized on are here; the others count as missing", shared, len(q.Genes))
	}
	return nil
}

// matchNames makes the matrix and the recipe spell their genes alike, since a
// recipe matches names exactly and a file may use aliases or another letter case.
// It also counts the genes of the recipe's normalization that the matrix has.
func (d *Dataset) matchNames(recipe *expression.Recipe, names []string) (matched *expression.Recipe, shared int, err error) {
	index := d.Index()
	rows, err := d.find(d.avoidingUnusable(index, names), names)
	if err != nil {
		return nil, 0, err
	}
	d.Genes = slices.Clone(d.Genes)
	for i, row := range rows {
		d.Genes[row] = names[i]
	}
	if recipe.Quantiles == nil {
		return recipe, 0, nil
	}
	copied, quantiles := *recipe, *recipe.Quantiles
	copied.Quantiles, quantiles.Genes = &quantiles, slices.Clone(quantiles.Genes)
	// Whole names go first, so that a match by parts cannot take a row that another name has.
	taken, modelRows := map[int]bool{}, lists.Places(names)
	for _, whole := range []bool{true, false} {
		for i, name := range recipe.Quantiles.Genes {
			if index.FitsWhole(name) != whole {
				continue
			}
			found := index.Find(name)
			if place, ok := modelRows[name]; ok {
				found = rows[place : place+1]
			}
			if len(found) == 1 && (whole || !taken[found[0]]) {
				quantiles.Genes[i], taken[found[0]] = d.Genes[found[0]], true
			}
		}
	}
	return &copied, len(taken), nil
}
