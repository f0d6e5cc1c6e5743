package format_test

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

var formats = []format.Format{format.Parquet, format.Arrow, format.CSV, format.TSV}

func TestMatrixSurvivesEveryFormat(t *testing.T) {
	awkward := tabletest.RandomMatrix(9, 4)
	awkward.Genes = []string{"=SUM(A1)", "../x", "<script>", `a "b", c`, "#1", "'=quoted", "tab\there", "-x", "Ünï"}
	awkward.Samples = []string{"gene 1", "@S2", "S;3", "+4"}
	for _, as := range formats {
		for _, m := range []*expression.Matrix{awkward, tabletest.RandomMatrix(700, 130), tabletest.RandomMatrix(3, 1)} {
			data := tabletest.Saved(t, as, m)
			got, _ := tabletest.MustRead(t, data, table.Options{})
			tabletest.Same(t, got, m)

			cores := runtime.GOMAXPROCS(5)
			again := tabletest.Saved(t, as, m)
			runtime.GOMAXPROCS(cores)
			if !bytes.Equal(again, data) {
				t.Errorf("%s: the bytes differ from one writing to the next", as)
			}
		}
	}
}

func TestOwnColumnarFilesKeepEveryName(t *testing.T) {
	m := tabletest.RandomMatrix(3, 4)
	m.Genes, m.Samples = []string{"NA", "Total", "GSM1000"}, []string{"gene", "Length", "id", "sample"}
	for _, as := range []format.Format{format.Parquet, format.Arrow} {
		got, _ := tabletest.MustRead(t, tabletest.Saved(t, as, m), table.Options{})
		tabletest.Same(t, got, m)
	}
}

func TestArrowReadsTheParquetThatWeWrite(t *testing.T) {
	m := tabletest.RandomMatrix(200, 3)
	read, err := pqarrow.ReadTable(t.Context(), bytes.NewReader(tabletest.Saved(t, format.Parquet, m)), nil, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
	if err != nil {
		t.Fatal(err)
	}
	var got, want []float64
	for g := range m.Genes {
		want = append(want, m.Gene(g)[1])
	}
	for _, chunk := range read.Column(2).Data().Chunks() {
		for row := range chunk.Len() {
			if got = append(got, chunk.(*array.Float64).Value(row)); chunk.IsNull(row) {
				got[len(got)-1] = math.NaN()
			}
		}
	}
	tabletest.Same(t, got, want)
}

func TestReadGenesFetchesOnlyThoseGenes(t *testing.T) {
	m := tabletest.RandomMatrix(300, 500)
	data := tabletest.Written(t, func(w io.Writer) error { return parquet.WriteGenes(w, m) })
	whole, _ := tabletest.MustRead(t, data, table.Options{})
	tabletest.Same(t, whole, m)

	store := tabletest.OneFile{Data: data, Fetched: make(chan int, 1000)}
	genes := []int{299, 0, 63, 64, 65, 66, 0}
	got, err := format.ReadGenes(t.Context(), store, "matrix", genes)
	if err != nil {
		t.Fatal(err)
	}
	want := &expression.Matrix{Samples: m.Samples}
	for _, g := range genes {
		want.Genes, want.Values = append(want.Genes, m.Genes[g]), append(want.Values, m.Gene(g)...)
	}
	tabletest.Same(t, got, want)
	close(store.Fetched)
	reads, fetched := len(store.Fetched), 0
	for n := range store.Fetched {
		fetched += n
	}
	if fetched > len(data)/15 || reads > 7 {
		t.Errorf("fetched %d of %d bytes in %d reads, for four runs of genes", fetched, len(data), reads)
	}
	_, err = format.ReadGenes(t.Context(), tabletest.OneFile{Data: store.Data}, "matrix", []int{300})
	tabletest.Refused(t, err, "300 genes")
	_, err = format.ReadGenes(t.Context(), tabletest.OneFile{Data: tabletest.Saved(t, format.Parquet, m)}, "matrix", []int{0})
	tabletest.Refused(t, err, "not the matrix of an analysis")
}

var results = []frame.Series{
	{Name: "subset", Values: []string{"=SUM(A1)", "a\tb", "plain"}},
	{Name: "genes", Values: []int{-1, 0, 1 << 60}},
	{Name: "score", Values: []float64{-1730.25, math.NaN(), 1e-20}},
	{Name: "stratified", Values: []bool{true, false, true}},
}

func onePart(columns []frame.Series) iter.Seq[[]frame.Series] {
	return slices.Values([][]frame.Series{columns})
}

func TestResultTables(t *testing.T) {
	tabletest.Same(t, string(tabletest.Written(t, func(w io.Writer) error { return delimited.WriteTable(w, onePart(results)) })),
		"subset\tgenes\tscore\tstratified\n'=SUM(A1)\t-1\t-1730.25\ttrue\n\"a\tb\"\t0\tNA\tfalse\nplain\t1152921504606846976\t1e-20\ttrue\n")
	empty := []frame.Series{{Name: "subset", Values: []string{}}, {Name: "genes", Values: []int{}}, {Name: "score", Values: []float64{}}}
	for _, columns := range [][]frame.Series{results, empty, {{Name: "gain", Values: []float64{math.Inf(-1)}}}} {
		data := tabletest.Written(t, func(w io.Writer) error { return parquet.WriteTable(w, onePart(columns)) })
		tabletest.Same(t, tabletest.ResultTable(t, data), columns)
	}
	for _, bad := range [][]frame.Series{{{Name: "a", Values: []int{1}}, {Name: "b", Values: []int{}}}, {{Name: "a", Values: []int32{1}}}} {
		if delimited.WriteTable(io.Discard, onePart(bad)) == nil || parquet.WriteTable(io.Discard, onePart(bad)) == nil {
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
	m := tabletest.RandomMatrix(2000, 40)
	for _, as := range formats {
		size := len(tabletest.Saved(t, as, m))
		for _, room := range []int{0, size / 2, size - 1} {
			if err := format.WriteMatrix(&fullDisk{room}, as, m); !errors.Is(err, io.ErrShortWrite) {
				t.Errorf("%s with room for %d of %d bytes: got %v", as, room, size, err)
			}
		}
	}
	if parquet.WriteTable(&fullDisk{}, onePart(results)) == nil || delimited.WriteTable(&fullDisk{}, onePart(results)) == nil {
		t.Error("a table was written to a full disk")
	}
}

func TestByExtension(t *testing.T) {
	for uri, want := range map[string]format.Format{"s3://b/a.PARQUET": format.Parquet, "a.feather": format.Arrow, "a.b.csv": format.CSV, "a.tsv": format.TSV, "a.csv.gz": "", "a": ""} {
		if got, err := format.ByExtension(uri); got != want || (want == "") != (fault.KindOf(err) == fault.Usage) {
			t.Errorf("%s: got %q, %v", uri, got, err)
		}
	}
}
