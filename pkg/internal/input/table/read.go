// Package table finds the expression matrix in a table: which column holds the ids, which
// columns hold values, whether it is wide or long, and on which side the genes are.
//
// Package format decodes a file into a frame of named columns, so one set of rules serves
// every format. If a table is ambiguous, the error names the flag to set.
package table

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

// Read reads the matrix in a file, or in a folder of Parquet parts. Its gene and
// sample names are unique, and its values are finite or NaN. The genes in wanted
// are evidence of the orientation; they do not limit what is read.
func Read(ctx context.Context, store storage.Store, uri string, opts Options, wanted []string) (*expression.Matrix, *Description, error) {
	if err := opts.Validate(); err != nil {
		return nil, nil, err
	}
	var m *expression.Matrix
	d := &Description{}
	err := format.Read(ctx, store, uri, opts.Decoding(), func(in *format.Input) error {
		f, err := in.Frame()
		if err != nil {
			return err
		}
		r := &reading{found: d, opts: opts, wanted: wanted, notes: in.Notes, budget: in.Budget}
		m, err = r.matrix(f)
		d.Notes = *in.Notes
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return m, d, nil
}

// reading is the state of one call to [Read].
type reading struct {
	found  *Description
	opts   Options
	wanted []string
	notes  *frame.Notes
	budget *limits.Budget
}
