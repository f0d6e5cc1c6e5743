package format

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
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
