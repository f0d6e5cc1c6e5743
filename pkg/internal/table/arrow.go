package table

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"

	"github.com/sggm-step/sggm-step/pkg/internal/format/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
)

// arrowCells holds the batches of an Arrow file or stream.
type arrowCells struct {
	ctx     context.Context
	batches []arrow.Record
	columns []frame.Column
	rows    int
}

func (r *reading) arrowFrame(data io.ReaderAt, size int64, isFile bool) (*frame.Frame, error) {
	r.notes.Format = "Arrow stream"
	messages := &arrowMessages{r: data, size: size, budget: r.budget}
	if isFile {
		r.notes.Format = "Arrow file"
		if err := messages.readFooter(); err != nil {
			return nil, damage.Blame("Arrow", err)
		}
	}
	reader, err := ipc.NewReaderFromMessageReader(messages)
	if err != nil {
		return nil, damage.Blame("Arrow", err)
	}
	defer reader.Release()
	cells := &arrowCells{ctx: r.ctx}
	for _, field := range reader.Schema().Fields() {
		cells.columns = append(cells.columns, describeType(field.Name, field.Type))
	}
	for reader.Next() {
		if err := r.ctx.Err(); err != nil {
			return nil, err
		}
		batch := reader.Record()
		if !isWhole(batch) {
			return nil, damage.Blame("Arrow", errors.New("a column holds fewer or more values than it claims"))
		}
		batch.Retain()
		cells.batches, cells.rows = append(cells.batches, batch), cells.rows+int(batch.NumRows())
		if err := r.budget.CheckCells(int64(cells.rows), batch.NumCols(), limits.DirectCell); err != nil {
			return nil, err
		}
	}
	if err := reader.Err(); err != nil {
		return nil, damage.Blame("Arrow", err)
	}
	f := &frame.Frame{Columns: slices.Clone(cells.columns), Rows: cells.rows, Cells: cells, Place: frame.RowNumber}
	f.Syntax.Missing = r.opts.MissingValues
	applyMetadata(f, func(key string) string {
		value, _ := reader.Schema().Metadata().GetValue(key)
		return value
	})
	return f, nil
}

// isWhole reports whether every column has a value, and a mark of validity, for each row.
func isWhole(batch arrow.Record) bool {
	rows := int(batch.NumRows())
	for _, values := range batch.Columns() {
		if values.Len() != rows {
			return false
		}
		fixed, ok := values.DataType().(arrow.FixedWidthDataType)
		if !ok || rows == 0 {
			continue
		}
		buffers := values.Data().Buffers()
		if buffers[1] == nil || 8*buffers[1].Len() < rows*fixed.BitWidth() || buffers[0] != nil && 8*buffers[0].Len() < rows {
			return false
		}
	}
	return true
}

func describeType(name string, t arrow.DataType) frame.Column {
	switch id := t.ID(); {
	case id == arrow.DICTIONARY:
		return describeType(name, t.(*arrow.DictionaryType).ValueType)
	case arrow.IsInteger(id) || arrow.IsFloating(id) || arrow.IsDecimal(id) || id == arrow.FLOAT16:
		return frame.Column{Name: name, Kind: frame.Numeric}
	case arrow.IsBaseBinary(id) || id == arrow.STRING_VIEW || id == arrow.BINARY_VIEW:
		return frame.Column{Name: name, Kind: frame.Text}
	case id == arrow.BOOL:
		return frame.Column{Name: name, Kind: frame.Text, NotData: "it holds true and false"}
	}
	return frame.Column{Name: name, Kind: frame.Unsupported, NotData: "it holds values of type " + t.Name()}
}

func (a *arrowCells) Labels(c int) (*frame.Labels, error) {
	l := &frame.Labels{}
	for _, batch := range a.batches {
		text := textsOf(batch.Column(c))
		for row := range int(batch.NumRows()) {
			l.AddBytes([]byte(text(row)))
		}
	}
	return l, nil
}

func (a *arrowCells) Numbers(columns []int, dst frame.Grid) error {
	const side = 16 // columns that one job copies, so that it fills whole cache lines
	for _, batch := range a.batches {
		rows := int(batch.NumRows())
		err := damage.InParallel(a.ctx, (len(columns)+side-1)/side, func(job int) error {
			var readers []func(int) float64
			for _, c := range columns[job*side : min((job+1)*side, len(columns))] {
				readers = append(readers, numbersOf(batch.Column(c)))
			}
			for row := range rows {
				for i, number := range readers {
					dst.Values[row*dst.RowStep+(job*side+i)*dst.ColumnStep] = number(row)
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
		number = func(row int) float64 { return fromHalf(v.Value(row).Uint16()) }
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
