package delimited

import (
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// row is a record near the top of a table, split into cells.
type row struct {
	line
	cells  []string // without the empty ones at the end
	width  int      // with them
	filled int
	values spelling.Tally // of the cells but the first
}

// peekRows returns the coming records that are not blank, without consuming them.
func (t *textTable) peekRows() []row {
	const maxRows, enoughRows, enoughCells = 1000, 24, 200_000
	var rows []row
	var lines []line
	for cells := 0; len(rows) < maxRows && (cells < enoughCells || len(rows) < enoughRows && cells < 16*enoughCells); {
		l, ok := t.nextFilled()
		if !ok {
			break
		}
		lines = append(lines, l)
		if t.endMark != "" && hasMark(l.text, t.endMark) {
			break
		}
		all := t.delimiter.strings(l)
		r := row{line: l, cells: trimEmpty(all), width: len(all)}
		for c, cell := range r.cells {
			if cell != "" {
				r.filled++
			}
			if c > 0 {
				r.values[spelling.Numbers{Missing: t.opts.MissingValues}.Classify(cell)]++
			}
		}
		if r.filled > 0 {
			rows, cells = append(rows, r), cells+r.width
		}
	}
	t.lines.unread(lines...)
	return rows
}

// skipThrough consumes the records up to and including the one on the given line, and returns the last.
func (t *textTable) skipThrough(number int) (last line) {
	for {
		l, ok := t.lines.next()
		if ok && l.number > number {
			t.lines.unread(l)
		} else if ok {
			last = l
		}
		if !ok || l.number >= number {
			return last
		}
	}
}

// readHeader finds the header, and leaves the reader at the first row of data.
func (t *textTable) readHeader() error {
	var above, below []string // the rows beside the header
	if t.opts.HeaderRow > 0 {
		above = trimEmpty(t.delimiter.strings(t.skipThrough(t.opts.HeaderRow - 1)))
	}
	t.skipComments()
	rows := t.peekRows()
	switch {
	case len(rows) == 0:
		return fault.Inputf("it holds no table")
	case t.opts.HeaderRow > 0 && rows[0].number != t.opts.HeaderRow:
		return fault.Inputf("--header-row is %d, but %s is empty", t.opts.HeaderRow, t.place(t.opts.HeaderRow))
	}
	s := shapeOf(rows, t.opts.Headers.IsID)
	header := 0
	if t.opts.HeaderRow == 0 {
		var err error
		if header, err = t.findHeader(rows, s); err != nil {
			return err
		}
	}
	names := slices.Clone(rows[header].cells)
	if isComment(rows[header].text) && !strings.HasPrefix(names[0], "#N") {
		names[0] = strings.TrimLeft(names[0], "# ")
	}
	// R's write.table gives the row names no header.
	short := len(names) == s.width-1 && rows[header].width < s.fullWidth && names[0] != "" && !t.fromSheet &&
		!t.opts.Headers.IsID.matches(names[0]) && (s.fullWidth-rows[header].width == 1)
	if short {
		names = slices.Insert(names, 0, "")
	}
	for len(names) < min(s.width, rows[header].width) {
		names = append(names, "")
	}
	if header > 0 {
		above = rows[header-1].cells
	}
	if header+1 < s.firstData {
		below = rows[header+1].cells
	}
	var second []string
	if !t.opts.AsText {
		second = secondHeader(above, rows[header].cells, below)
	}
	last := header
	if second != nil && slices.Equal(second, below) {
		last++
	}
	for i := last + 1; i < s.firstData && !t.opts.AsText; i++ {
		if !s.isAnnotation(rows[i]) {
			break
		}
		if last = i; rows[i].filled == 1 && names[0] == "" { // where pandas puts the name of its index
			names[0] = rows[i].cells[0]
			continue
		}
		if s.namesValues(rows[i]) {
			t.frame.RowHeaders = append(t.frame.RowHeaders, rows[i].cells[0])
		}
		t.notes.LeaveOut(remarks.Row, rows[i].cells[0], t.place(rows[i].number)+" lies between the header and the data, and holds text in place of numbers")
		t.notes.Warnf("%s (%s) holds no numbers, and was taken for a description of the columns", t.place(rows[i].number), prose.Quote(rows[i].cells[0]))
	}
	t.setHeader(rows[header].number, names)
	t.frame.Columns[0].IsIndex = short
	if second != nil {
		t.setSecondHeader(second)
	}
	t.skipThrough(rows[last].number)
	return nil
}

// skipComments consumes all but the last of the leading comments. That one may be the header.
func (t *textTable) skipComments() {
	for t.opts.HeaderRow == 0 {
		first, ok := t.nextFilled()
		if !ok {
			return
		}
		second, ok := t.nextFilled()
		if ok {
			t.lines.unread(second)
		}
		if !ok || !isComment(first.text) || !isComment(second.text) {
			t.lines.unread(first)
			return
		}
	}
}

func (t *textTable) findHeader(rows []row, s shape) (int, error) {
	if first := slices.IndexFunc(rows, func(r row) bool { return !isComment(r.text) && len(r.cells) > 1 }); t.opts.AsText && first >= 0 && s.isOddHeader(rows[first]) {
		return first, nil
	}
	above := len(rows)
	if s.firstData >= 0 && !t.opts.AsText {
		above = s.firstData
	}
	var spanning []int
	for i, r := range rows[:above] {
		if s.spans(r) && (s.tallyOf(r)[spelling.Word] > 0 || s.firstData < 0 || t.opts.AsText) {
			spanning = append(spanning, i)
		}
	}
	// Of several, prefer those that are not comments, that fit the data exactly, and that repeat no name, at least over the numbers.
	for _, better := range []func(row) bool{
		func(r row) bool { return !isComment(r.text) },
		func(r row) bool { return len(r.cells) == s.width || len(r.cells) == s.width-1 },
		func(r row) bool { return t.opts.AsText || distinct(r.cells[1:]) },
		func(r row) bool { return t.opts.AsText || s.namesValues(r) },
		func(r row) bool { return t.opts.AsText || t.opts.Headers.IsID.matches(r.cells[0]) },
	} {
		if kept := slices.DeleteFunc(slices.Clone(spanning), func(i int) bool { return !better(rows[i]) }); len(kept) > 0 {
			spanning = kept
		}
	}
	switch {
	case len(spanning) == 1 || len(spanning) > 1 && above == len(rows):
		return spanning[0], nil
	case len(spanning) == 2 && spanning[1] == spanning[0]+1 && complement(rows[spanning[0]].cells, rows[spanning[1]].cells):
		return spanning[0], nil
	case len(spanning) > 1:
		return 0, fault.Inputf("%s and %s could each be the header; give its number with --header-row",
			t.place(rows[spanning[0]].number), t.place(rows[spanning[1]].number))
	case above == len(rows):
		return 0, nil
	case s.isNumericHeader(rows[above], rows[above+1:]):
		return above, nil
	case above > 0: // a header that does not fit its data; the first row will say how
		return above - 1, nil
	}
	return 0, fault.Inputf("%s holds numbers where the names of the columns should be; add a header, or give --header-row %d if these are the names",
		t.place(rows[above].number), rows[above].number)
}

// distinct reports whether no cell but an empty one is repeated.
func distinct(cells []string) bool {
	seen := make(map[string]bool, len(cells))
	for _, cell := range cells {
		if seen[cell] && cell != "" {
			return false
		}
		seen[cell] = true
	}
	return true
}
