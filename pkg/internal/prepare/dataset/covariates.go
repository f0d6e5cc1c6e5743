package dataset

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/samplesheet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// selectCovariates returns the named columns of a sample sheet, or all of them. Each must be usable.
func (d *Dataset) selectCovariates(s *sheet, names []string) (*samplesheet.Selection, error) {
	selection, err := d.selectColumns(s, names)
	if err != nil {
		return nil, err
	}
	for _, c := range selection.Columns {
		switch {
		case c.Problem != "" && len(names) == 0:
			return nil, fault.Inputf("%s: %s, or name the columns to use with --covariate-columns", s.uri, c.Problem)
		case c.Problem != "":
			return nil, fault.Inputf("%s: %s", s.uri, c.Problem)
		case !slices.ContainsFunc(c.Text, func(cell string) bool { return cell != "" }):
			return nil, fault.Inputf("%s: column %q is empty for these samples: name the columns to use with --covariate-columns", s.uri, c.Name)
		}
	}
	return selection, nil
}

// completeCovariates returns the values of the columns, and leaves out the samples that have no row or lack a value.
func (d *Dataset) completeCovariates(s *sheet, selection *samplesheet.Selection, categorical []string) ([]expression.Covariate, error) {
	columns := lists.Map(selection.Columns, func(c *samplesheet.Column) expression.Covariate { return valuesOf(c, categorical) })
	absent := lists.Keep(s.samples, selection.Absent)
	reasons := make([]string, len(d.Samples))
	for sample := range reasons {
		if selection.Absent[sample] {
			reasons[sample] = cmp.Or(selection.Ambiguous[sample], "has no row in the sample sheet of covariates")
		}
	}
	if err := d.DropSamples(reasons, "have no row in "+s.uri, columns); err != nil {
		return nil, err
	}
	d.warnOfAmbiguous(s, selection, selection.Absent)
	d.warnOfSpareRows(s, absent)

	reasons = make([]string, len(d.Samples))
	for _, c := range columns {
		for sample := range reasons {
			if !c.Has(sample) {
				reasons[sample] = cmp.Or(reasons[sample], fmt.Sprintf("has no value of the covariate %q", c.Name))
			}
		}
	}
	return columns, d.DropSamples(reasons, "lack a covariate in the sample sheet", columns)
}

func strayCellError(s *sheet, c *samplesheet.Column) error {
	return fault.Inputf("%s: %s; fix the cell, name it in --missing-values if it marks a missing value, or add the column to --categorical if it holds labels", s.uri, c.Strays())
}

// trainingCovariates returns the covariates to regress out, if there is a sheet.
func (d *Dataset) trainingCovariates(s *sheet, steps Steps) ([]expression.Covariate, error) {
	if s == nil {
		return nil, nil
	}
	uri := s.uri
	selection, err := d.selectCovariates(s, steps.CovariateColumns)
	if err != nil {
		return nil, err
	}
	if len(selection.Columns) == 0 && s.hasSubjects {
		return nil, nil
	}
	for _, c := range selection.Columns {
		if c.Kind == samplesheet.QuantityWithText && !slices.Contains(steps.Categorical, c.Name) {
			return nil, strayCellError(s, c)
		}
	}
	columns, err := d.completeCovariates(s, selection, steps.Categorical)
	if err != nil {
		return nil, err
	}
	if len(columns) == 0 {
		return nil, fault.Inputf("%s has no column besides the sample ids: add the covariates, or leave out --covariates", uri)
	}
	var described []string
	parameters := 0
	for i, c := range columns {
		source, isCategorical := selection.Columns[i], slices.Contains(steps.Categorical, c.Name)
		own, text := 1, DescribeColumn(c.Name, len(c.Levels()))
		if c.Numbers == nil {
			own = len(c.Levels()) - 1
		}
		parameters += own
		if 2*parameters > len(d.Samples) {
			if source.Kind == samplesheet.NumbersWithText && !isCategorical {
				return nil, fault.Inputf("%s: %s, and as labels the column has too many levels for %d samples; fix the cell, name it in --missing-values, or name the columns to use with --covariate-columns",
					uri, source.Strays(), len(d.Samples))
			}
			return nil, fault.Inputf("%s: with the column %s the covariates have %d parameters, too many for %d samples: name the columns to use with --covariate-columns, and see that numeric ones hold only numbers; a column of patients or donors belongs in --subject-column",
				uri, text, parameters, len(d.Samples))
		}
		d.warnOfCells(s, source, steps.Categorical)
		d.warnIfNumberedBatches("covariate", c)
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
	if err := requireColumns(recipe.Columns(), s); err != nil {
		return nil, err
	}
	selection, err := d.selectCovariates(s, recipe.Columns())
	if err != nil {
		return nil, err
	}
	for _, c := range selection.Columns {
		if c.Kind != samplesheet.Numeric && !slices.Contains(categorical, c.Name) {
			return nil, fault.Inputf("%s: %s, but the model's data were adjusted for this column as a quantity; fix the cell, or name it in --missing-values", s.uri, c.Strays())
		}
	}
	return d.completeCovariates(s, selection, categorical)
}
