package dataset

import (
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/samplesheet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// readContexts returns the usable columns of a sheet, for
// the samples that remain. Unlike a covariate, a context with gaps costs no sample.
func (d *Dataset) readContexts(s *sheet, steps Steps) (contexts []expression.Covariate, err error) {
	if s == nil {
		return nil, nil
	}
	keep := lists.Map(s.samples, lists.Among(d.Samples))
	columns, err := d.selectContexts(s, steps.ContextColumns, keep)
	if err != nil {
		return nil, err
	}
	if steps.AllReadings {
		return d.allReadings(s, columns, steps.Categorical, keep), nil
	}
	for _, source := range columns {
		c := valuesOf(source, steps.Categorical).ForSamples(keep)
		known := c.ForSamples(lists.Map(lists.Sequence(len(d.Samples)), c.Has))
		d.warnOfCells(s, source, steps.Categorical)
		if !slices.ContainsFunc(d.Covariates, func(other expression.Covariate) bool { return other.Name == c.Name }) {
			d.warnIfNumberedBatches("context", known)
		}
		if len(lists.Distinct(known.Numbers)) == 2 {
			c = asLabels(c)
		}
		contexts = append(contexts, c)
	}
	return contexts, nil
}

// selectContexts returns the named columns, or else all that can be used. keep marks the samples that remain.
func (d *Dataset) selectContexts(s *sheet, names []string, keep []bool) (usable []*samplesheet.Column, err error) {
	if len(s.Columns) == 0 && !s.hasSubjects {
		return nil, fault.Inputf("%s has no column besides the sample ids: add the contexts, or leave out --contexts", s.uri)
	}
	selection, err := d.selectColumns(s, names)
	if err != nil {
		return nil, err
	}
	if len(selection.Columns) == 0 && !s.hasSubjects {
		d.Remarks.Warn("%s has no context to test: its columns hold only ids, row numbers or values that cannot be read", s.uri)
	}
	for _, c := range selection.Columns {
		switch {
		case c.Problem == "":
			usable = append(usable, c)
		case len(names) > 0:
			return nil, fault.Inputf("%s: %s", s.uri, c.Problem)
		default:
			d.Remarks.Warn("%s: left out the context %q: %s", s.uri, c.Name, c.Problem)
			d.Remarks.Omit(remarks.Context, c.Name, "cannot be used: "+c.Problem)
		}
	}
	lacksRow := lists.Map(lists.Sequence(len(keep)), func(sample int) bool { return keep[sample] && selection.Absent[sample] })
	if absent := lists.Keep(s.samples, lacksRow); len(absent) > 0 {
		d.Remarks.Warn("%s has no row for %d of %d samples, which the tests of its columns do without: %s", s.uri, len(absent), len(d.Samples), prose.SomeOf(absent))
		d.warnOfAmbiguous(s, selection, lacksRow)
		d.warnOfSpareRows(s, absent)
	}
	return usable, nil
}

// allReadings returns each column as labels and, if it is a quantity, as numbers too.
func (d *Dataset) allReadings(s *sheet, columns []*samplesheet.Column, categorical []string, keep []bool) (readings []expression.Covariate) {
	for _, c := range columns {
		d.warnOfCells(s, c, categorical)
		readings = append(readings, expression.Covariate{Name: c.Name, Labels: c.Text}.ForSamples(keep))
		if isQuantity(c) {
			readings = append(readings, expression.Covariate{Name: c.Name, Numbers: c.Numbers}.ForSamples(keep))
		}
	}
	return readings
}

// asLabels turns numbers into levels. Two numbers, such as 0 and 1, are two groups.
func asLabels(c expression.Covariate) expression.Covariate {
	labels := make([]string, len(c.Numbers))
	for s, x := range c.Numbers {
		if c.Has(s) {
			labels[s] = strconv.FormatFloat(x+0, 'g', -1, 64)
		}
	}
	return expression.Covariate{Name: c.Name, Labels: labels}
}
