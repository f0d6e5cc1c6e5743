package delimited

import "github.com/sggm-step/sggm-step/pkg/internal/format/frame"

// textCells holds the cells of a text table: numbers in blocks of rows, and the other columns as labels.
type textCells struct {
	slots  []int // for each column, its place in a row of numbers, or -1
	width  int   // numbers in a row
	blocks []*block
	texts  []*frame.Labels // by column
	rows   int
	lineOf []int32           // by row
	faults map[int]cellFault // by column
	short  []int             // the lines that end early
}

// cellFault is the first cell of a column of numbers that holds none.
type cellFault struct {
	line int
	err  error
}

func (t *textCells) Labels(c int) (*frame.Labels, error) {
	if t.texts[c] == nil {
		return frame.NumbersAsLabels(t, c, t.rows)
	}
	return t.texts[c], nil
}

func (t *textCells) Numbers(columns []int, dst frame.Grid) error {
	var first cellFault
	for _, c := range columns {
		if f, has := t.faults[c]; has && (first.err == nil || f.line < first.line) {
			first = f
		}
	}
	if first.err != nil {
		return first.err
	}
	for start := 0; start < len(columns); {
		end := start + 1
		for end < len(columns) && t.slots[columns[end]] == t.slots[columns[end-1]]+1 {
			end++
		}
		row := 0
		for _, b := range t.blocks {
			if rows := len(b.numbers) / t.width; rows > 0 {
				dst.From(row, start).CopyFrom(frame.ByRows(b.numbers[t.slots[columns[start]]:], t.width), rows, end-start)
				row += rows
			}
		}
		start = end
	}
	return nil
}
