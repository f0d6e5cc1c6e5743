package delimited

import (
	"bytes"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

const geoBegin, geoEnd = "!series_matrix_table_begin", "!series_matrix_table_end"

func hasMark(text []byte, mark string) bool {
	return bytes.HasPrefix(bytes.TrimLeft(text, `" `), []byte(mark))
}

// readGEO reads a series matrix: a table between two marks, amid lines that begin with "!".
func (t *textTable) readGEO() error {
	t.notes.Format, t.annotations = "GEO series matrix", 1
	t.frame.Declared = frame.Declaration{GenesIn: frame.InRows, Why: "a GEO series matrix has genes in rows"}
	for {
		l, ok := t.lines.next()
		if !ok {
			return fault.Inputf("the GEO series matrix has no line %s, so it is cut short; download it again", geoBegin)
		}
		if hasMark(l.text, geoBegin) {
			break
		}
	}
	t.setDelimiter()
	t.endMark = geoEnd
	if header, ok := t.nextFilled(); ok && !hasMark(header.text, geoEnd) {
		t.setHeader(header.number, trimEmpty(t.delimiter.strings(header)))
		if err := t.readRows(); err != nil || t.frame.Rows > 0 {
			return err
		}
	} else if !ok {
		return t.missingEnd()
	}
	return fault.Inputf("the table of this GEO series matrix is empty, as is usual for sequencing studies; take the counts from the supplementary files of the series")
}

func (t *textTable) missingEnd() error {
	return fault.Inputf("it ends without the line %s, so it is cut short; download it again", t.endMark)
}
