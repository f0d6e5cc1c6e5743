package arrow

import (
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
)

// WriteMatrix writes m as an Arrow file, with genes in rows and their ids in a first column named id.
func WriteMatrix(w io.Writer, id string, m *expression.Matrix) error {
	fields := []arrow.Field{{Name: id, Type: arrow.BinaryTypes.String}}
	for _, sample := range m.Samples {
		fields = append(fields, arrow.Field{Name: sample, Type: arrow.PrimitiveTypes.Float64, Nullable: true})
	}
	layout := arrow.NewMetadata([]string{columnar.LayoutKey}, []string{frame.InRows})
	builder := array.NewRecordBuilder(memory.DefaultAllocator, arrow.NewSchema(fields, &layout))
	defer builder.Release()
	out := columnar.NewSink(w)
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
			for i, v := range columnar.SampleValues(values[:len(genes)], m, s, first) {
				valid[i] = !math.IsNaN(v)
			}
			builder.Field(s+1).(*array.Float64Builder).AppendValues(values[:len(genes)], valid[:len(genes)])
		}
		record := builder.NewRecord()
		err := writer.Write(record)
		record.Release()
		if err := cmp.Or(out.Err(), err); err != nil {
			return err
		}
		first += len(genes)
	}
	return out.Finish(writer)
}
