package arrow

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// stream has two batches of two rows, with a column of each kind.
func stream(t *testing.T, options ...ipc.Option) []byte {
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "gene", Type: arrow.BinaryTypes.LargeString},
		{Name: "float", Type: arrow.PrimitiveTypes.Float32, Nullable: true},
		{Name: "count", Type: arrow.PrimitiveTypes.Uint16},
		{Name: "decimal", Type: &arrow.Decimal128Type{Precision: 9, Scale: 2}},
		{Name: "day", Type: arrow.FixedWidthTypes.Date32},
	}, nil)
	var file bytes.Buffer
	w := ipc.NewWriter(&file, append(options, ipc.WithSchema(schema))...)
	for _, genes := range [][2]string{{"A", "B"}, {"C", "D"}} {
		rows := fmt.Sprintf(`[{"gene": %q, "float": 0.5, "count": 65535, "decimal": "-1.25", "day": 1}, {"gene": %q, "count": 0, "decimal": "0.07", "day": 2}]`, genes[0], genes[1])
		batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(rows))
		if err == nil {
			err = w.Write(batch)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

type reader func(context.Context, *io.SectionReader, *limits.Budget) (*frame.Frame, error)

func (read reader) bytes(t *testing.T, data []byte, l limits.Limits) (*frame.Frame, error) {
	return read(t.Context(), io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), limits.NewBudget(l))
}

// check compares the first column, and the numbers of so many after it.
func check(t *testing.T, f *frame.Frame, columns []int, ids []string, byRow ...float64) {
	t.Helper()
	got := make([]float64, len(byRow))
	labels, err := f.Labels(0)
	if err = errors.Join(err, f.Numbers(columns, frame.ByRows(got, len(columns)))); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(ids, lists.Map(lists.Sequence(f.Rows), labels.At)) + cmp.Diff(byRow, got, cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestEveryKindOfNumberIsReadAcrossBatches(t *testing.T) {
	for _, options := range [][]ipc.Option{nil, {ipc.WithZstd()}, {ipc.WithLZ4()}} {
		f, err := reader(ReadStream).bytes(t, stream(t, options...), limits.Limits{})
		if err != nil {
			t.Fatal(err)
		}
		batch := []float64{0.5, 65535, -1.25, math.NaN(), 0, 0.07}
		check(t, f, []int{1, 2, 3}, []string{"A", "B", "C", "D"}, slices.Repeat(batch, 2)...)
		if day := f.Columns[4]; day.Kind != frame.Unsupported || day.NotData == "" {
			t.Errorf("the dates are %+v", day)
		}
	}
}

func TestAWrittenFileReadsBackUnlessItIsCutOrTooLarge(t *testing.T) {
	var file bytes.Buffer
	if err := WriteMatrix(&file, "gene", &expression.Matrix{Genes: []string{"A", "=B"}, Samples: []string{"x", "y"}, Values: []float64{1, math.NaN(), 1e-300, 4}}); err != nil {
		t.Fatal(err)
	}
	f, err := reader(ReadFile).bytes(t, file.Bytes(), limits.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	check(t, f, []int{1, 2}, []string{"A", "=B"}, 1, math.NaN(), 1e-300, 4)
	if _, err := reader(ReadFile).bytes(t, file.Bytes(), limits.Limits{MaxCells: 3}); err == nil || !strings.Contains(err.Error(), "--max-cells") {
		t.Errorf("past the limit: got %v", err)
	}
	for size := range file.Len() {
		if _, err := reader(ReadFile).bytes(t, file.Bytes()[:size], limits.Limits{}); !errors.Is(err, fault.ErrInput) {
			t.Fatalf("with %d of %d bytes: got %v", size, file.Len(), err)
		}
	}
}
