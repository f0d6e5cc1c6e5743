package arrow

import (
	"context"
	"math"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
)

// batchCells holds the batches of an Arrow file or stream.
type batchCells struct {
	ctx     context.Context
	batches []arrow.Record
	rows    int
	scales  map[int]int // of the columns that are disguised decimals
}

func (a *batchCells) column(batch arrow.Record, c int) arrow.Array {
	if scale, isDecimal := a.scales[c]; isDecimal {
		return scaled(batch.Column(c), scale)
	}
	return batch.Column(c)
}

func (a *batchCells) Labels(c int) (*frame.Labels, error) {
	l := &frame.Labels{}
	for _, batch := range a.batches {
		text := textsOf(a.column(batch, c))
		for row := range int(batch.NumRows()) {
			l.AddBytes([]byte(text(row)))
		}
	}
	return l, nil
}

func (a *batchCells) Numbers(columns []int, dst frame.Grid) error {
	const columnsPerJob = 16 // columns that one job copies, so that it fills whole cache lines
	for _, batch := range a.batches {
		rows := int(batch.NumRows())
		err := damage.InParallel(a.ctx, (len(columns)+columnsPerJob-1)/columnsPerJob, func(job int) error {
			var readers []func(int) float64
			for _, c := range columns[job*columnsPerJob : min((job+1)*columnsPerJob, len(columns))] {
				readers = append(readers, numbersOf(a.column(batch, c)))
			}
			for row := range rows {
				for i, number := range readers {
					dst.Values[row*dst.RowStep+(job*columnsPerJob+i)*dst.ColumnStep] = number(row)
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
		dst.Values = dst.Values[min(rows*dst.RowStep, len(dst.Values)):]
	}
	return nil
}

// orNull gives null for the rows that are null, and otherwise what value gives.
func orNull[T any](values arrow.Array, null T, value func(int) T) func(int) T {
	if values.NullN() == 0 {
		return value
	}
	return func(row int) T {
		if values.IsNull(row) {
			return null
		}
		return value(row)
	}
}

func widen[T arrow.IntType | arrow.UintType | float32](value func(int) T) func(int) float64 {
	return func(row int) float64 { return float64(value(row)) }
}

func numbersOf(values arrow.Array) func(int) float64 {
	var number func(int) float64
	switch v := values.(type) {
	case *array.Float64:
		number = v.Value
	case *array.Float32:
		number = widen(v.Value)
	case *array.Float16:
		number = func(row int) float64 { return columnar.Float16(v.Value(row).Uint16()) }
	case *array.Int8:
		number = widen(v.Value)
	case *array.Int16:
		number = widen(v.Value)
	case *array.Int32:
		number = widen(v.Value)
	case *array.Int64:
		number = widen(v.Value)
	case *array.Uint8:
		number = widen(v.Value)
	case *array.Uint16:
		number = widen(v.Value)
	case *array.Uint32:
		number = widen(v.Value)
	case *array.Uint64:
		number = widen(v.Value)
	case *array.Decimal128:
		scale := int(v.DataType().(arrow.DecimalType).GetScale())
		number = func(row int) float64 { return spelling.BigDecimal(v.Value(row).BigInt(), scale) }
	case *array.Decimal256:
		scale := int(v.DataType().(arrow.DecimalType).GetScale())
		number = func(row int) float64 { return spelling.BigDecimal(v.Value(row).BigInt(), scale) }
	case *array.Dictionary:
		entry := numbersOf(v.Dictionary())
		number = func(row int) float64 { return entry(v.GetValueIndex(row)) }
	}
	return orNull(values, math.NaN(), number)
}

func textsOf(values arrow.Array) func(int) string {
	var text func(int) string
	switch v := values.(type) {
	case *array.Dictionary:
		entry := textsOf(v.Dictionary())
		text = func(row int) string { return entry(v.GetValueIndex(row)) }
	case interface{ ValueString(int) string }: // bytes, which ValueStr would give in base64
		text = v.ValueString
	case *array.Float64, *array.Float32, *array.Float16, *array.Decimal128, *array.Decimal256:
		number := numbersOf(v)
		text = func(row int) string { return spelling.Label(number(row)) }
	default:
		text = v.ValueStr
	}
	return orNull(values, "", text)
}
