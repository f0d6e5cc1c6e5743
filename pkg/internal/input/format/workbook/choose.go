package workbook

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// chooseSheet takes --sheet, or the only sheet that holds anything, or else the only one with a table of numbers.
func chooseSheet(book *excelize.File, opts Options, notes *frame.Notes) (string, error) {
	names := book.GetSheetList()
	if opts.Sheet != "" {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, opts.Sheet) }); i >= 0 {
			return names[i], nil
		}
		return "", fault.Inputf("--sheet is %s, but the sheets are %s", prose.Quote(opts.Sheet), prose.QuoteSome(names))
	}
	var filled, numeric []string
	for _, name := range names {
		cells, numericRows := surveySheet(book, name)
		if cells > 0 {
			filled = append(filled, name)
		}
		if numericRows > 1 && !opts.AsText {
			numeric = append(numeric, name)
		}
	}
	switch {
	case len(filled) == 0:
		return "", fault.Inputf("every sheet of the workbook is empty")
	case len(filled) == 1:
		return filled[0], nil
	case len(numeric) == 1:
		notes.Warnf("of the sheets %s only %s has a table of numbers, and it was read; --sheet picks another", prose.QuoteSome(filled), prose.Quote(numeric[0]))
		return numeric[0], nil
	case opts.AsText:
		return "", fault.Inputf("the workbook has several sheets (%s); save the one that is meant as a file of its own", prose.QuoteSome(filled))
	}
	return "", fault.Inputf("the workbook has several sheets (%s); pick one with --sheet", prose.QuoteSome(filled))
}

// surveySheet counts, near the top of a sheet, the filled cells and the rows with several numbers.
func surveySheet(book *excelize.File, name string) (cells, numericRows int) {
	const enough = 100
	rows, err := book.Rows(name)
	if err != nil { // such as a chart sheet
		return 0, 0
	}
	defer rows.Close()
	for seen := 0; seen < enough && numericRows < 2 && rows.Next(); {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil { // A damaged sheet must not pass for an empty one. The error comes again if it is read.
			return cells + 1, numericRows
		}
		var t spelling.Tally
		for _, cell := range row {
			t[spelling.Classify(cell)]++
		}
		cells, seen = cells+t[spelling.Number]+t[spelling.Word], seen+min(1, len(row))
		if t[spelling.Number] > 1 {
			numericRows++
		}
	}
	return cells, numericRows
}
