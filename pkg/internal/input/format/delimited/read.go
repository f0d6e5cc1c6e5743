// Package delimited reads and writes delimited text: CSV and TSV in their many dialects, GCT,
// GEO series matrices and featureCounts. It finds the delimiter, the header and
// the decimal mark. What the columns mean is left to the caller.
package delimited

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
)

// textTable is a table of delimited text that is being read.
type textTable struct {
	ctx    context.Context
	opts   Options
	budget *limits.Budget
	notes  *frame.Notes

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

// Read reads a table of text into memory. It takes in to be UTF-8.
func Read(ctx context.Context, in io.Reader, opts Options, budget *limits.Budget, notes *frame.Notes) (*frame.Frame, error) {
	t := &textTable{ctx: ctx, opts: opts, budget: budget, notes: notes}
	f, err := t.readFrame(newLineReader(ctx, in, budget, opts.AsText))
	if err == nil && t.lines.unended && t.endMark == "" && notes.Compression == "" && !opts.AsText {
		notes.Warnf("the last line has no line end; make sure that the file is not cut short")
	}
	return f, err
}

func (t *textTable) readFrame(lines *lineReader) (*frame.Frame, error) {
	t.lines, t.frame = lines, &frame.Frame{}
	if err := t.read(); err != nil {
		// A file that could not be read to its end may seem wrong in any way.
		return nil, cmp.Or(t.lines.err, err)
	}
	return t.frame, nil
}

// read tells the kind of table by its first line, and fills t.frame.
func (t *textTable) read() error {
	var first []byte
	for _, l := range t.lines.peek(8) {
		if len(first) == 0 && !l.isBlank() {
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
		t.notes.Format, t.annotations = "featureCounts", 6
		t.frame.Declared = frame.Declaration{GenesIn: frame.InRows, Why: "featureCounts writes genes in rows"}
	}
	return t.readRows()
}

func (t *textTable) setDelimiter() {
	if t.fromSheet {
		t.delimiter = '\t'
		return
	}
	t.delimiter = chooseDelimiter(t.lines, t.opts.Delimiter)
	t.notes.Delimiter = t.delimiter.String()
}

// nextFilled returns the next record that is not blank.
func (t *textTable) nextFilled() (line, bool) {
	for {
		if l, ok := t.lines.record(t.delimiter); !ok || !l.isBlank() {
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
