package table

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/arrow/go/v17/parquet/schema"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
)

// sink hides write errors from Arrow, which panics on some of them, and keeps the first for the caller.
type sink struct {
	w       *bufio.Writer
	written int64
	err     error
}

func newSink(w io.Writer) *sink { return &sink{w: bufio.NewWriterSize(w, 1<<18)} }

func (s *sink) Write(p []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.w.Write(p)
	}
	s.written += int64(len(p))
	return len(p), nil
}

// Seek tells the position, which is all that Arrow's file writer asks.
func (s *sink) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return s.written, nil
}

// finish closes the writer that wrote to s, and returns the first error of either.
func (s *sink) finish(writer io.Closer) error {
	err := writer.Close()
	return cmp.Or(s.err, err, s.w.Flush())
}

// WriteParquet writes a result table. A NaN is stored as null.
func WriteParquet(w io.Writer, columns []frame.Series) error {
	return writeParquet(w, columns, compress.Codecs.Snappy, "")
}

// writeParquet writes one row group.
func writeParquet(w io.Writer, columns []frame.Series, codec compress.Compression, genesIn string) error {
	rows, err := frame.CountRows(columns)
	if err != nil {
		return err
	}
	out := newSink(w)
	writer, err := newParquetWriter(out, columns, codec, genesIn)
	if err != nil {
		return err
	}
	if rows > 0 {
		if err := writeRowGroup(writer, func(c int) any { return columns[c].Values }); err != nil {
			return err
		}
	}
	return out.finish(writer)
}

// writeMatrixParquet does not compress: normalized values hardly shrink.
func writeMatrixParquet(w io.Writer, id string, m *expression.Matrix) error {
	columns := []frame.Series{{Name: id, Values: []string{}}}
	for _, sample := range m.Samples {
		columns = append(columns, frame.Series{Name: sample, Values: []float64{}})
	}
	out := newSink(w)
	writer, err := newParquetWriter(out, columns, compress.Codecs.Uncompressed, frame.InRows)
	if err != nil {
		return err
	}
	const size = 1 << 14 // genes in a row group
	values := make([]float64, size)
	for first := 0; first < len(m.Genes) && out.err == nil; first += size {
		genes := m.Genes[first:min(first+size, len(m.Genes))]
		err := writeRowGroup(writer, func(c int) any {
			if c == 0 {
				return genes
			}
			return sampleOf(values[:len(genes)], m, c-1, first)
		})
		if err != nil {
			return err
		}
	}
	return out.finish(writer)
}

func newParquetWriter(out *sink, columns []frame.Series, codec compress.Compression, genesIn string) (*file.Writer, error) {
	keys := metadata.NewKeyValueMetadata()
	if genesIn != "" {
		if err := keys.Append(layoutKey, genesIn); err != nil {
			return nil, err
		}
	}
	fields := make(schema.FieldList, len(columns))
	for i, c := range columns {
		switch c.Values.(type) {
		case []string:
			node, err := schema.NewPrimitiveNodeLogical(c.Name, parquet.Repetitions.Required, schema.StringLogicalType{}, parquet.Types.ByteArray, -1, -1)
			if err != nil {
				return nil, err
			}
			fields[i] = node
		case []int:
			fields[i] = schema.NewInt64Node(c.Name, parquet.Repetitions.Required, -1)
		case []float64:
			fields[i] = schema.NewFloat64Node(c.Name, parquet.Repetitions.Optional, -1)
		case []bool:
			fields[i] = schema.NewBooleanNode(c.Name, parquet.Repetitions.Required, -1)
		}
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
	if err != nil {
		return nil, err
	}
	properties := parquet.NewWriterProperties(
		parquet.WithCompression(codec), parquet.WithDictionaryDefault(false), parquet.WithStats(false))
	return file.NewParquetWriter(out, root, file.WithWriterProps(properties), file.WithWriteMetadata(keys)), nil
}

func writeRowGroup(writer *file.Writer, values func(column int) any) error {
	group := writer.AppendRowGroup()
	var scratch doubles
	for c := range writer.NumColumns() {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		if err := scratch.writeChunk(chunk, values(c)); err != nil {
			return fmt.Errorf("writing column %s: %w", chunk.Descr().Name(), err)
		}
	}
	return group.Close()
}

// doubles is the room in which a column's values are parted from its nulls.
type doubles struct {
	present []float64
	levels  []int16
}

func (d *doubles) writeChunk(chunk file.ColumnChunkWriter, values any) (err error) {
	switch v := values.(type) {
	case []string:
		texts := make([]parquet.ByteArray, len(v))
		for i, s := range v {
			texts[i] = parquet.ByteArray(strings.ToValidUTF8(s, "\uFFFD"))
		}
		_, err = chunk.(*file.ByteArrayColumnChunkWriter).WriteBatch(texts, nil, nil)
	case []int:
		wide := make([]int64, len(v))
		for i, n := range v {
			wide[i] = int64(n)
		}
		_, err = chunk.(*file.Int64ColumnChunkWriter).WriteBatch(wide, nil, nil)
	case []bool:
		_, err = chunk.(*file.BooleanColumnChunkWriter).WriteBatch(v, nil, nil)
	case []float64:
		d.present, d.levels = d.present[:0], d.levels[:0]
		for _, x := range v {
			if math.IsNaN(x) {
				d.levels = append(d.levels, 0)
			} else {
				d.present, d.levels = append(d.present, x), append(d.levels, 1)
			}
		}
		_, err = chunk.(*file.Float64ColumnChunkWriter).WriteBatch(d.present, d.levels, nil)
	}
	return err
}

func writeMatrixArrow(w io.Writer, id string, m *expression.Matrix) error {
	fields := []arrow.Field{{Name: id, Type: arrow.BinaryTypes.String}}
	for _, sample := range m.Samples {
		fields = append(fields, arrow.Field{Name: sample, Type: arrow.PrimitiveTypes.Float64, Nullable: true})
	}
	layout := arrow.NewMetadata([]string{layoutKey}, []string{frame.InRows})
	builder := array.NewRecordBuilder(memory.DefaultAllocator, arrow.NewSchema(fields, &layout))
	defer builder.Release()
	out := newSink(w)
	writer, err := ipc.NewFileWriter(out, ipc.WithSchema(builder.Schema()))
	if err != nil {
		return err
	}
	const cellsInBatch = 1 << 20
	size := max(256, cellsInBatch/len(fields))
	values, valid := make([]float64, size), make([]bool, size)
	first := 0
	for genes := range slices.Chunk(m.Genes, size) {
		builder.Field(0).(*array.StringBuilder).AppendValues(genes, nil)
		for s := range m.Samples {
			for i, v := range sampleOf(values[:len(genes)], m, s, first) {
				valid[i] = !math.IsNaN(v)
			}
			builder.Field(s+1).(*array.Float64Builder).AppendValues(values[:len(genes)], valid[:len(genes)])
		}
		record := builder.NewRecord()
		err := writer.Write(record)
		record.Release()
		if err := cmp.Or(out.err, err); err != nil {
			return err
		}
		first += len(genes)
	}
	return out.finish(writer)
}
