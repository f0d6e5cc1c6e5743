package delimited

import (
	"context"
	"io"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
)

// Sheet is a worksheet. It has its cells already, and shares with text the rules for the header, the notes and the numbers.
type Sheet interface {
	// Row returns the cells of the next row, or io.EOF.
	Row() ([]string, error)
}

// ReadSheet is [Read] for a worksheet.
func ReadSheet(ctx context.Context, sheet Sheet, opts Options, budget *limits.Budget, notes *frame.Notes) (*frame.Frame, error) {
	t := &textTable{ctx: ctx, opts: opts, budget: budget, notes: notes, fromSheet: true}
	return t.readFrame(newSheetReader(ctx, sheet, budget, opts.AsText))
}

// NewSheetList is [NewList] for a worksheet.
func NewSheetList(ctx context.Context, sheet Sheet, budget *limits.Budget, notes *frame.Notes) *List {
	return &List{lines: newSheetReader(ctx, sheet, budget, true), delimiter: '\t', notes: notes, budget: budget}
}

func newSheetReader(ctx context.Context, sheet Sheet, budget *limits.Budget, allNames bool) *lineReader {
	return &lineReader{ctx: ctx, sheet: sheet, maxBytes: budget.MaxLineBytes, names: nameCounter{budget: budget, allNames: allNames}}
}

// lineBreaks are those of a cell whose text was wrapped by hand.
var lineBreaks = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ")

// scanSheet is scan for a worksheet.
func (l *lineReader) scanSheet() (line, bool) {
	cells, err := l.sheet.Row()
	if err != nil {
		if err != io.EOF { //nolint:errorlint // a wrapped end of file is damage
			l.err = err
		}
		return line{}, false
	}
	row := line{cells: make([][]byte, max(1, len(cells)))}
	for c, cell := range cells {
		row.cells[c] = []byte(strings.Trim(lineBreaks.Replace(cell), " "))
	}
	if row.text = row.cells[0]; int64(row.size()) > l.maxBytes {
		l.err = l.tooLong()
	}
	return row, l.err == nil
}
