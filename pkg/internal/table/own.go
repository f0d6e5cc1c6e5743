package table

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// ReadGenes is [parquet.ReadGenes] on a stored file.
func ReadGenes(ctx context.Context, store storage.Store, uri string, genes []int) (m *expression.Matrix, err error) {
	_, err = read(ctx, uri, Options{}, func(r *reading) error {
		file, err := r.openFile(store, uri)
		if err == nil {
			m, err = parquet.ReadGenes(ctx, file, r.budget, genes)
		}
		return err
	})
	return m, err
}

// ReadColumns is [parquet.ReadTable] on a stored file.
func ReadColumns(ctx context.Context, store storage.Store, uri string) (columns []frame.Series, err error) {
	_, err = read(ctx, uri, Options{}, func(r *reading) error {
		file, err := r.openFile(store, uri)
		if err == nil {
			columns, err = parquet.ReadTable(ctx, file, r.budget)
		}
		return err
	})
	return columns, err
}
