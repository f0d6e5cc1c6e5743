package dataset

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// readContexts returns those columns of a sheet that links can be tested against, for
// the samples that remain. Unlike a covariate, a context with gaps costs no sample.
func (d *Dataset) readContexts(s *sheet, steps Steps) (contexts []expression.Covariate, err error) {
	if s == nil {
		return nil, nil
	}
	columns, err := s.columns(steps.ContextColumns, steps.Categorical)
	if err != nil {
		return nil, err
	}
	if len(columns) == 0 {
		return nil, fault.Inputf("%s has no column besides the sample ids: add the contexts, or leave out --contexts", s.uri)
	}
	remains := lists.Among(d.Samples)
	if absent := lists.Keep(s.Absent, lists.Map(s.Absent, remains)); len(absent) > 0 {
		d.Remarks.Warn("%s has no row for %d of %d samples, which the tests of its columns do without: %s", s.uri, len(absent), len(d.Samples), prose.SomeOf(absent))
	}
	keep := lists.Map(s.samples, remains)
	if steps.AllReadings {
		return s.allReadings(keep)
	}
	var described, untestable []string
	for _, c := range columns {
		c = c.ForSamples(keep)
		known := c.ForSamples(lists.Map(lists.Sequence(len(d.Samples)), c.Has))
		isCovariate := slices.ContainsFunc(d.Covariates, func(other expression.Covariate) bool { return other.Name == c.Name })
		if !isCovariate && !slices.Contains(steps.Categorical, c.Name) {
			d.warnIfMistyped("context", known)
		}
		if len(lists.Distinct(known.Numbers)) == 2 {
			c = asLabels(c)
		}
		if reason := findings.WhyUntestable(c); reason != "" {
			untestable = append(untestable, c.Name)
			d.Remarks.Omit(omission.Context, c.Name, reason)
			continue
		}
		common, rare := findings.CommonLevels(c)
		for _, level := range rare {
			d.Remarks.Omit(omission.Level, c.Name+" is "+level, fmt.Sprintf("has fewer than %d samples, too few for a correlation", findings.MinGroup))
		}
		contexts, described = append(contexts, c), append(described, describeColumn(c.Name, len(common)))
	}
	if len(untestable) > 0 {
		d.Remarks.Warn("could not test %s of %s (the table left_out says why): %s", prose.Count(len(untestable), "column"), s.uri, prose.SomeOf(untestable))
	}
	d.Remarks.Log.Info("testing links against contexts", "columns", strings.Join(described, ", "))
	return contexts, nil
}

// allReadings returns each column as labels and, if it holds only numbers, as those too.
func (s *sheet) allReadings(keep []bool) (columns []expression.Covariate, err error) {
	for _, name := range s.Columns {
		labels, err := s.Text(name)
		if err != nil {
			return nil, err
		}
		columns = append(columns, expression.Covariate{Name: name, Labels: labels}.ForSamples(keep))
		if numbers, numeric := s.Numbers(name); numeric {
			columns = append(columns, expression.Covariate{Name: name, Numbers: numbers}.ForSamples(keep))
		}
	}
	return columns, nil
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
