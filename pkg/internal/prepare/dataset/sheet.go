package dataset

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/samplesheet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// sheet is a sample sheet, matched with the samples that the dataset had when it was read.
type sheet struct {
	*samplesheet.Sheet
	uri     string
	samples []string
	// sampleColumn is --sample-column, which this sheet need not have.
	sampleColumn string
	// hasSubjects says that the sheet names the subjects, and so is of use even without other columns.
	hasSubjects bool
}

// readSheet returns nil if the URI is empty.
func (d *Dataset) readSheet(ctx context.Context, uri string) (*sheet, error) {
	if uri == "" {
		return nil, nil
	}
	samples, opts := slices.Clone(d.Samples), d.reader.Options
	s, err := samplesheet.Read(ctx, d.reader.Store, uri, opts.Decoding(), samples, opts.SampleColumn)
	if err != nil {
		return nil, err
	}
	layout := "rows"
	if s.Transposed {
		layout = "columns (transposed)"
	}
	d.Remarks.Log.Info("read the sample sheet", "file", uri, "samples_in", layout, "sample_column", s.IDColumn)
	for _, note := range s.Notes {
		d.Remarks.Log.Info(note, "file", uri)
	}
	for _, warning := range s.Warnings {
		d.warnOnce("%s", warning)
	}
	return &sheet{Sheet: s, uri: uri, samples: samples, sampleColumn: opts.SampleColumn}, nil
}

// selectColumns returns the named columns of a sheet or, without names, all that it can use.
func (d *Dataset) selectColumns(s *sheet, names []string) (*samplesheet.Selection, error) {
	selection, err := s.Select(names)
	if err == nil && len(selection.Unsupported) > 0 {
		d.warnOnce("%s: columns of other types, such as dates or lists, were not used: %s; to use them, save them as text or numbers", s.uri, prose.SomeOf(selection.Unsupported))
	}
	return selection, err
}

// warnOnce does not repeat a warning, as it would where one file gives both covariates and contexts.
func (d *Dataset) warnOnce(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(d.Remarks.Warnings, warning) {
		d.Remarks.Warn("%s", warning)
	}
}

// requireColumns fails unless each name, and --sample-column, is a column of one of the sheets, of which some may be nil.
func requireColumns(names []string, sheets ...*sheet) error {
	sheets = slices.DeleteFunc(sheets, func(s *sheet) bool { return s == nil })
	if len(sheets) == 0 {
		return nil
	}
	var uris, ids, columns []string
	for _, s := range sheets {
		uris, ids, columns = append(uris, s.uri), append(ids, s.IDColumn), append(columns, s.Columns...)
	}
	uris = lists.Distinct(uris)
	lacks := func(column string, among []string) error {
		if len(uris) > 1 {
			return fault.Inputf("neither %s has a column %s: their columns are %s", strings.Join(uris, " nor "), column, prose.SomeOf(lists.Distinct(among)))
		}
		return fault.Inputf("%s has no column %s: its columns are %s", uris[0], column, prose.SomeOf(lists.Distinct(among)))
	}
	if wanted := sheets[0].sampleColumn; wanted != "" && !slices.Contains(ids, wanted) {
		return lacks(fmt.Sprintf("%q (--sample-column)", wanted), slices.DeleteFunc(slices.Concat(ids, columns), func(name string) bool { return name == "" }))
	}
	for _, name := range names {
		if !slices.Contains(columns, name) {
			return lacks(strconv.Quote(name), columns)
		}
	}
	return nil
}

// warnOfSpareRows shows the rows that match no sample, beside these samples that have no row.
func (d *Dataset) warnOfSpareRows(s *sheet, absent []string) {
	if spare := s.SpareRows(absent); spare != "" {
		d.warnOnce("%s", spare)
	}
}

// warnOfAmbiguous counts the marked samples that several rows might describe, and explains the first.
func (d *Dataset) warnOfAmbiguous(s *sheet, selection *samplesheet.Selection, marked []bool) {
	samples := slices.DeleteFunc(lists.Sequence(len(s.samples)), func(i int) bool { return !marked[i] || selection.Ambiguous[i] == "" })
	if len(samples) > 0 {
		d.warnOnce("%s: %s could not be matched with a single row; %q %s", s.uri, prose.Count(len(samples), "sample"), s.samples[samples[0]], selection.Ambiguous[samples[0]])
	}
}
