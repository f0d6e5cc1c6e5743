package dataset

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/input/samplesheet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// isQuantity reports whether a column's cells say that it is a quantity. Its stray cells then count as missing.
func isQuantity(c *samplesheet.Column) bool {
	return c.Kind == samplesheet.Numeric || c.Kind == samplesheet.QuantityWithText
}

// valuesOf returns a column as a quantity if it is one and is not among categorical, and else as labels.
func valuesOf(c *samplesheet.Column, categorical []string) expression.Covariate {
	if isQuantity(c) && !slices.Contains(categorical, c.Name) {
		return expression.Covariate{Name: c.Name, Numbers: c.Numbers}
	}
	return expression.Covariate{Name: c.Name, Labels: c.Text}
}

// DescribeColumn names a column for the log. A quantity has no levels.
func DescribeColumn(name string, levels int) string {
	if levels == 0 {
		return name + " (numeric)"
	}
	return fmt.Sprintf("%s (%s)", name, prose.Count(levels, "level"))
}

// warnIfNumberedBatches warns of numbers that may be labels. The column has no gaps.
func (d *Dataset) warnIfNumberedBatches(role string, c expression.Covariate) {
	// Batches are few, and each has several samples. With two values the kind makes no difference.
	const mostBatches, leastBatchSize = 12, 3
	values := lists.Distinct(c.Numbers)
	whole := !slices.ContainsFunc(values, func(x float64) bool { return x != math.Trunc(x) })
	if whole && len(values) > 2 && len(values) <= mostBatches && len(c.Numbers) >= leastBatchSize*len(values) {
		d.Remarks.Warn("the %s %q is taken as a quantity; if its %d values are labels, such as batches, add it to --categorical", role, c.Name, len(values))
	}
}

// warnOfCells warns of a column's stray cells, and of levels that may be one.
func (d *Dataset) warnOfCells(s *sheet, c *samplesheet.Column, categorical []string) {
	isCategorical := slices.Contains(categorical, c.Name)
	if !isCategorical {
		d.warnOfStrays(s, c)
	}
	if isCategorical || !isQuantity(c) {
		d.warnOfSpellings(s, c)
	}
}

// warnOfStrays names the text in a column of numbers, and says what became of it.
func (d *Dataset) warnOfStrays(s *sheet, c *samplesheet.Column) {
	switch c.Kind {
	case samplesheet.QuantityWithText:
		d.warnOnce("%s: %s, and counts as missing; fix the cell, name it in --missing-values, or add the column to --categorical if it holds labels", s.uri, c.Strays())
	case samplesheet.NumbersWithText:
		d.warnOnce("%s: %s, so the column is taken as labels; if it is a quantity, fix the cell or name it in --missing-values, and if not, add the column to --categorical", s.uri, c.Strays())
	}
}

// warnOfSpellings names the levels that may be one. They are not merged, since AA, Aa and aa are three genotypes.
func (d *Dataset) warnOfSpellings(s *sheet, c *samplesheet.Column) {
	const mostGroups = 5
	groups := namematch.Lookalikes(c.Text)
	if len(groups) == 0 {
		return
	}
	text := strings.Join(lists.Map(groups[:min(len(groups), mostGroups)], func(group []string) string { return "(" + prose.QuoteSome(group) + ")" }), ", ")
	if len(groups) > mostGroups {
		text += fmt.Sprintf(" and %d more", len(groups)-mostGroups)
	}
	d.warnOnce("%s: %s has levels that differ only in letter case or spelling: %s; they are kept apart, so if they mean the same, spell them the same",
		s.uri, prose.Quote(c.Name), text)
}
