package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/samplesheet"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/table"
)

// term is one predictor: a numeric column of the sample sheet, or the indicator
// of one level of a categorical column. Every level has a term.
type term struct {
	Column string `json:"column"`
	Level  string `json:"level,omitempty"`
	// Mean is the term's mean over the samples that the slopes were fitted to.
	Mean float64 `json:"mean"`
}

func columnsOfTerms(terms []term) (names []string) {
	for _, t := range terms {
		names = append(names, t.Column)
	}
	return lists.Distinct(names)
}

// covariate is a column of the sample sheet, with an entry for each sample. It has numbers or labels.
type covariate struct {
	name    string
	numbers []float64
	labels  []string
}

func (c covariate) missing(s int) bool {
	return c.numbers != nil && math.IsNaN(c.numbers[s]) || c.numbers == nil && c.labels[s] == ""
}

func (c covariate) levels() []string { return slices.Compact(slices.Sorted(slices.Values(c.labels))) }

// values returns the values of one of the column's terms, less its mean.
func (c covariate) values(t term) []float64 {
	values := slices.Clone(c.numbers)
	for _, label := range c.labels {
		values = append(values, 0)
		if label == t.Level {
			values[len(values)-1] = 1
		}
	}
	floats.AddConst(-t.Mean, values)
	return values
}

// readCovariates reads the named columns of a sample sheet, or all of them, and
// leaves out the samples for which any is missing.
func (d *dataset) readCovariates(ctx context.Context, store storage.Store, uri string, o InputOptions, names, categorical []string) ([]covariate, error) {
	sheet, err := samplesheet.Read(ctx, store, uri, table.Options(o).Decoding(), d.Samples)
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
	var columns []covariate
	reasons := make([]string, len(d.Samples))
	for _, name := range lists.Distinct(names) {
		c := covariate{name: name}
		if numbers, numeric := sheet.Numbers(name); numeric && !slices.Contains(categorical, name) {
			c.numbers = numbers
		} else if c.labels, err = sheet.Text(name); err != nil {
			return nil, err
		}
		present := 0
		for s := range reasons {
			if c.missing(s) {
				reasons[s] = cmp.Or(reasons[s], fmt.Sprintf("has no value of the covariate %q", name))
			} else {
				present++
			}
		}
		if present == 0 {
			return nil, fault.Inputf("%s: column %q is empty for these samples: name the columns to use with --covariate-columns", uri, name)
		}
		columns = append(columns, c)
	}
	keep, err := d.dropSamples(reasons, "lack a covariate in the sample sheet")
	if err != nil {
		return nil, err
	}
	for i, c := range columns {
		if c.numbers != nil {
			columns[i].numbers = lists.Keep(c.numbers, keep)
		} else {
			columns[i].labels = lists.Keep(c.labels, keep)
		}
	}
	return columns, nil
}

// learnCovariates turns the sample sheet into the terms to regress out.
func (d *dataset) learnCovariates(ctx context.Context, store storage.Store, o InputOptions) error {
	uri := d.options.Covariates
	columns, err := d.readCovariates(ctx, store, uri, o, d.options.CovariateColumns, d.options.Categorical)
	if err != nil {
		return err
	}
	if len(columns) == 0 {
		return fault.Inputf("%s has no column besides the sample ids: add the covariates, or leave out --covariates", uri)
	}
	var described []string
	var terms []term
	parameters := 0
	for _, c := range columns {
		own, text := []term{{Column: c.name}}, c.name+" (numeric)"
		if levels := c.levels(); len(levels) > 0 {
			own, text = nil, fmt.Sprintf("%s (%s)", c.name, prose.Count(len(levels), "level"))
			for _, level := range levels {
				own = append(own, term{Column: c.name, Level: level})
			}
			parameters--
		}
		if parameters += len(own); 2*parameters > len(d.Samples) {
			return fault.Inputf("%s: with the column %s the covariates have %d parameters, too many for %d samples: name the columns to use with --covariate-columns, and see that numeric ones hold only numbers",
				uri, text, parameters, len(d.Samples))
		}
		if !slices.Contains(d.options.Categorical, c.name) {
			d.doubt(c)
		}
		for _, t := range own {
			d.covariates = append(d.covariates, c.values(t))
		}
		terms, described = append(terms, own...), append(described, text)
	}
	d.recipe.Covariates = &covariates{Terms: terms}
	d.log.Info("regressing out covariates", "columns", strings.Join(described, ", "))
	return nil
}

// doubt warns of a column that may be of the other kind than it was taken for.
func (d *dataset) doubt(c covariate) {
	const fewLevels = 12
	values := lists.Distinct(c.numbers)
	whole := !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	if whole && len(values) > 2 && len(values) <= fewLevels && len(c.numbers) >= 3*len(values) {
		d.warn("the covariate %q is taken as a quantity; if its %d values are labels, such as batches, add it to --categorical", c.name, len(values))
	}
	levels := c.levels()
	words := slices.DeleteFunc(slices.Clone(levels), func(level string) bool { return strings.Trim(level, "0123456789.,+-") == "" })
	if len(words) > 0 && 2*len(words) < len(levels) {
		d.warn("the covariate %q is taken as labels because it holds %s; if it is a quantity, mend those cells", c.name, prose.SomeOf(words))
	}
}

// centreCovariates fixes the terms' means, once no more samples will be left out.
func (d *dataset) centreCovariates() {
	for t, values := range d.covariates {
		mean := stat.Mean(values, nil)
		if floats.Min(values) == floats.Max(values) {
			mean = values[0] // exactly, or rounding would pass for variation
		}
		d.recipe.Covariates.Terms[t].Mean = mean
		floats.AddConst(-mean, values)
	}
}

// recallCovariates returns the values of a stored model's terms in new samples.
func (d *dataset) recallCovariates(ctx context.Context, store storage.Store, uri string, o InputOptions, terms []term) ([][]float64, error) {
	names := columnsOfTerms(terms)
	categorical := columnsOfTerms(slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return t.Level == "" }))
	if uri == "" {
		return nil, fault.Usagef("the model's data were adjusted for %s: give the new samples' values with --covariates", prose.SomeOf(names))
	}
	columns, err := d.readCovariates(ctx, store, uri, o, names, categorical)
	if err != nil {
		return nil, err
	}
	values := make([][]float64, len(terms))
	for _, c := range columns {
		if c.numbers == nil && !slices.Contains(categorical, c.name) {
			return nil, fault.Inputf("%s: column %q holds text, and the model takes it as a quantity: give only numbers there", uri, c.name)
		}
		for _, level := range c.levels() {
			if !slices.ContainsFunc(terms, func(t term) bool { return t.Column == c.name && t.Level == level }) {
				return nil, fault.Inputf("%s: column %q holds %q, which the model's data did not, so its effect is unknown: leave out those samples, or fit a model that includes them", uri, c.name, level)
			}
		}
		for i, t := range terms {
			if t.Column == c.name {
				values[i] = c.values(t)
			}
		}
	}
	return values, nil
}
