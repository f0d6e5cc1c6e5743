package format

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

// ReadGenes is [parquet.ReadGenes] on a stored file.
func ReadGenes(ctx context.Context, store storage.Store, uri string, genes []int) (m *expression.Matrix, err error) {
	err = Read(ctx, store, uri, Options{}, func(in *Input) error {
		file, err := in.openFile(uri)
		if err == nil {
			m, err = parquet.ReadGenes(ctx, file, in.Budget, genes)
		}
		return err
	})
	return m, err
}

// ReadTable is [parquet.ReadTable] on a stored file.
func ReadTable(ctx context.Context, store storage.Store, uri string) (columns []frame.Series, err error) {
	err = Read(ctx, store, uri, Options{}, func(in *Input) error {
		file, err := in.openFile(uri)
		if err == nil {
			columns, err = parquet.ReadTable(ctx, file, in.Budget)
		}
		return err
	})
	return columns, err
}
