package format

import (
	"errors"
	"io"
	"io/fs"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/arrow"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/workbook"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Frame decodes the input as a table of named columns.
func (in *Input) Frame() (*frame.Frame, error) {
	var f *frame.Frame
	file, err := in.openFile(in.uri)
	switch {
	case err == nil:
		f, err = in.decodeFile(file)
	case errors.Is(err, fs.ErrNotExist):
		f, err = in.decodeFolder(err)
	}
	if err != nil {
		return nil, err
	}
	f.Syntax.Missing = in.opts.MissingValues
	return f, nil
}

func (in *Input) decodeFile(file *io.SectionReader) (*frame.Frame, error) {
	c, err := in.unpack(file, in.opts.purpose())
	if err != nil {
		return nil, err
	}
	if in.opts.Sheet != "" && c.kind != xlsx {
		return nil, fault.Inputf("--sheet is given, but this is not an xlsx workbook")
	}
	switch c.kind {
	case parquetData:
		in.Notes.Format = "Parquet"
		return parquet.Read(in.ctx, c.file, in.Budget)
	case arrowFile:
		in.Notes.Format = "Arrow file"
		return arrow.ReadFile(in.ctx, c.file, in.Budget)
	case arrowStream:
		in.Notes.Format = "Arrow stream"
		return arrow.ReadStream(in.ctx, c.file, in.Budget)
	case xlsx:
		sheet, err := in.openSheet(c.file)
		if err != nil {
			return nil, err
		}
		return delimited.ReadSheet(in.ctx, sheet, in.opts.Options, in.Budget, in.Notes)
	}
	text, err := in.Notes.Decoded(c.stream, in.opts.Encoding)
	if err != nil {
		return nil, err
	}
	return delimited.Read(in.ctx, text, in.opts.Options, in.Budget, in.Notes)
}

// List decodes a file of gene sets as rows of any length, or as JSON.
func (in *Input) List() (*delimited.List, error) {
	file, err := in.openFile(in.uri)
	if err != nil {
		return nil, err
	}
	c, err := in.unpack(file, forGeneSets)
	if err != nil {
		return nil, err
	}
	switch c.kind {
	case plainText:
		text, err := in.Notes.Decoded(c.stream, in.opts.Encoding)
		if err != nil {
			return nil, err
		}
		return delimited.NewList(in.ctx, text, in.Budget, in.Notes), nil
	case xlsx:
		sheet, err := in.openSheet(c.file)
		if err != nil {
			return nil, err
		}
		return delimited.NewSheetList(in.ctx, sheet, in.Budget, in.Notes), nil
	}
	return nil, fault.Inputf("it is a Parquet or Arrow file; %s", forGeneSets.advice())
}

func (in *Input) openSheet(file *io.SectionReader) (delimited.Sheet, error) {
	in.Notes.Format = "xlsx"
	sheet, err := workbook.Open(file, workbook.Options{Sheet: in.opts.Sheet, AsText: in.opts.AsText}, in.Budget, in.Notes)
	if err != nil {
		return nil, err
	}
	in.open = append(in.open, sheet)
	return sheet, nil
}
