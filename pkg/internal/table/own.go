package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// readOwn runs a job on a Parquet file that this package wrote.
func readOwn(ctx context.Context, store storage.Store, uri string, job func(*reading, *parquetFile) error) error {
	_, err := read(ctx, uri, Options{}, func(r *reading) error {
		file, err := r.openFile(store, uri)
		if err != nil {
			return err
		}
		p, err := openParquet(file, file.Size())
		if err != nil {
			return err
		}
		return job(r, p)
	})
	return err
}

// WriteGenes writes m as Parquet with a column for each gene, so that
// [ReadGenes] can fetch a few genes without the rest. [Read] reads it too.
func WriteGenes(w io.Writer, m *expression.Matrix) error {
	columns := []frame.Series{{Name: freeName("sample", m.Genes), Values: m.Samples}}
	for g, gene := range m.Genes {
		columns = append(columns, frame.Series{Name: gene, Values: m.Gene(g)})
	}
	return writeParquet(w, columns, compress.Codecs.Uncompressed, frame.InColumns)
}

// ReadGenes reads the genes with the given indices, in the given order, from a
// file of [WriteGenes]. It fetches the footer, the sample ids and those genes,
// and takes genes that lie side by side in one read.
func ReadGenes(ctx context.Context, store storage.Store, uri string, genes []int) (*expression.Matrix, error) {
	m := &expression.Matrix{}
	err := readOwn(ctx, store, uri, func(r *reading, p *parquetFile) error {
		const again = "; prepare the analysis again"
		f, err := r.parquetFrame([]*parquetFile{p})
		if err != nil {
			return err
		}
		if f.Declared.GenesIn != frame.InColumns {
			return fault.Inputf("it is not the matrix of an analysis" + again)
		}
		columns := make([]int, len(genes))
		for i, gene := range genes {
			if columns[i] = gene + 1; gene < 0 || columns[i] >= len(f.Columns) || f.Columns[columns[i]].Kind != frame.Numeric {
				return fault.Inputf("it has %d genes, and gene %d was asked for"+again, len(f.Columns)-1, gene+1)
			}
			m.Genes = append(m.Genes, f.Columns[columns[i]].Name)
		}
		samples, err := f.Cells.Labels(0)
		if err != nil {
			return err
		}
		m.Samples, m.Values = samples.All(), make([]float64, len(genes)*f.Rows)
		return f.Cells.Numbers(columns, frame.ByColumns(m.Values, f.Rows))
	})
	if err != nil {
		return nil, err
	}
	return m, nil
}

// ReadColumns reads a file from [WriteParquet].
func ReadColumns(ctx context.Context, store storage.Store, uri string) ([]frame.Series, error) {
	var columns []frame.Series
	err := readOwn(ctx, store, uri, func(r *reading, p *parquetFile) error {
		f, err := r.parquetFrame([]*parquetFile{p})
		for c := 0; c < len(p.columns) && err == nil; c++ {
			var values any
			values, err = valuesOf(f, c, p.columns[c].physical)
			columns = append(columns, frame.Series{Name: p.columns[c].Name, Values: values})
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return columns, nil
}

func valuesOf(f *frame.Frame, c int, physical parquet.Type) (any, error) {
	if physical == parquet.Types.Double {
		values := make([]float64, f.Rows)
		return values, f.Cells.Numbers([]int{c}, frame.Vector(values))
	}
	l, err := f.Cells.Labels(c)
	switch {
	case err != nil:
		return nil, err
	case physical == parquet.Types.Int64:
		return parseAll(l.All(), strconv.Atoi)
	case physical == parquet.Types.Boolean:
		return parseAll(l.All(), strconv.ParseBool)
	}
	return l.All(), nil
}

func parseAll[T any](texts []string, parse func(string) (T, error)) (any, error) {
	values := make([]T, len(texts))
	for i, text := range texts {
		var err error
		if values[i], err = parse(text); err != nil {
			return nil, fmt.Errorf("row %d: %w", i+1, errors.Unwrap(err))
		}
	}
	return values, nil
}
