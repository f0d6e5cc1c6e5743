// Package samplesheet reads a table that describes samples, and matches its rows with the samples of a matrix.
package samplesheet

import (
	"context"
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Sheet is a table whose rows are matched with the samples of a matrix. [Sheet.Select] gives its values.
type Sheet struct {
	// IDColumn is the header of the column that names the samples, and Columns are the others.
	IDColumn string
	Columns  []string
	// Transposed says that the file has a column for each sample. Its rows then count as columns here.
	Transposed bool
	// Notes are for the log, such as how names were matched that are not spelt the same. Warnings say what is in doubt.
	Notes, Warnings []string

	uri     string
	samples []string
	grid    *grid
	id      *candidate
	// defaults are the Columns that describe the samples, which row numbers and further ids do not.
	defaults []string
	// unsupported are those that would be, if they did not hold dates or lists.
	unsupported []string
}

// Read reads a sample sheet in any format. The column headed sampleColumn names the samples; if there
// is none, that column is detected. Of opts, only the limits, the encoding and the missing values apply.
func Read(ctx context.Context, store storage.Store, uri string, opts format.Options, samples []string, sampleColumn string) (*Sheet, error) {
	opts = format.Options{
		Limits: opts.Limits, Encoding: opts.Encoding,
		Options: delimited.Options{MissingValues: opts.MissingValues, AsText: true, Headers: delimited.Headers{IsID: vocabulary.IsIDHeader, NotValues: vocabulary.IsIDOrGeneAnnotation}},
	}
	s := &Sheet{uri: uri, samples: samples}
	err := format.Read(ctx, store, uri, opts, func(in *format.Input) error {
		f, err := in.Frame()
		if err != nil {
			return err
		}
		// Text has been checked line by line, but a Parquet or Arrow file has not.
		if err := in.Budget.CheckNames(limits.Names{Rows: int64(f.Rows), Columns: int64(len(f.Columns))}); err != nil {
			return err
		}
		if s.grid, err = gridOf(f, in.Notes); err != nil {
			return err
		}
		for _, warning := range in.Notes.Warnings {
			s.warnf("%s", warning)
		}
		return s.match(sampleColumn)
	})
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Sheet) warnf(format string, args ...any) {
	s.Warnings = append(s.Warnings, s.uri+": "+fmt.Sprintf(format, args...))
}

// match settles which way the sheet lies, and which of its columns names the samples.
func (s *Sheet) match(sampleColumn string) error {
	names := namematch.NewSamples(s.samples)
	candidates, err := s.orient(names)
	if err != nil {
		return err
	}
	if s.id, err = s.chooseID(names, candidates, sampleColumn); err != nil {
		return err
	}
	s.IDColumn, s.Transposed = s.id.name, s.grid.transposed
	s.listColumns(candidates)
	s.describeMatches()
	return nil
}

func (s *Sheet) listColumns(candidates []*candidate) {
	furtherIDs := map[*column]bool{}
	for _, c := range candidates {
		// The days or runs 1, 2, 3 of samples named S1, S2, S3 are still a quantity.
		furtherIDs[c.column] = (c.standing >= numberedIDs && c.isExact || !c.isNumeric) && c.namesNearlyAsMany(s.id) && !c.repeats() && disagreement(s.id, c) < 0
	}
	var skipped []string
	for _, c := range s.grid.columns {
		if c == s.id.column || c.name == "" || c.autoNamed {
			continue
		}
		s.Columns = append(s.Columns, c.name)
		switch {
		case furtherIDs[c] || c.numbersRows():
			skipped = append(skipped, c.name)
		case c.unsupported:
			s.unsupported = append(s.unsupported, c.name)
		default:
			s.defaults = append(s.defaults, c.name)
		}
	}
	if len(skipped) > 0 {
		s.Notes = append(s.Notes, "columns of row numbers or further ids are used only if asked for: "+prose.QuoteSome(skipped))
	}
	s.Columns, s.defaults = lists.Distinct(s.Columns), lists.Distinct(s.defaults)
}
