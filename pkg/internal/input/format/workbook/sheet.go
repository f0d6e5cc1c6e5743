// Package workbook reads a sheet of an xlsx workbook as tab-separated text, so that the rules for delimited text apply to it.
package workbook

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
)

// Options say which sheet is read.
type Options struct {
	// Sheet is its name, in any letter case. If it is empty, the sheet is detected.
	Sheet string
	// AsText says that the table need not hold numbers, so they do not help to find the sheet.
	AsText bool
}

// Sheet reads as text, with a line for each row and tabs between the cells.
type Sheet struct {
	book    *excelize.File
	rows    *excelize.Rows
	pending bytes.Buffer
}

// Open opens one sheet of a workbook, and records its name in notes.
func Open(file *io.SectionReader, opts Options, budget *limits.Budget, notes *frame.Notes) (*Sheet, error) {
	book, err := excelize.OpenReader(io.NewSectionReader(file, 0, file.Size()), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: budget.MaxDecompressedBytes,
	})
	if err != nil {
		return nil, damage.Blame("xlsx", err)
	}
	sheet := &Sheet{book: book}
	err = damage.Guard(func() (err error) {
		if notes.Sheet, err = chooseSheet(book, opts, notes); err != nil {
			return err
		}
		if sheet.rows, err = book.Rows(notes.Sheet); err != nil {
			return damage.Blame("xlsx", err)
		}
		return nil
	})
	if err != nil {
		_ = book.Close() // nothing was written to it
		return nil, err
	}
	return sheet, nil
}

// Close removes the temporary files into which a large workbook is unpacked.
func (s *Sheet) Close() error { return errors.Join(s.rows.Close(), s.book.Close()) }

var sheetEscapes = strings.NewReplacer(`"`, `""`, "\r\n", " ", "\n", " ", "\r", " ")

func (s *Sheet) Read(p []byte) (int, error) {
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
