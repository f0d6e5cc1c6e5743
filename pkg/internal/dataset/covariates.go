package dataset

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/samplesheet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// readCovariates reads the named columns of a sample sheet, or all of them, and
// leaves out the samples for which any is missing.
func (d *Dataset) readCovariates(ctx context.Context, uri string, names, categorical []string) ([]expression.Covariate, error) {
	sheet, err := samplesheet.Read(ctx, d.reader.Store, uri, d.reader.Options.Decoding(), d.Samples)
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Concat(names, categorical) {
		if !slices.Contains(sheet.Columns, name) {
			return nil, fault.Inputf("%s has no column %q: its columns are %s", uri, name, prose.SomeOf(sheet.Columns))
		}
	}
	if len(names) == 0 {
		names = sheet.Columns
	}
	var columns []expression.Covariate
	reasons := make([]string, len(d.Samples))
	for _, name := range lists.Distinct(names) {
		c := expression.Covariate{Name: name}
		if numbers, numeric := sheet.Numbers(name); numeric && !slices.Contains(categorical, name) {
			c.Numbers = numbers
		} else if c.Labels, err = sheet.Text(name); err != nil {
			return nil, err
		}
		present := 0
		for s := range reasons {
			if c.Has(s) {
				present++
			} else {
				reasons[s] = cmp.Or(reasons[s], fmt.Sprintf("has no value of the covariate %q", name))
			}
		}
		if present == 0 {
			return nil, fault.Inputf("%s: column %q is empty for these samples: name the columns to use with --covariate-columns", uri, name)
		}
		columns = append(columns, c)
	}
	return columns, d.dropSamples(reasons, "lack a covariate in the sample sheet", columns)
}

// trainingCovariates returns the covariates to regress out, if the steps name a sheet.
func (d *Dataset) trainingCovariates(ctx context.Context, steps Steps) ([]expression.Covariate, error) {
	uri := steps.Covariates
	if uri == "" {
		return nil, nil
	}
	columns, err := d.readCovariates(ctx, uri, steps.CovariateColumns, steps.Categorical)
	if err != nil {
		return nil, err
	}
	if len(columns) == 0 {
		return nil, fault.Inputf("%s has no column besides the sample ids: add the covariates, or leave out --covariates", uri)
	}
	var described []string
	parameters := 0
	for _, c := range columns {
		own, text := 1, c.Name+" (numeric)"
		if levels := len(c.Levels()); levels > 0 {
			own, text = levels-1, fmt.Sprintf("%s (%s)", c.Name, prose.Count(levels, "level"))
		}
		parameters += own
		if 2*parameters > len(d.Samples) {
			return nil, fault.Inputf("%s: with the column %s the covariates have %d parameters, too many for %d samples: name the columns to use with --covariate-columns, and see that numeric ones hold only numbers",
				uri, text, parameters, len(d.Samples))
		}
		if !slices.Contains(steps.Categorical, c.Name) {
			d.warnIfMistyped(c)
		}
		described = append(described, text)
	}
	d.Remarks.Log.Info("regressing out covariates", "columns", strings.Join(described, ", "))
	return columns, nil
}

// warnIfMistyped warns of numbers that may be labels, and of labels that may be numbers.
func (d *Dataset) warnIfMistyped(c expression.Covariate) {
	// Batches are few, and each has several samples. With two values the kind makes no difference.
	const mostBatches, leastBatchSize = 12, 3
	values := lists.Distinct(c.Numbers)
	whole := !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	if whole && len(values) > 2 && len(values) <= mostBatches && len(c.Numbers) >= leastBatchSize*len(values) {
		d.Remarks.Warn("the covariate %q is taken as a quantity; if its %d values are labels, such as batches, add it to --categorical", c.Name, len(values))
	}
	levels := c.Levels()
	words := slices.DeleteFunc(slices.Clone(levels), func(level string) bool { return strings.Trim(level, "0123456789.,+-") == "" })
	if len(words) > 0 && 2*len(words) < len(levels) {
		d.Remarks.Warn("the covariate %q is taken as labels because it holds %s; if it is a quantity, fix those cells", c.Name, prose.SomeOf(words))
	}
}

// newCovariates reads the covariates of a stored recipe for new samples.
func (d *Dataset) newCovariates(ctx context.Context, recipe *expression.Recipe, uri string) ([]expression.Covariate, error) {
	if recipe.Covariates == nil {
		return nil, nil
	}
	if uri == "" {
		return nil, fault.Usagef("the model's data were adjusted for %s: give the new samples' values with --covariates", prose.SomeOf(recipe.Columns()))
	}
	var categorical []string
	for _, term := range recipe.Covariates.Terms {
		if term.Level != "" {
			categorical = append(categorical, term.Column)
		}
	}
	return d.readCovariates(ctx, uri, recipe.Columns(), categorical)
}
