// Package samplesheet reads a table that describes samples, and matches its rows with the samples of a matrix.
package samplesheet

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/format"
	"github.com/sggm-step/sggm-step/pkg/internal/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

// Sheet describes the samples of a matrix, in the matrix's order.
type Sheet struct {
	// IDColumn is the header of the column that names the samples, and Columns are the others.
	IDColumn string
	Columns  []string
	// Absent lists the samples that have no row.
	Absent []string

	uri    string
	cells  [][]string // by column, then by sample
	syntax spelling.Numbers
}

// Read reads a table with a row for each sample, in any format. Its id column is the one that
// names the most of samples. Of opts, only the limits, the encoding and the missing values apply.
func Read(ctx context.Context, store storage.Store, uri string, opts format.Options, samples []string) (*Sheet, error) {
	opts = format.Options{
		Limits: opts.Limits, Encoding: opts.Encoding, MissingValues: opts.MissingValues, AsText: true,
		Headers: delimited.Headers{IsID: vocabulary.IsIDHeader, NotValues: vocabulary.IsIDOrGeneAnnotation},
	}
	sheet := &Sheet{uri: uri}
	err := format.Read(ctx, store, uri, opts, func(in *format.Input) error {
		f, err := in.Frame()
		if err != nil {
			return err
		}
		return sheet.fill(f, in.Notes, samples)
	})
	if err != nil {
		return nil, err
	}
	return sheet, nil
}

func (s *Sheet) fill(f *frame.Frame, notes *frame.Notes, samples []string) error {
	columns := make([]*frame.Labels, len(f.Columns))
	id, found := -1, 0
	for c, col := range f.Columns {
		if col.Kind == frame.Unsupported {
			continue
		}
		l, err := f.Labels(c)
		if err != nil {
			return err
		}
		columns[c] = l.Map(notes.CleanName)
		if n, _ := vocabulary.Count(samples, func(name string) bool { _, ok := columns[c].Find(name); return ok }); n > found {
			id, found = c, n
		}
	}
	if id < 0 {
		return fault.Inputf("none of its columns (%s) names the samples of the matrix (%s); add one that does", excerpt.List(f.Names()), excerpt.List(samples))
	}
	s.IDColumn, s.syntax = f.Columns[id].Name, f.Syntax
	rowsOf := make([][]int, len(columns[id].Texts))
	for row, code := range columns[id].Codes {
		rowsOf[code] = append(rowsOf[code], row)
	}
	rows := make([][]int, len(samples))
	for i, name := range samples {
		if code, ok := columns[id].Find(name); ok {
			rows[i] = rowsOf[code]
		} else {
			s.Absent = append(s.Absent, name)
		}
	}
	for c, col := range f.Columns {
		if c == id || columns[c] == nil || col.Name == "" || col.AutoNamed {
			continue
		}
		if slices.Contains(s.Columns, col.Name) {
			return fault.Inputf("two columns are headed %s; rename one", excerpt.Quote(col.Name))
		}
		cells := make([]string, len(samples))
		for i := range samples {
			for n, row := range rows[i] {
				if n > 0 && columns[c].At(row) != columns[c].At(rows[i][0]) {
					return fault.Inputf("%s and %s both describe sample %s, and differ in column %s; keep one",
						f.Place(rows[i][0]), f.Place(row), excerpt.Quote(samples[i]), excerpt.Quote(col.Name))
				}
				cells[i] = columns[c].At(row)
			}
		}
		s.Columns, s.cells = append(s.Columns, col.Name), append(s.cells, s.withoutMissing(cells))
	}
	return nil
}

// withoutMissing empties the cells that mark a missing value. Among words, "none"
// and "-" are levels like any other, as of a treatment or a receptor's status.
func (s *Sheet) withoutMissing(cells []string) []string {
	words := slices.ContainsFunc(cells, func(cell string) bool { return s.syntax.Classify(cell) == spelling.Word })
	for i, cell := range cells {
		level := words && slices.Contains([]string{"none", "None", "NONE", "-", "–", "null", "Null"}, cell) && !slices.Contains(s.syntax.Missing, cell)
		if !level && s.syntax.Classify(cell) == spelling.Missing {
			cells[i] = ""
		}
	}
	return cells
}

// Text returns a column's cell for each sample. It is empty where the value is missing or the sample is absent.
func (s *Sheet) Text(column string) ([]string, error) {
	c := slices.Index(s.Columns, column)
	if c < 0 {
		return nil, fault.Inputf("%s has no column %s; its columns are %s", s.uri, excerpt.Quote(column), excerpt.List(s.Columns))
	}
	return slices.Clone(s.cells[c]), nil
}

// Numbers returns a column's value for each sample, with NaN where it is
// missing. It returns false if there is no such column of finite numbers.
func (s *Sheet) Numbers(column string) ([]float64, bool) {
	cells, err := s.Text(column)
	if err != nil {
		return nil, false
	}
	values := make([]float64, len(cells))
	for i, cell := range cells {
		var ok bool
		if values[i], ok = s.syntax.Parse([]byte(cell)); !ok || math.IsInf(values[i], 0) {
			return nil, false
		}
	}
	return values, true
}
