package parquet

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/arrow/go/v17/parquet/schema"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
)

// WriteTable writes a result table, which comes in one or more parts with the same columns. Each is a row group. A NaN is stored as null.
func WriteTable(w io.Writer, parts iter.Seq[[]frame.Series]) error {
	return writeTable(w, parts, compress.Codecs.Snappy, "")
}

func writeTable(w io.Writer, parts iter.Seq[[]frame.Series], codec compress.Compression, genesIn string) error {
	out := columnar.NewSink(w)
	var writer *file.Writer
	for columns := range parts {
		rows, err := frame.CountRows(columns)
		if err == nil && writer == nil {
			writer, err = newWriter(out, columns, codec, genesIn)
		}
		if err == nil && rows > 0 {
			err = writeRowGroup(writer, func(c int) any { return columns[c].Values })
		}
		if err = cmp.Or(out.Err(), err); err != nil {
			return err
		}
	}
	return out.Finish(writer)
}

// WriteMatrix writes m with genes in rows, and their ids in a first column named id.
// It does not compress: normalized values hardly shrink.
func WriteMatrix(w io.Writer, id string, m *expression.Matrix) error {
	columns := []frame.Series{{Name: id, Values: []string{}}}
	for _, sample := range m.Samples {
		columns = append(columns, frame.Series{Name: sample, Values: []float64{}})
	}
	out := columnar.NewSink(w)
	writer, err := newWriter(out, columns, compress.Codecs.Uncompressed, frame.InRows)
	if err != nil {
		return err
	}
	const size = 1 << 14 // genes in a row group
	values := make([]float64, size)
	for first := 0; first < len(m.Genes) && out.Err() == nil; first += size {
		genes := m.Genes[first:min(first+size, len(m.Genes))]
		err := writeRowGroup(writer, func(c int) any {
			if c == 0 {
				return genes
			}
			return columnar.SampleValues(values[:len(genes)], m, c-1, first)
		})
		if err != nil {
			return err
		}
	}
	return out.Finish(writer)
}

func newWriter(out *columnar.Sink, columns []frame.Series, codec compress.Compression, genesIn string) (*file.Writer, error) {
	keys := metadata.NewKeyValueMetadata()
	if genesIn != "" {
		if err := keys.Append(columnar.LayoutKey, genesIn); err != nil {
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

// doubles holds the buffers in which a column's values are separated from its nulls.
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

// WriteGenes writes m as Parquet with a column for each gene, so that
// [ReadGenes] can fetch a few genes without the rest.
func WriteGenes(w io.Writer, m *expression.Matrix) error {
	return WriteGenesFunc(w, m.Genes, m.Samples, m.Gene)
}

// WriteGenesFunc is [WriteGenes] for values that do not lie in one matrix.
func WriteGenesFunc(w io.Writer, genes, samples []string, values func(gene int) []float64) error {
	columns := []frame.Series{{Name: frame.FreeName("sample", genes), Values: samples}}
	for g, gene := range genes {
		columns = append(columns, frame.Series{Name: gene, Values: values(g)})
	}
	return writeTable(w, slices.Values([][]frame.Series{columns}), compress.Codecs.Uncompressed, frame.InColumns)
}
