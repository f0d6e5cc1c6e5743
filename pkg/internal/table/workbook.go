package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/sggm-step/sggm-step/pkg/internal/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
)

// checkWorkbook reads every part of a workbook to its end. Excelize takes memory
// on the word of the archive's sizes, and takes a damaged sheet for a short one.
func (r *reading) checkWorkbook(archive *zip.Reader) error {
	const usualRatio, small = 200, 16 << 20 // a sheet's cell references keep it from shrinking further
	var size int64
	for _, part := range archive.File {
		size += int64(min(part.UncompressedSize64, 1<<62))
		if err := r.budget.CheckDecompressed(size); err != nil {
			return err
		}
	}
	if size > max(usualRatio*r.budget.StoredBytes(), small) {
		return fault.Inputf("its %d bytes expand to %d, as no real workbook does; save the sheet as CSV if the file is sound", r.budget.StoredBytes(), size)
	}
	return damage.InParallel(r.ctx, len(archive.File), func(i int) error {
		part := archive.File[i]
		in, err := part.Open()
		if err != nil {
			return damage.Blame("xlsx", err)
		}
		defer in.Close()
		if strings.HasSuffix(part.Name, ".xml") {
			for decoder := xml.NewDecoder(in); err == nil && r.ctx.Err() == nil; {
				_, err = decoder.Token()
			}
		} else {
			_, err = io.Copy(io.Discard, in)
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return damage.Blame("xlsx", err)
		}
		return nil
	})
}

func (r *reading) workbookFrame(file *io.SectionReader) (*frame.Frame, error) {
	lines, err := r.sheetLines(file)
	if err != nil {
		return nil, err
	}
	t := &textTable{reading: r, lines: lines, frame: &frame.Frame{}, fromSheet: true}
	if err := t.read(); err != nil {
		return nil, cmp.Or(lines.err, err)
	}
	return t.frame, nil
}

// sheetLines returns the rows of a worksheet as lines of tab-separated text, so that it is read by the same rules.
func (r *reading) sheetLines(file *io.SectionReader) (*lineReader, error) {
	r.notes.Format = "xlsx"
	book, err := excelize.OpenReader(io.NewSectionReader(file, 0, file.Size()), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: r.budget.MaxDecompressedBytes,
	})
	if err != nil {
		return nil, damage.Blame("xlsx", err)
	}
	r.open = append(r.open, book)
	if r.notes.Sheet, err = r.chooseSheet(book); err != nil {
		return nil, err
	}
	rows, err := book.Rows(r.notes.Sheet)
	if err != nil {
		return nil, damage.Blame("xlsx", err)
	}
	r.open = slices.Insert(r.open, 0, io.Closer(rows))
	return r.newLineReader(&sheetText{rows: rows}), nil
}

// chooseSheet takes --sheet, or the only sheet that holds anything, or else the only one with a table of numbers.
func (r *reading) chooseSheet(book *excelize.File) (string, error) {
	names := book.GetSheetList()
	if r.opts.Sheet != "" {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, r.opts.Sheet) }); i >= 0 {
			return names[i], nil
		}
		return "", fault.Inputf("--sheet is %s, but the sheets are %s", excerpt.Quote(r.opts.Sheet), excerpt.List(names))
	}
	var filled, numeric []string
	for _, name := range names {
		cells, numericRows := surveySheet(book, name)
		if cells > 0 {
			filled = append(filled, name)
		}
		if numericRows > 1 && !r.asText {
			numeric = append(numeric, name)
		}
	}
	switch {
	case len(filled) == 0:
		return "", fault.Inputf("every sheet of the workbook is empty")
	case len(filled) == 1:
		return filled[0], nil
	case len(numeric) == 1:
		r.notes.Warnf("of the sheets %s only %s has a table of numbers, and it was read; --sheet picks another", excerpt.List(filled), excerpt.Quote(numeric[0]))
		return numeric[0], nil
	case r.asText:
		return "", fault.Inputf("the workbook has several sheets (%s); save the one that is meant as a file of its own", excerpt.List(filled))
	}
	return "", fault.Inputf("the workbook has several sheets (%s); pick one with --sheet", excerpt.List(filled))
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
		row, _ := rows.Columns(excelize.Options{RawCellValue: true}) // an error will come again if the sheet is read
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

// sheetText reads a worksheet as text, one line for each row.
type sheetText struct {
	rows    *excelize.Rows
	pending bytes.Buffer
}

var sheetEscapes = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\n", " ", "\r", " ")

func (s *sheetText) Read(p []byte) (int, error) {
	if s.pending.Len() == 0 {
		if !s.rows.Next() {
			if err := s.rows.Error(); err != nil {
				return 0, damage.Blame("xlsx", err)
			}
			return 0, io.EOF
		}
		row, err := s.rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return 0, damage.Blame("xlsx", err)
		}
		for c, cell := range row {
			if c > 0 {
				s.pending.WriteByte('\t')
			}
			if strings.ContainsAny(cell, "\"\t\r\n") {
				cell = `"` + sheetEscapes.Replace(cell) + `"`
			}
			s.pending.WriteString(cell)
		}
		s.pending.WriteByte('\n')
	}
	return s.pending.Read(p)
}
