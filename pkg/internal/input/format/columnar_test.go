package format_test

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	ours "github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// typedRecord has a column of each numeric type, and typedMatrix its values.
func typedRecord(t testing.TB, id arrow.DataType) arrow.Record {
	t.Helper()
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "gene_id", Type: id},
		{Name: "a", Type: arrow.PrimitiveTypes.Float64, Nullable: true},
		{Name: "b", Type: arrow.PrimitiveTypes.Float32},
		{Name: "c", Type: arrow.PrimitiveTypes.Int16},
		{Name: "d", Type: arrow.PrimitiveTypes.Uint32},
		{Name: "e", Type: &arrow.Decimal128Type{Precision: 9, Scale: 2}},
	}, nil)
	record, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(`[
		{"gene_id": "TP53", "a": 0.1, "b": 1.5, "c": -3, "d": 4000000000, "e": "-1.25"},
		{"gene_id": "a rather long name", "a": null, "b": -2, "c": 7, "d": 0, "e": "300.50"}]`))
	if err != nil {
		t.Fatal(err)
	}
	return record
}

func typedMatrix() *expression.Matrix {
	return &expression.Matrix{
		Genes: []string{"TP53", "a rather long name"}, Samples: []string{"a", "b", "c", "d", "e"},
		Values: []float64{0.1, 1.5, -3, 4e9, -1.25, math.NaN(), -2, 7, 0, 300.5},
	}
}

// columnarFiles returns the typed matrix as Arrow's own writers save it.
func columnarFiles(t testing.TB) map[string][]byte {
	t.Helper()
	files := map[string][]byte{}
	text := arrow.BinaryTypes.String
	for name, properties := range map[string][]parquet.WriterProperty{
		"dictionary, snappy": {parquet.WithCompression(compress.Codecs.Snappy)},
		"plain, gzip":        {parquet.WithDictionaryDefault(false), parquet.WithCompression(compress.Codecs.Gzip)},
		"pages v2, zstd":     {parquet.WithDataPageVersion(parquet.DataPageV2), parquet.WithCompression(compress.Codecs.Zstd)},
		"row groups, brotli": {parquet.WithMaxRowGroupLength(1), parquet.WithCompression(compress.Codecs.Brotli)},
		"delta": {parquet.WithDictionaryDefault(false), parquet.WithEncodingFor("c", parquet.Encodings.DeltaBinaryPacked),
			parquet.WithEncodingFor("gene_id", parquet.Encodings.DeltaByteArray)},
	} {
		record := typedRecord(t, text)
		files["Parquet: "+name] = tabletest.Written(t, func(w io.Writer) error {
			return pqarrow.WriteTable(array.NewTableFromRecords(record.Schema(), []arrow.Record{record}), w, 100,
				parquet.NewWriterProperties(properties...), pqarrow.DefaultWriterProps())
		})
	}
	for name, c := range map[string]struct {
		id     arrow.DataType
		option ipc.Option
	}{
		"LZ4":         {text, ipc.WithLZ4()},
		"large, zstd": {arrow.BinaryTypes.LargeString, ipc.WithZstd()},
		"views":       {arrow.BinaryTypes.StringView, ipc.WithAllocator(memory.DefaultAllocator)},
		"dictionary":  {&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int8, ValueType: text}, ipc.WithLZ4()},
	} {
		record := typedRecord(t, c.id)
		files["Arrow stream: "+name] = tabletest.Written(t, func(w io.Writer) error {
			out := ipc.NewWriter(w, ipc.WithSchema(record.Schema()), c.option)
			if err := out.Write(record); err != nil {
				return err
			}
			return out.Close()
		})
	}
	return files
}

func TestEveryColumnarSavingGivesOneMatrix(t *testing.T) {
	for name, data := range columnarFiles(t) {
		t.Run(name, func(t *testing.T) {
			m, _ := tabletest.MustRead(t, data, table.Options{})
			tabletest.Same(t, m, typedMatrix())
		})
	}
}

func TestSixtyThousandColumns(t *testing.T) {
	want := tabletest.RandomMatrix(60_000, 3)
	got, _ := tabletest.MustRead(t, tabletest.Written(t, func(w io.Writer) error { return ours.WriteGenes(w, want) }), table.Options{})
	tabletest.Same(t, got, want)
}

func TestAFolderOfParts(t *testing.T) {
	want := tabletest.RandomMatrix(10, 4)
	part := func(from, to int) []byte {
		return tabletest.Saved(t, format.Parquet, &expression.Matrix{Genes: want.Genes[from:to], Samples: want.Samples, Values: want.Values[4*from : 4*to]})
	}
	files := map[string][]byte{"part-00000.parquet": part(0, 3), "part-00001.parquet": part(3, 10), ".part-00000.parquet.crc": {1}, "_temporary/0": {1}}
	_, _, err := table.Read(t.Context(), storage.New(), tabletest.FolderOf(t, files), table.Options{}, nil)
	tabletest.Refused(t, err, "_SUCCESS")

	files["_SUCCESS"] = nil
	got, _, err := table.Read(t.Context(), storage.New(), tabletest.FolderOf(t, files), table.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	tabletest.Same(t, got, want)

	files["part-00002.parquet"] = tabletest.Saved(t, format.Parquet, tabletest.RandomMatrix(2, 3))
	_, _, err = table.Read(t.Context(), storage.New(), tabletest.FolderOf(t, files), table.Options{}, nil)
	tabletest.Refused(t, err, "part-00002.parquet", "same columns")
}

// The files come from real writers, by parquet/testdata/generate.py.
func TestNewTypesAreReadOrIgnored(t *testing.T) {
	want := &expression.Matrix{Genes: []string{"TP53", "MDM2", "ESR1"}, Samples: []string{"a", "b"}, Values: []float64{-1.25, -7, math.NaN(), 123456789012, 300.5, 0}}
	for name, ignored := range map[string]string{
		"pyarrow.arrow": "empty list", "pyarrow.arrows": "empty list", "null.parquet": "empty",
		"duckdb_variant.parquet": "extra place", "duckdb_geometry.parquet": "place",
	} {
		got, description, err := table.Read(t.Context(), storage.New(), "parquet/testdata/new_types/"+name, table.Options{}, nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
		if names := lists.Map(description.IgnoredColumns, func(o remarks.Omission) string { return o.Name }); strings.Join(names, " ") != ignored {
			t.Errorf("%s: ignored %v, want %s", name, description.IgnoredColumns, ignored)
		}
	}
}
