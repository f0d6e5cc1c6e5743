package parquet

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/apache/arrow/go/v17/parquet"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// ReadGenes reads the genes with the given indices, in the given order, from a
// file of [WriteGenes]. It fetches the footer, the sample ids and those genes,
// and takes genes that lie side by side in one read.
func ReadGenes(ctx context.Context, data *io.SectionReader, budget *limits.Budget, genes []int) (*expression.Matrix, error) {
	const fix = "; prepare the analysis again"
	f, err := Read(ctx, data, budget)
	if err != nil {
		return nil, err
	}
	if f.Declared.GenesIn != frame.InColumns {
		return nil, fault.Inputf("it is not the matrix of an analysis" + fix)
	}
	m := &expression.Matrix{}
	columns := make([]int, len(genes))
	for i, gene := range genes {
		c := gene + 1 // after the sample ids
		if gene < 0 || c >= len(f.Columns) || f.Columns[c].Kind != frame.Numeric {
			return nil, fault.Inputf("it has %d genes, and gene %d was asked for"+fix, len(f.Columns)-1, gene+1)
		}
		columns[i], m.Genes = c, append(m.Genes, f.Columns[c].Name)
	}
	samples, err := f.Cells.Labels(0)
	if err != nil {
		return nil, err
	}
	m.Samples, m.Values = samples.All(), make([]float64, len(genes)*f.Rows)
	if err := f.Cells.Numbers(columns, frame.ByColumns(m.Values, f.Rows)); err != nil {
		return nil, err
	}
	return m, nil
}

// ReadTable reads a file of [WriteTable].
func ReadTable(ctx context.Context, data *io.SectionReader, budget *limits.Budget) ([]frame.Series, error) {
	file, f, err := open(ctx, data, budget)
	if err != nil {
		return nil, err
	}
	var columns []frame.Series
	for c, col := range file.columns {
		values, err := valuesOf(f, c, col.physical)
		if err != nil {
			return nil, err
		}
		columns = append(columns, frame.Series{Name: col.Name, Values: values})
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
