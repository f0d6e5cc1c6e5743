package dataset

import (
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

// sheet is a sample sheet, matched with the samples that the dataset had when it was read.
type sheet struct {
	*samplesheet.Sheet
	uri     string
	samples []string
}

// readSheet returns nil if the URI is empty.
func (d *Dataset) readSheet(ctx context.Context, uri string) (*sheet, error) {
	if uri == "" {
		return nil, nil
	}
	s, err := samplesheet.Read(ctx, d.reader.Store, uri, d.reader.Options.Decoding(), d.Samples)
	return &sheet{s, uri, slices.Clone(d.Samples)}, err
}

// requireColumns fails unless each name is a column of one of the sheets, of which some may be nil.
func requireColumns(names []string, sheets ...*sheet) error {
	var uris, columns []string
	for _, s := range sheets {
		if s != nil {
			uris, columns = append(uris, s.uri), append(columns, s.Columns...)
		}
	}
	uris, columns = lists.Distinct(uris), lists.Distinct(columns)
	for _, name := range names {
		switch {
		case slices.Contains(columns, name):
		case len(uris) > 1:
			return fault.Inputf("neither %s has a column %q: their columns are %s", strings.Join(uris, " nor "), name, prose.SomeOf(columns))
		case len(uris) == 1:
			return fault.Inputf("%s has no column %q: its columns are %s", uris[0], name, prose.SomeOf(columns))
		}
	}
	return nil
}

// columns returns the named columns, or all of them. Those that hold only numbers are quantities, unless they are categorical.
func (s *sheet) columns(names, categorical []string) (columns []expression.Covariate, err error) {
	if err := requireColumns(names, s); err != nil {
		return nil, err
	}
	if len(names) == 0 {
		names = s.Columns
	}
	for _, name := range lists.Distinct(names) {
		c := expression.Covariate{Name: name}
		if numbers, numeric := s.Numbers(name); numeric && !slices.Contains(categorical, name) {
			c.Numbers = numbers
		} else if c.Labels, err = s.Text(name); err != nil {
			return nil, err
		}
		columns = append(columns, c)
	}
	return columns, nil
}

// describeColumn names a column for the log. A quantity has no levels.
func describeColumn(name string, levels int) string {
	if levels == 0 {
		return name + " (numeric)"
	}
	return fmt.Sprintf("%s (%s)", name, prose.Count(levels, "level"))
}

// warnIfMistyped warns of numbers that may be labels, and of labels that may be numbers. The column has no gaps.
func (d *Dataset) warnIfMistyped(role string, c expression.Covariate) {
	// Batches are few, and each has several samples. With two values the kind makes no difference.
	const mostBatches, leastBatchSize = 12, 3
	values := lists.Distinct(c.Numbers)
	whole := !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	if whole && len(values) > 2 && len(values) <= mostBatches && len(c.Numbers) >= leastBatchSize*len(values) {
		d.Remarks.Warn("the %s %q is taken as a quantity; if its %d values are labels, such as batches, add it to --categorical", role, c.Name, len(values))
	}
	levels := c.Levels()
	words := slices.DeleteFunc(slices.Clone(levels), func(level string) bool { return strings.Trim(level, "0123456789.,+-") == "" })
	if len(words) > 0 && 2*len(words) < len(levels) {
		d.Remarks.Warn("the %s %q is taken as labels because it holds %s; if it is a quantity, fix those cells", role, c.Name, prose.SomeOf(words))
	}
}
