// Package workbook reads the cells of one sheet of an xlsx workbook, row by row.
package workbook

import (
	"errors"
	"io"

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

// Sheet is an open sheet.
type Sheet struct {
	book *excelize.File
	rows *excelize.Rows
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

// Row returns the cells of the next row up to the last that is filled, or io.EOF.
func (s *Sheet) Row() (cells []string, err error) {
	if s.rows.Next() {
		cells, err = s.rows.Columns(excelize.Options{RawCellValue: true})
	} else if err = s.rows.Error(); err == nil {
		return nil, io.EOF
	}
	if err != nil {
		return nil, damage.Blame("xlsx", err)
	}
	return cells, nil
}
