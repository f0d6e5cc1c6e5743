package table

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// probe returns some values of each column, from the same evenly spaced rows, before it is known what the columns are.
// A column that cannot be read has only missing values. The reading of the matrix reports its fault, if it is used.
func (r *reading) probe(f *frame.Frame, columns []int) [][]float64 {
	const mostRows = 500
	whole := make([]float64, f.Rows)
	return lists.Map(columns, func(c int) []float64 {
		if f.Numbers([]int{c}, frame.Vector(whole)) != nil {
			return slices.Repeat([]float64{math.NaN()}, min(f.Rows, mostRows))
		}
		values := lists.Spaced(whole, mostRows)
		markMissing(values, r.opts.MissingValues)
		for i, x := range values {
			if math.IsInf(x, 0) {
				values[i] = math.NaN()
			}
		}
		return values
	})
}

// levels compares the two sides of the table. Annotations and a mix of measures would make
// the columns differ in level, so it does without those that can be told.
func (r *reading) levels(f *frame.Frame, l *layout) quality.Levels {
	const mostColumns = 60
	columns := l.values
	if l.measure == "" {
		if p, _ := r.measuresAmong(f, l, groupsOf(f, columns)); p != nil {
			columns = lists.Map(p.membersOf(p.best()), func(m member) int { return m.column })
		}
		columns = slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return vocabulary.IsGeneAnnotation(f.Columns[c].Name) })
	}
	return quality.CompareLevels(r.probe(f, lists.Spaced(columns, mostColumns)))
}
