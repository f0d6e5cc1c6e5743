package delimited

import (
	"bytes"
	"cmp"
	"math"
	"runtime"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// mostListedNotes is how many lines of notes are listed as left out. A warning counts the others.
const mostListedNotes = 100

// block is a run of lines that one core parses.
type block struct {
	lines   []line
	stripes [][]float64       // as in a numberBlock
	texts   [][]byte          // the cells of the text columns, row by row
	kept    []int32           // the line of each row
	notes   []line            // lines that are not rows
	faults  map[int]cellFault // the first of each column
	short   []shortLine
}

// shortLine is one that ends early. Many programs drop the delimiters after a line's last filled cell.
type shortLine struct{ number, cells int }

// planColumns decides from the first rows which columns are parsed as numbers, and how.
// The others are kept as text, which is slower but leaves their meaning open.
func (t *textTable) planColumns() (*textCells, error) {
	f, rows := t.frame, t.peekRows()
	rows = slices.DeleteFunc(rows, func(r row) bool { return isComment(r.text) || r.filled == 1 && len(f.Columns) > 1 })
	cells := &textCells{slots: make([]int, len(f.Columns)), texts: make([]*frame.Labels, len(f.Columns)), faults: map[int]cellFault{}}
	syntax := spelling.Numbers{Missing: t.opts.MissingValues}
	var marks markEvidence
	for c := range f.Columns {
		col := &f.Columns[c]
		var seen spelling.Tally
		for _, r := range rows {
			if c < len(r.cells) {
				seen[syntax.Classify(r.cells[c])]++
			}
		}
		if c > 0 && c < t.annotations {
			col.NotData = "a " + t.notes.Format + " file describes its genes in it"
		}
		ignored := c < t.annotations || t.opts.Headers.NotValues.matches(col.Name)
		for _, r := range rows {
			if c < len(r.cells) && seen.Numeric() && !ignored {
				marks.add(r.cells[c], r.number)
			}
		}
		isText := ignored || t.opts.AsText || c == 0 || col.Name == "" || t.opts.Headers.MayBeLabels.matches(col.Name) ||
			t.annotations == 0 && !seen.Numeric()
		if isValues := t.opts.Headers.OnlyValues; isValues != nil {
			isText = !isValues(col.Name)
		}
		if isText {
			col.Kind, cells.slots[c], cells.texts[c] = frame.Text, -1, &frame.Labels{}
		} else {
			cells.slots[c] = cells.width
			cells.width++
		}
	}
	var err error
	if f.Syntax, err = marks.decide(t.opts, t.delimiter == ';'); err != nil && !t.opts.AsText {
		return nil, err
	}
	t.notes.Decimal = "point"
	if f.Syntax.Comma {
		t.notes.Decimal = "comma"
	}
	return cells, nil
}

// readRows reads the rest of the table. One core reads lines while all parse those read before.
func (t *textTable) readRows() error {
	cells, err := t.planColumns()
	if err != nil {
		return err
	}
	var ended bool
	var parsing []*block
	for more := true; more || len(parsing) > 0; {
		var coming []*block
		err := damage.InParallel(t.ctx, 1+len(parsing), func(job int) error {
			if job > 0 {
				return t.parseBlock(parsing[job-1], cells)
			}
			for more && len(coming) < 4*runtime.GOMAXPROCS(0) {
				var b *block
				b, more, ended = t.readBlock()
				coming = append(coming, b)
			}
			return nil
		})
		if err != nil {
			return err
		}
		for _, b := range parsing {
			t.addBlock(b, cells)
		}
		if err := t.budget.CheckCells(int64(cells.rows), int64(len(cells.slots)), limits.BufferedCell); err != nil {
			return err
		}
		parsing = coming
	}
	if t.endMark != "" && !ended {
		return t.missingEnd()
	}
	for ok := true; ok; { // to the end, where a compressed file has its checksum
		_, ok = t.lines.next()
	}
	t.noteShortLines(cells.short)
	if cells.unlisted > 0 {
		t.notes.Warnf("%s holds a note and no values, and was left out without being listed (lines like it: %d); make sure that those are not genes or samples",
			t.place(cells.firstUnlisted), cells.unlisted)
	}
	lineOf := cells.lineOf
	t.frame.Cells, t.frame.Rows = cells, cells.rows
	for row := len(lineOf) - 1; row > 0 && t.frame.Apart == 0; row-- {
		if lineOf[row] > lineOf[row-1]+1 {
			t.frame.Apart = len(lineOf) - row
		}
	}
	t.frame.Place = func(row int) string { return t.place(int(lineOf[row])) }
	return t.lines.err
}

func (t *textTable) readBlock() (b *block, more, ended bool) {
	const blockBytes, lineOverhead = 1 << 18, 32
	b = &block{}
	for size := 0; size < blockBytes; {
		l, ok := t.nextFilled()
		if !ok || t.endMark != "" && hasMark(l.text, t.endMark) {
			return b, false, ok
		}
		b.lines, size = append(b.lines, l), size+max(l.size(), len(t.frame.Columns))+lineOverhead
	}
	return b, true, false
}

func (t *textTable) parseBlock(b *block, cells *textCells) error {
	numbers := make([]float64, cells.width) // of one row
	for part := range slices.Chunk(numbers, stripeWidth) {
		b.stripes = append(b.stripes, make([]float64, 0, len(b.lines)*len(part)))
	}
	row := make([][]byte, 0, len(cells.slots))
	for _, l := range b.lines {
		row = t.delimiter.cells(row, l)
		if t.isNote(l, row) {
			b.notes = append(b.notes, l)
			continue
		}
		if !t.fromSheet && len(row) < len(cells.slots) {
			b.short = append(b.short, shortLine{l.number, len(row)})
		}
		for len(row) < len(cells.slots) {
			row = append(row, nil)
		}
		if err := t.checkWidth(l, row); err != nil {
			return err
		}
		for c, slot := range cells.slots {
			if slot < 0 {
				b.texts = append(b.texts, row[c])
				continue
			}
			v, ok := t.frame.Syntax.Parse(row[c])
			if !ok {
				if err := t.noteFault(b, l, row, c); err != nil {
					return err
				}
			}
			numbers[slot] = v
		}
		for i, stripe := range b.stripes {
			b.stripes[i] = append(stripe, numbers[i*stripeWidth:min((i+1)*stripeWidth, len(numbers))]...)
		}
		b.kept = append(b.kept, int32(min(l.number, math.MaxInt32)))
	}
	return nil
}

// noteFault records a cell that is not a number. That is an error only if its column is used, which is not known yet.
func (t *textTable) noteFault(b *block, l line, row [][]byte, c int) error {
	if name := t.frame.Columns[c].Name; name == string(row[c]) {
		return fault.Inputf("%s repeats the header, as if two tables were joined; remove it, or keep one table", t.place(l.number))
	}
	if b.faults == nil {
		b.faults = map[int]cellFault{}
	}
	if _, known := b.faults[c]; !known {
		b.faults[c] = cellFault{l.number, t.frame.Syntax.Refuse(t.place(l.number), t.frame.Columns[c].Name, string(row[c]))}
	}
	return nil
}

// isNote reports whether a line among the rows is a comment, or a sentence such as a footnote.
func (t *textTable) isNote(l line, row [][]byte) bool {
	if len(t.frame.Columns) == 1 {
		return isComment(l.text)
	}
	if isComment(l.text) { // unless it is a row whose id begins with #, as #N/A does
		return len(row) < len(t.frame.Columns) && !t.fromSheet || bytes.HasPrefix(l.text, []byte("# ")) ||
			!slices.ContainsFunc(row[1:], func(cell []byte) bool { return spelling.Classify(string(cell)) == spelling.Number })
	}
	return bytes.IndexByte(row[0], ' ') > 0 && !slices.ContainsFunc(row[1:], isFilled) && !t.opts.AsText && t.annotations == 0
}

func isFilled(cell []byte) bool { return len(cell) > 0 }

// noteShortLines warns of them. In a matrix, it also forbids reading the columns that they lack, as any of their cells may be the missing one.
func (t *textTable) noteShortLines(short []shortLine) {
	if len(short) == 0 {
		return
	}
	t.notes.Warnf("%s has fewer cells than the header (lines like it: %d); the last ones count as empty, so make sure that none is lacking further left",
		t.place(short[0].number), len(short))
	columns := t.frame.Columns
	for _, l := range short {
		if t.opts.AsText || columns[l.cells].Cut != nil {
			continue
		}
		cut := fault.Inputf("%s has %d cells, but the header in %s has %d; fix the line, copy the file again if it is cut short, or give --ignore-columns if the columns from %s on hold no values",
			t.place(l.number), l.cells, t.place(t.notes.HeaderRow), len(columns), prose.Quote(columns[l.cells].Name))
		for c := l.cells; c < len(columns) && columns[c].Cut == nil; c++ {
			columns[c].Cut = cut
		}
	}
}

func (t *textTable) checkWidth(l line, row [][]byte) error {
	if want := len(t.frame.Columns); slices.ContainsFunc(row[want:], isFilled) {
		return fault.Inputf("%s has %d cells, but the header in %s has %d; quote any cell that holds a %s, or give --header-row or --delimiter if those were mistaken",
			t.place(l.number), len(row), t.place(t.notes.HeaderRow), want, t.delimiter)
	}
	return nil
}

// addBlock appends a parsed block to cells, and frees its text.
func (t *textTable) addBlock(b *block, cells *textCells) {
	for _, note := range b.notes {
		switch {
		case isComment(note.text):
		case len(t.notes.LeftOut) < mostListedNotes:
			text := t.notes.CleanName(cmp.Or(t.delimiter.strings(note)...))
			t.notes.LeaveOut(remarks.Row, text, t.place(note.number)+" holds a note and no values")
		default:
			cells.unlisted, cells.firstUnlisted = cells.unlisted+1, cmp.Or(cells.firstUnlisted, note.number)
		}
	}
	texts := slices.DeleteFunc(slices.Clone(cells.texts), func(l *frame.Labels) bool { return l == nil })
	for i, cell := range b.texts {
		texts[i%len(texts)].AddBytes(cell)
	}
	for c, f := range b.faults {
		if _, known := cells.faults[c]; !known {
			cells.faults[c] = f
		}
	}
	cells.short = append(cells.short, b.short...)
	if len(b.kept) > 0 {
		cells.blocks = append(cells.blocks, numberBlock{cells.rows, len(b.kept), b.stripes})
	}
	cells.rows, cells.lineOf = cells.rows+len(b.kept), append(cells.lineOf, b.kept...)
}
