// Package format turns the bytes of a file into cells, and a matrix into bytes. It tells a format
// by its content, undoes compression, and hands over to the package of that format: parquet,
// arrow, delimited or workbook. Each of those makes a [frame.Frame]. What the cells mean is
// decided elsewhere, by packages table, genesets and samplesheet.
//
// The steps to add a format are in docs/architecture.md.
//
// Only packages under this folder import the Arrow library.
package format

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

// Input is a file, or a folder of Parquet parts, while [Read] has it open.
type Input struct {
	// Notes collects what the user is told about the input. The caller may add to it.
	Notes *frame.Notes
	// Budget holds the input to its limits. The caller may check its own allocations against it.
	Budget *limits.Budget

	ctx   context.Context
	store storage.Store
	uri   string
	opts  Options
	open  []io.Closer
}

// Read calls use with the input at uri, and then closes what was opened. A frame decodes its
// columns when they are asked for, so it must not outlive the call. An error names uri, and
// a panic in use becomes an error about the input.
func Read(ctx context.Context, store storage.Store, uri string, opts Options, use func(*Input) error) error {
	if err := opts.Validate(); err != nil {
		return err
	}
	in := &Input{Notes: &frame.Notes{}, Budget: limits.NewBudget(opts.Limits), ctx: ctx, store: store, uri: uri, opts: opts}
	err := damage.Guard(func() error { return use(in) })
	for _, file := range in.open {
		_ = file.Close() // nothing was written to it
	}
	var failed storageError
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.As(err, &failed):
		return failed.error
	}
	return fmt.Errorf("%s: %w", uri, err)
}

func (in *Input) openFile(uri string) (*io.SectionReader, error) {
	object, err := in.store.Open(in.ctx, uri)
	if err != nil {
		return nil, storageError{err}
	}
	in.open = append(in.open, object)
	in.Budget.AddFile(object.Size())
	return io.NewSectionReader(source{object}, 0, object.Size()), nil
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
