// Package table reads expression matrices, gene sets and sample sheets as people
// save them, and writes matrices and result tables.
//
// A format is told by its content. Each is read into a frame, a table of named
// columns, and one set of rules then finds the ids, the values and the side on
// which the genes are. What the file leaves open is an error that names the flag
// to settle it. This is the only package that imports Arrow.
package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/arrow"
	"github.com/sggm-step/sggm-step/pkg/internal/format/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/format/workbook"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// reading is the state of one call to read a file.
type reading struct {
	*Description
	ctx  context.Context
	opts Options
	// asText keeps every column of a text file as text, as a sample sheet needs.
	asText bool
	open   []io.Closer
	budget *limits.Budget
	notes  *frame.Notes
	// wanted holds the genes that were asked for.
	wanted []string
}

// Read reads the matrix in a file, or in a folder of Parquet parts. Its gene and
// sample names are unique, and its values are finite or NaN. The genes in wanted
// are evidence of the orientation; they do not limit what is read.
func Read(ctx context.Context, store storage.Store, uri string, opts Options, wanted []string) (*expression.Matrix, *Description, error) {
	var m *expression.Matrix
	d, err := read(ctx, uri, opts, func(r *reading) error {
		r.wanted = wanted
		f, err := r.frameAt(store, uri)
		if err == nil {
			m, err = r.matrix(f)
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return m, d, nil
}

// read runs a job that reads uri, closes what it opened, and names uri in its error.
func read(ctx context.Context, uri string, opts Options, job func(*reading) error) (*Description, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	r := &reading{Description: newDescription(), ctx: ctx, opts: opts.withDefaults(), budget: limits.NewBudget(opts.limits()), notes: &frame.Notes{}}
	err := damage.Guard(func() error { return job(r) })
	for _, file := range r.open {
		_ = file.Close() // nothing was written to it
	}
	var failed storageError
	switch {
	case err == nil:
		r.addNotes(r.notes)
		return r.Description, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.As(err, &failed):
		return nil, failed.error
	}
	return nil, fmt.Errorf("%s: %w", uri, err)
}

// storageError is a failure to fetch a file. It says nothing of the file's
// content, whatever a parser makes of it, and already names the file.
type storageError struct{ error }

func (e storageError) Unwrap() error { return e.error }

// source is an open file whose errors are marked as storage errors.
type source struct{ storage.Object }

func (s source) ReadAt(p []byte, offset int64) (int, error) {
	n, err := s.Object.ReadAt(p, offset)
	if err != nil && err != io.EOF { //nolint:errorlint // io.ReaderAt promises the bare value
		err = storageError{err}
	}
	return n, err
}

func (r *reading) openFile(store storage.Store, uri string) (*io.SectionReader, error) {
	object, err := store.Open(r.ctx, uri)
	if err != nil {
		return nil, storageError{err}
	}
	r.open = append(r.open, object)
	r.budget.AddFile(object.Size())
	return io.NewSectionReader(source{object}, 0, object.Size()), nil
}

func (r *reading) frameAt(store storage.Store, uri string) (*frame.Frame, error) {
	f, err := r.decode(store, uri)
	if err != nil {
		return nil, err
	}
	f.Syntax.Missing = r.opts.MissingValues
	return f, nil
}

func (r *reading) decode(store storage.Store, uri string) (*frame.Frame, error) {
	file, err := r.openFile(store, uri)
	if errors.Is(err, fs.ErrNotExist) {
		return r.folderFrame(store, uri, err)
	}
	if err != nil {
		return nil, err
	}
	return r.frameOf(file)
}

func (r *reading) frameOf(file *io.SectionReader) (*frame.Frame, error) {
	c, err := r.unpack(file)
	if err != nil {
		return nil, err
	}
	return r.frameFrom(c)
}

func (r *reading) frameFrom(c content) (*frame.Frame, error) {
	if r.opts.Sheet != "" && c.kind != xlsx {
		return nil, fault.Inputf("--sheet is given, but this is not an xlsx workbook")
	}
	switch c.kind {
	case parquetData:
		r.notes.Format = "Parquet"
		return parquet.Read(r.ctx, c.file, r.budget)
	case arrowFile:
		r.notes.Format = "Arrow file"
		return arrow.ReadFile(r.ctx, c.file, r.budget)
	case arrowStream:
		r.notes.Format = "Arrow stream"
		return arrow.ReadStream(r.ctx, c.file, r.budget)
	case xlsx:
		sheet, err := r.openSheet(c.file)
		if err != nil {
			return nil, err
		}
		return delimited.ReadSheet(r.ctx, sheet, r.textOptions(), r.budget, r.notes)
	}
	return delimited.Read(r.ctx, c.stream, r.textOptions(), r.budget, r.notes)
}

type contentKind int

const (
	plainText contentKind = iota
	parquetData
	arrowFile
	arrowStream
	xlsx
	zipArchive
	compressed
)

// sniffed is how many bytes tell a format.
const sniffed = 512

// kindOf tells a format by its first bytes. It refuses, by name, those that cannot be read.
func kindOf(head []byte) (contentKind, error) {
	has := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	// A header may well begin with the gene PAR1, but no control character follows that.
	isBinary := bytes.ContainsFunc(head[:min(len(head), 16)], func(r rune) bool { return r < '\t' || r > '\r' && r < ' ' })
	switch {
	case len(head) == 0:
		return 0, fault.Inputf("the file is empty")
	case (has("PAR1") || has("PARE")) && (isBinary || len(head) == 4):
		return parquetData, nil
	case has("ARROW1") && (isBinary || len(head) == 6):
		return arrowFile, nil
	case has("FEA1") && isBinary:
		return 0, fault.Inputf("it is a Feather V1 file; %s", featherMend)
	case has("\xff\xff\xff\xff"):
		return arrowStream, nil
	case has("PK\x03\x04"), has("PK\x05\x06"):
		return zipArchive, nil
	case compressionOf(head) != "":
		return compressed, nil
	case len(head) > 262 && string(head[257:262]) == "ustar":
		return 0, fault.Inputf("it is a tar archive; unpack it, and give the table inside")
	}
	start := strings.ToLower(strings.TrimLeft(string(head), "\ufeff \t\r\n"))
	for _, f := range foreignFormats {
		if has(f.magic) || f.text && strings.HasPrefix(start, f.magic) {
			return 0, fault.Inputf("it is %s; %s", f.name, f.mend)
		}
	}
	return plainText, nil
}

const exportIt = "export the matrix as Parquet, CSV or TSV"

var foreignFormats = []struct {
	magic      string
	text       bool
	name, mend string
}{
	{"\x89HDF", false, "an HDF5 file (such as .h5, .h5ad, .loom or .gctx)", exportIt},
	{"\xd0\xcf\x11\xe0", false, "an old (.xls) or password-protected Excel workbook", "save it as .xlsx without a password, or as CSV"},
	{"X\n\x00\x00\x00", false, "an R object (.rds)", exportIt},
	{"RDX2\n", false, "an R workspace (.RData)", exportIt},
	{"RDX3\n", false, "an R workspace (.RData)", exportIt},
	{"\x93NUMPY", false, "a NumPy array, which has no gene names", exportIt},
	{"\x80\x04\x95", false, "a Python pickle", exportIt},
	{"\x80\x05\x95", false, "a Python pickle", exportIt},
	{"ORC\x00", false, "an ORC file", exportIt},
	{"Obj\x01", false, "an Avro file", exportIt},
	{"SQLite format 3", false, "an SQLite database", exportIt},
	{"7z\xbc\xaf", false, "a 7-Zip archive", "unpack it, and give the table inside"},
	{"%PDF-", false, "a PDF document", exportIt},
	{"%%matrixmarket", true, "a Matrix Market file, which has no gene names", exportIt},
	{"version https://git-lfs", true, "a Git LFS pointer, not the data", "fetch the file with git lfs pull"},
	{"<!doctype html", true, "a web page, not a table", "download the file itself"},
	{"<html", true, "a web page, not a table", "download the file itself"},
	{"<?xml", true, "an XML document, not a table", exportIt},
	{"^database", true, "a GEO SOFT file", "download the series matrix of the same series"},
	{`{"`, true, "JSON", exportIt},
	{`[{"`, true, "JSON", exportIt},
	{"{\n", true, "JSON", exportIt},
}

const featherMend = "save it as Feather V2, with arrow::write_feather(x, path, version = 2) in R or pyarrow.feather.write_feather(x, path, version=2) in Python"

func (r *reading) openSheet(file *io.SectionReader) (io.Reader, error) {
	r.notes.Format = "xlsx"
	sheet, err := workbook.Open(file, workbook.Options{Sheet: r.opts.Sheet, AsText: r.asText}, r.budget, r.notes)
	if err != nil {
		return nil, err
	}
	r.open = append(r.open, sheet)
	return sheet, nil
}

func (r *reading) textOptions() delimited.Options {
	o := r.opts
	return delimited.Options{
		HeaderRow: o.HeaderRow, Delimiter: o.Delimiter, Decimal: o.Decimal, Encoding: o.Encoding,
		MissingValues: o.MissingValues, AsText: r.asText, Headers: o.headers(),
	}
}
