package dataset

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// readCovariates reads the named columns of a sample sheet, or all of them, and
// leaves out the samples for which any is missing.
func (d *Dataset) readCovariates(s *sheet, names, categorical []string) ([]expression.Covariate, error) {
	columns, err := s.columns(names, categorical)
	if err != nil {
		return nil, err
	}
	reasons := make([]string, len(d.Samples))
	for _, c := range columns {
		present := 0
		for sample := range reasons {
			if c.Has(sample) {
				present++
			} else {
				reasons[sample] = cmp.Or(reasons[sample], fmt.Sprintf("has no value of the covariate %q", c.Name))
			}
		}
		if present == 0 {
			return nil, fault.Inputf("%s: column %q is empty for these samples: name the columns to use with --covariate-columns", s.uri, c.Name)
		}
	}
	return columns, d.dropSamples(reasons, "lack a covariate in the sample sheet", columns)
}

// trainingCovariates returns the covariates to regress out, if there is a sheet.
func (d *Dataset) trainingCovariates(s *sheet, steps Steps) ([]expression.Covariate, error) {
	if s == nil {
		return nil, nil
	}
	uri := s.uri
	columns, err := d.readCovariates(s, steps.CovariateColumns, steps.Categorical)
	if err != nil {
		return nil, err
	}
	if len(columns) == 0 {
		return nil, fault.Inputf("%s has no column besides the sample ids: add the covariates, or leave out --covariates", uri)
	}
	var described []string
	parameters := 0
	for _, c := range columns {
		own, text := 1, describeColumn(c.Name, len(c.Levels()))
		if c.Numbers == nil {
			own = len(c.Levels()) - 1
		}
		parameters += own
		if 2*parameters > len(d.Samples) {
			return nil, fault.Inputf("%s: with the column %s the covariates have %d parameters, too many for %d samples: name the columns to use with --covariate-columns, and see that numeric ones hold only numbers",
				uri, text, parameters, len(d.Samples))
		}
		if !slices.Contains(steps.Categorical, c.Name) {
			d.warnIfMistyped("covariate", c)
		}
		described = append(described, text)
	}
	d.Remarks.Log.Info("regressing out covariates", "columns", strings.Join(described, ", "))
	return columns, nil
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
	s, err := d.readSheet(ctx, uri)
	if err != nil {
		return nil, err
	}
	return d.readCovariates(s, recipe.Columns(), categorical)
}
