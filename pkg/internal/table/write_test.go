package table

import (
	"bytes"
	"errors"
	"io"
	"math"
	"runtime"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/columnar"
	"github.com/sggm-step/sggm-step/pkg/internal/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/parquet"
)

var formats = []Format{Parquet, Arrow, CSV, TSV}

func TestMatrixSurvivesEveryFormat(t *testing.T) {
	awkward := randomMatrix(9, 4)
	awkward.Genes = []string{"=SUM(A1)", "../x", "<script>", `a "b", c`, "#1", "'=quoted", "tab\there", "-x", "Ünï"}
	awkward.Samples = []string{"gene 1", "@S2", "S;3", "+4"}
	for _, format := range formats {
		for _, m := range []*expression.Matrix{awkward, randomMatrix(700, 130), randomMatrix(3, 1)} {
			data := saved(t, format, m)
			got, _ := mustRead(t, data, Options{})
			same(t, got, m)

			cores := runtime.GOMAXPROCS(5)
			again := saved(t, format, m)
			runtime.GOMAXPROCS(cores)
			if !bytes.Equal(again, data) {
				t.Errorf("%s: the bytes differ from one writing to the next", format)
			}
		}
	}
}

func TestOwnColumnarFilesKeepEveryName(t *testing.T) {
	m := randomMatrix(3, 4)
	m.Genes, m.Samples = []string{"NA", "Total", "GSM1000"}, []string{"gene", "Length", "id", "sample"}
	for _, format := range []Format{Parquet, Arrow} {
		got, _ := mustRead(t, saved(t, format, m), Options{})
		same(t, got, m)
	}
}

func TestArrowReadsTheParquetThatWeWrite(t *testing.T) {
	m := randomMatrix(200, 3)
	table, err := pqarrow.ReadTable(t.Context(), bytes.NewReader(saved(t, Parquet, m)), nil, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
	if err != nil {
		t.Fatal(err)
	}
	var got []float64
	for _, chunk := range table.Column(2).Data().Chunks() {
		for row := range chunk.Len() {
			if got = append(got, chunk.(*array.Float64).Value(row)); chunk.IsNull(row) {
				got[len(got)-1] = nan
			}
		}
	}
	same(t, got, columnar.SampleValues(make([]float64, 200), m, 1, 0))
}

func TestReadGenesFetchesOnlyThoseGenes(t *testing.T) {
	m := randomMatrix(300, 500)
	data := written(t, func(w io.Writer) error { return parquet.WriteGenes(w, m) })
	whole, _ := mustRead(t, data, Options{})
	same(t, whole, m)

	store := oneFile{data: data, fetched: make(chan int, 1000)}
	genes := []int{299, 0, 63, 64, 65, 66, 0}
	got, err := ReadGenes(t.Context(), store, "matrix", genes)
	if err != nil {
		t.Fatal(err)
	}
	want := &expression.Matrix{Samples: m.Samples}
	for _, g := range genes {
		want.Genes, want.Values = append(want.Genes, m.Genes[g]), append(want.Values, m.Gene(g)...)
	}
	same(t, got, want)
	close(store.fetched)
	reads, fetched := len(store.fetched), 0
	for n := range store.fetched {
		fetched += n
	}
	if fetched > len(data)/15 || reads > 7 {
		t.Errorf("fetched %d of %d bytes in %d reads, for four runs of genes", fetched, len(data), reads)
	}
	_, err = ReadGenes(t.Context(), oneFile{data: store.data}, "matrix", []int{300})
	refused(t, err, "300 genes")
	_, err = ReadGenes(t.Context(), oneFile{data: saved(t, Parquet, m)}, "matrix", []int{0})
	refused(t, err, "not the matrix of an analysis")
}

var results = []frame.Series{
	{Name: "subset", Values: []string{"=SUM(A1)", "a\tb", "plain"}},
	{Name: "genes", Values: []int{-1, 0, 1 << 60}},
	{Name: "score", Values: []float64{-1730.25, nan, 1e-20}},
	{Name: "stratified", Values: []bool{true, false, true}},
}

func TestResultTables(t *testing.T) {
	same(t, string(written(t, func(w io.Writer) error { return delimited.WriteTable(w, results) })),
		"subset\tgenes\tscore\tstratified\n'=SUM(A1)\t-1\t-1730.25\ttrue\n\"a\tb\"\t0\tNA\tfalse\nplain\t1152921504606846976\t1e-20\ttrue\n")
	empty := []frame.Series{{Name: "subset", Values: []string{}}, {Name: "genes", Values: []int{}}, {Name: "score", Values: []float64{}}}
	for _, columns := range [][]frame.Series{results, empty, {{Name: "gain", Values: []float64{math.Inf(-1)}}}} {
		data := written(t, func(w io.Writer) error { return parquet.WriteTable(w, columns) })
		got, err := ReadColumns(t.Context(), oneFile{data: data}, "scores")
		if err != nil {
			t.Fatal(err)
		}
		same(t, got, columns)
	}
	for _, bad := range [][]frame.Series{{{Name: "a", Values: []int{1}}, {Name: "b", Values: []int{}}}, {{Name: "a", Values: []int32{1}}}} {
		if delimited.WriteTable(io.Discard, bad) == nil || parquet.WriteTable(io.Discard, bad) == nil {
			t.Errorf("%v was written", bad)
		}
	}
}

type fullDisk struct{ room int }

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, io.ErrShortWrite
	}
	return len(p), nil
}

func TestWriteErrorsAreReturned(t *testing.T) {
	m := randomMatrix(2000, 40)
	for _, format := range formats {
		size := len(saved(t, format, m))
		for _, room := range []int{0, size / 2, size - 1} {
			if err := WriteMatrix(&fullDisk{room}, format, m); !errors.Is(err, io.ErrShortWrite) {
				t.Errorf("%s with room for %d of %d bytes: got %v", format, room, size, err)
			}
		}
	}
	if parquet.WriteTable(&fullDisk{}, results) == nil || delimited.WriteTable(&fullDisk{}, results) == nil {
		t.Error("a table was written to a full disk")
	}
}

func TestFormatOf(t *testing.T) {
	for uri, want := range map[string]Format{"s3://b/a.PARQUET": Parquet, "a.feather": Arrow, "a.b.csv": CSV, "a.tsv": TSV, "a.csv.gz": "", "a": ""} {
		if got, err := FormatOf(uri); got != want || (want == "") != (fault.KindOf(err) == fault.Usage) {
			t.Errorf("%s: got %q, %v", uri, got, err)
		}
	}
}

func genesWriter(m *expression.Matrix) func(io.Writer) error {
	return func(w io.Writer) error { return parquet.WriteGenes(w, m) }
}
