package tabletest

import (
	"bytes"
	"math"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// ResultTable reads a Parquet file of results with Arrow's own reader. A null becomes NaN.
func ResultTable(t testing.TB, data []byte) (columns []frame.Series) {
	t.Helper()
	read, err := pqarrow.ReadTable(t.Context(), bytes.NewReader(data), nil, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
	if err != nil {
		t.Fatal(err)
	}
	for c := range int(read.NumCols()) {
		column := read.Column(c)
		series := frame.Series{Name: column.Name()}
		switch column.DataType().ID() {
		case arrow.INT64:
			series.Values = lists.Map(valuesOf(column, int64(0)), func(x int64) int { return int(x) })
		case arrow.FLOAT64:
			series.Values = valuesOf(column, math.NaN())
		case arrow.BOOL:
			series.Values = valuesOf(column, false)
		default:
			series.Values = valuesOf(column, "")
		}
		columns = append(columns, series)
	}
	return columns
}

func valuesOf[T any](column *arrow.Column, null T) []T {
	values := []T{}
	for _, chunk := range column.Data().Chunks() {
		for i := range chunk.Len() {
			if values = append(values, null); chunk.IsValid(i) {
				values[len(values)-1] = chunk.(interface{ Value(int) T }).Value(i)
			}
		}
	}
	return values
}
