// Package arrow reads Arrow files (Feather V2) and streams, and writes Arrow files.
package arrow

import (
	"context"
	"errors"
	"io"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/ipc"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
)

// ReadFile reads an Arrow file, whose footer lists its batches, into memory.
func ReadFile(ctx context.Context, file *io.SectionReader, budget *limits.Budget) (*frame.Frame, error) {
	messages := &messageReader{r: file, size: file.Size(), budget: budget}
	if err := messages.readFooter(); err != nil {
		return nil, damage.Blame("Arrow", err)
	}
	return readBatches(ctx, messages, budget)
}

// ReadStream reads an Arrow stream into memory. The stream must have its end mark.
func ReadStream(ctx context.Context, file *io.SectionReader, budget *limits.Budget) (*frame.Frame, error) {
	return readBatches(ctx, &messageReader{r: file, size: file.Size(), budget: budget}, budget)
}

func readBatches(ctx context.Context, messages *messageReader, budget *limits.Budget) (*frame.Frame, error) {
	reader, err := ipc.NewReaderFromMessageReader(messages)
	if err != nil {
		return nil, damage.Blame("Arrow", err)
	}
	defer reader.Release()
	cells := &batchCells{ctx: ctx, scales: messages.scales}
	var columns []frame.Column
	for _, field := range reader.Schema().Fields() {
		columns = append(columns, describeType(field.Name, field.Type))
	}
	for reader.Next() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		batch := reader.Record()
		if !isComplete(batch) {
			return nil, damage.Blame("Arrow", errors.New("a column holds fewer or more values than it claims"))
		}
		batch.Retain()
		cells.batches, cells.rows = append(cells.batches, batch), cells.rows+int(batch.NumRows())
		if err := budget.CheckCells(int64(cells.rows), batch.NumCols(), limits.DirectCell); err != nil {
			return nil, err
		}
	}
	if err := reader.Err(); err != nil {
		return nil, damage.Blame("Arrow", err)
	}
	f := &frame.Frame{Columns: columns, Rows: cells.rows, Cells: cells, Place: frame.RowNumber}
	columnar.ApplyMetadata(f, func(key string) string {
		value, _ := reader.Schema().Metadata().GetValue(key)
		return value
	})
	return f, nil
}

// isComplete reports whether every column has a value, and a mark of validity, for each row.
func isComplete(batch arrow.Record) bool {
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
