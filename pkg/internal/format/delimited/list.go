package delimited

import (
	"bufio"
	"context"
	"io"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/limits"
)

// Row is a line of a [List].
type Row struct {
	Cells []string // cleaned as names, without the empty ones at the end
	Line  int
}

// List reads text whose lines may have any number of cells and no header, as in a GMT file.
type List struct {
	lines     *lineReader
	delimiter delimiter
	notes     *frame.Notes
}

// NewList starts to read a list. The encoding is as in [Options].
func NewList(ctx context.Context, in *bufio.Reader, encoding string, budget *limits.Budget, notes *frame.Notes) *List {
	lines := newLineReader(ctx, toUTF8(in, encoding, notes), budget.MaxLineBytes)
	return &List{lines, listDelimiter(lines), notes}
}

// NewSheetList is [NewList] for a worksheet, given as for [ReadSheet].
func NewSheetList(ctx context.Context, in io.Reader, budget *limits.Budget, notes *frame.Notes) *List {
	return &List{newLineReader(ctx, in, budget.MaxLineBytes), '\t', notes}
}

// HasTabs reports whether the delimiter is a tab.
func (l *List) HasTabs() bool { return l.delimiter == '\t' }

// Next returns the next row that is neither empty nor a comment. At the end, or after an error, it returns false.
func (l *List) Next() (Row, bool) {
	for {
		next, ok := l.lines.next()
		if !ok {
			return Row{}, false
		}
		if isBlank(next.text) || isComment(next.text) {
			continue
		}
		cells := l.delimiter.strings(next.text)
		if _, open := l.delimiter.split(nil, next.text); open { // GMT has no quoting, so the quote is part of a name
			cells = strings.Split(string(next.text), string(l.delimiter))
		}
		for i, cell := range cells {
			cells[i] = l.notes.CleanName(cell)
		}
		if cells = trimEmpty(cells); len(cells) > 0 {
			return Row{cells, next.number}, true
		}
	}
}

// Err returns the error that ended the list, if any did.
func (l *List) Err() error { return l.lines.err }

// listDelimiter returns a tab if any line has one between cells, or else the delimiter that separates the most cells.
func listDelimiter(lines *lineReader) delimiter {
	coming := lines.peek(200)
	if len(coming) > 0 && len(coming[0].text) == len("sep=;") && strings.HasPrefix(string(coming[0].text), "sep=") {
		lines.next()
		return delimiter(coming[0].text[len("sep=")])
	}
	best, bestCuts := delimiter('\t'), 0
	for _, d := range []delimiter{'\t', ';', ','} {
		cuts, withCuts, filled := 0, 0, 0
		for _, l := range coming {
			if !isComment(l.text) && !isBlank(l.text) {
				cells, _ := d.split(nil, l.text)
				cuts, withCuts, filled = cuts+len(cells)-1, withCuts+min(1, len(cells)-1), filled+1
			}
		}
		if d == '\t' && cuts > 0 && 2*withCuts >= filled {
			return d
		}
		if cuts > bestCuts && 2*withCuts >= filled {
			best, bestCuts = d, cuts
		}
	}
	return best
}
