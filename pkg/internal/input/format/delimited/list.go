package delimited

import (
	"context"
	"io"
	"regexp"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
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
	budget    *limits.Budget
	isJSON    bool
	comments  []Row
}

// NewList starts to read a list. It takes in to be UTF-8.
func NewList(ctx context.Context, in io.Reader, budget *limits.Budget, notes *frame.Notes) *List {
	lines := newLineReader(ctx, in, budget, true)
	if startsAsJSON(lines) {
		return &List{lines: lines, delimiter: '\t', notes: notes, budget: budget, isJSON: true}
	}
	return &List{lines: lines, delimiter: listDelimiter(lines), notes: notes, budget: budget}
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
		next.text = l.delimiter.withoutPadding(next.text)
		if isComment(next.text) {
			l.keepComment(next)
		}
		if next.isBlank() || isComment(next.text) {
			continue
		}
		cells := l.delimiter.strings(next)
		if _, open := l.delimiter.split(nil, next.text); open && next.cells == nil { // GMT has no quoting, so the quote is part of a name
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

// keepComment keeps a comment that has several cells.
func (l *List) keepComment(comment line) {
	cells := l.delimiter.strings(comment)
	for i, cell := range cells {
		cells[i] = l.notes.CleanName(cell)
	}
	if cells = trimEmpty(cells); len(cells) > 1 {
		l.comments = append(l.comments, Row{cells, comment.number})
	}
}

// Comments returns the lines of several cells that Next has skipped because they begin with #.
// A row whose first cell is a spreadsheet's #N/A is among them.
func (l *List) Comments() []Row { return l.comments }

// jsonStart matches the first line of JSON, and not that of a set named "[2Fe-2S] cluster binding".
var jsonStart = regexp.MustCompile(`^\s*(\{\s*(["'}]|$)|\[\s*(["'{\[]|(null|\d+(\.0)?)\s*(,[^\t]*)?$|(\d+\s*)?\]\s*$|$))`)

func startsAsJSON(lines *lineReader) bool {
	for _, l := range lines.peek(200) {
		if !l.isBlank() && !isComment(l.text) {
			return jsonStart.Match(l.text)
		}
	}
	return false
}

// IsJSON reports whether the text is JSON, which is read with [List.Text] and not with [List.Next].
func (l *List) IsJSON() bool { return l.isJSON }

// Text returns the whole text, with LF after each line and with comments as empty lines.
func (l *List) Text() (text []byte, err error) {
	const copies = 4 // while the buffer doubles, and is parsed
	for checked := 0; ; {
		next, ok := l.lines.next()
		switch {
		case !ok:
			return text, l.lines.err
		case !isComment(next.text):
			text = append(text, next.text...)
		}
		if text = append(text, '\n'); len(text) > checked+1<<20 {
			checked = len(text)
			if err := l.budget.CheckMemory(copies * float64(len(text))); err != nil {
				return nil, err
			}
		}
	}
}

// Err returns the error that ended the list, if any did.
func (l *List) Err() error { return l.lines.err }

// listDelimiter returns a tab if any line has one between cells, or else the delimiter that separates the most cells.
func listDelimiter(lines *lineReader) delimiter {
	coming := lines.peek(200)
	if len(coming) > 0 && len(coming[0].text) == len("sep=;") && strings.HasPrefix(string(coming[0].text), "sep=") {
		declared, _ := lines.next()
		return delimiter(declared.text[len("sep=")])
	}
	best, bestCuts := delimiter('\t'), 0
	for _, d := range []delimiter{'\t', ';', ','} {
		cuts, withCuts, filled := 0, 0, 0
		for _, l := range coming {
			if !isComment(l.text) && !l.isBlank() {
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
