package table

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
)

// textTable is a table of delimited text that is being read.
type textTable struct {
	*reading
	lines     *lineReader
	delimiter delimiter
	frame     *frame.Frame

	// fromSheet is set for a worksheet, whose rows stop at their last cell and whose numbers have decimal points.
	fromSheet bool
	// annotations is the number of leading columns that the format says hold no values.
	annotations int
	// endMark, if set, is the line that must follow the last row.
	endMark string
}

func (r *reading) textFrame(in *bufio.Reader) (*frame.Frame, error) {
	t := &textTable{reading: r, lines: r.newLineReader(r.decoded(in)), frame: &frame.Frame{}}
	if err := t.read(); err != nil {
		// A file that could not be read to its end may seem wrong in any way.
		return nil, cmp.Or(t.lines.err, err)
	}
	if t.lines.unended && t.endMark == "" && r.notes.Compression == "" && !r.asText {
		r.notes.Warnf("the last line has no line end; make sure that the file is not cut short")
	}
	return t.frame, nil
}

func (t *textTable) read() error {
	var first []byte
	for _, l := range t.lines.peek(8) {
		if len(first) == 0 && !isBlank(l.text) {
			first = bytes.TrimLeft(l.text, `" `)
		}
	}
	version := string(bytes.TrimRight(first, "\t,;\" "))
	switch {
	case t.opts.HeaderRow > 0:
	case version == "#1.2" || version == "#1.3":
		return t.readGCT(version[1:])
	case bytes.HasPrefix(first, []byte("!Series_")) || bytes.HasPrefix(first, []byte("!Sample_")) || bytes.HasPrefix(first, []byte(geoBegin)):
		return t.readGEO()
	}
	t.setDelimiter()
	t.notes.Format = cmp.Or(t.notes.Format, map[delimiter]string{'\t': "TSV", ',': "CSV", ';': "CSV"}[t.delimiter], "delimited text")
	if err := t.readHeader(); err != nil {
		return err
	}
	if names := t.frame.Names(); len(names) > 6 && strings.Join(names[:6], " ") == "Geneid Chr Start End Strand Length" {
		t.notes.Format, t.frame.Declared, t.annotations = "featureCounts", frame.Declaration{GenesIn: frame.InRows, Why: "featureCounts writes genes in rows"}, 6
	}
	return t.readRows()
}

func (t *textTable) setDelimiter() {
	if t.fromSheet {
		t.delimiter = '\t'
		return
	}
	t.delimiter = t.chooseDelimiter(t.lines)
	t.notes.Delimiter = t.delimiter.String()
}

// nextFilled returns the next record that is not blank.
func (t *textTable) nextFilled() (line, bool) {
	for {
		if l, ok := t.lines.record(t.delimiter); !ok || !isBlank(l.text) {
			return l, ok
		}
	}
}

func (t *textTable) place(number int) string {
	if t.fromSheet {
		return fmt.Sprintf("row %d", number)
	}
	return fmt.Sprintf("line %d", number)
}

const geoBegin, geoEnd = "!series_matrix_table_begin", "!series_matrix_table_end"

func hasMark(text []byte, mark string) bool {
	return bytes.HasPrefix(bytes.TrimLeft(text, `" `), []byte(mark))
}

// readGEO reads a series matrix: a table between two marks, amid lines that begin with "!".
func (t *textTable) readGEO() error {
	t.notes.Format, t.frame.Declared, t.annotations = "GEO series matrix", frame.Declaration{GenesIn: frame.InRows, Why: "a GEO series matrix has genes in rows"}, 1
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
		t.setHeader(header.number, trimEmpty(t.delimiter.strings(header.text)))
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

// readGCT reads a version line, a line of sizes, a header, and in version 1.3 rows that describe the samples.
func (t *textTable) readGCT(version string) error {
	t.notes.Format, t.frame.Declared = "GCT "+version, frame.Declaration{GenesIn: frame.InRows, Why: "a GCT file has genes in rows"}
	t.setDelimiter()
	t.nextFilled()
	sizesLine, _ := t.nextFilled()
	sizes := []int{0, 0, 1, 0} // genes, samples, columns that describe genes, rows that describe samples
	given := strings.FieldsFunc(string(sizesLine.text), func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) })
	valid := len(given) == 2 || len(given) == 4 && version == "1.3"
	if version == "1.3" {
		sizes[2] = 0
	}
	for i := 0; valid && i < len(given); i++ {
		n, err := strconv.ParseUint(given[i], 10, 31)
		sizes[i], valid = int(n), err == nil
	}
	if !valid {
		return fault.Inputf("the second line of a GCT file gives its numbers of rows and columns, but it is %s; mend it", excerpt.Quote(string(sizesLine.text)))
	}
	genes, samples := sizes[0], sizes[1]
	t.annotations = 1 + sizes[2]
	if err := t.budget.CheckCells(int64(genes), int64(samples), 0); err != nil {
		return err
	}
	header, _ := t.nextFilled()
	names := trimEmpty(t.delimiter.strings(header.text))
	if len(names) != t.annotations+samples {
		return fault.Inputf("%s promises %d samples, but the header has %d; mend whichever is wrong",
			t.place(sizesLine.number), samples, max(0, len(names)-t.annotations))
	}
	t.setHeader(header.number, names)
	for range sizes[3] {
		if _, ok := t.nextFilled(); !ok {
			break
		}
	}
	if err := t.readRows(); err != nil {
		return err
	}
	if t.frame.Rows != genes {
		return fault.Inputf("%s promises %d genes, but the file has %d; copy it again if it is cut short, or mend that line",
			t.place(sizesLine.number), genes, t.frame.Rows)
	}
	return nil
}

// trimEmpty drops the empty cells at the end of a row.
func trimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (t *textTable) setHeader(number int, names []string) {
	t.notes.HeaderRow = number
	t.frame.Columns = make([]frame.Column, len(names))
	for c, name := range names {
		t.frame.Columns[c].Name = t.notes.CleanName(name)
	}
}
