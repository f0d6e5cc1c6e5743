package parquet

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/thrift/lib/go/thrift"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// The files in testdata come from real writers, by testdata/generate.py.
const fixtureRows = 140

// formula gives the cell in each row of a column, as exact decimal text. A null is empty.
type formula struct {
	name string
	kind frame.Kind
	cell func(i int) string
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func parsed(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

func alternating(i int) int { return 1 - 2*(i%2) }

var commonColumns = []formula{
	{"gene", frame.Text, func(i int) string { return fmt.Sprint("gene", i*i) }},
	{"tissue", frame.Text, func(i int) string {
		if i < 40 {
			return "liver"
		}
		return []string{"liver", "lung", "", "skin"}[i%4]
	}},
	{"double", frame.Numeric, func(i int) string {
		if i%7 == 3 {
			return ""
		}
		return decimal(float64(i*i-900) / 7)
	}},
	{"float", frame.Numeric, func(i int) string { return decimal(float64(float32(float64(i-50) / 3))) }},
	{"int32", frame.Numeric, func(i int) string { return fmt.Sprint(31*i*i*i - 1_000_000) }},
	{"int64", frame.Numeric, func(i int) string {
		fourth := int64(i * i * i * i)
		return fmt.Sprint(int64(alternating(i)) * 3 * fourth * fourth)
	}},
	{"flag", frame.Text, func(i int) string { return fmt.Sprint(i%3 == 0) }},
}

// A decimal must be rounded as the same number would be when read from text.
var rareColumns = []formula{
	{"code", frame.Text, func(i int) string { return fmt.Sprintf("c%03d", i/2) }},
	{"half", frame.Numeric, func(i int) string { return decimal(math.Ldexp(float64(alternating(i)*(1+i%4)), i/4-24)) }},
	{"uint32", frame.Numeric, func(i int) string { return fmt.Sprint(math.MaxUint32 - uint32(i)) }},
	{"uint64", frame.Numeric, func(i int) string { return fmt.Sprint(math.MaxUint64 - uint64(i)) }},
	{"decimal9", frame.Numeric, func(i int) string { return decimal(parsed(fmt.Sprintf("%de-2", i*37-999))) }},
	{"decimal18", frame.Numeric, func(i int) string { return decimal(parsed(fmt.Sprintf("%d%015de-3", i-70, 1))) }},
	{"decimal38", frame.Numeric, func(i int) string { return decimal(parsed(fmt.Sprintf("%d%025de-4", i-70, 1))) }},
}

// fixture is a file in testdata, and what it is there to exercise.
type fixture struct {
	name      string
	columns   []formula
	codec     int32
	pageKind  int
	encodings map[string]int // of every data page of these columns
	hadoop    bool           // the pages have Hadoop's framing
	checksums bool
}

var fixtures = []fixture{
	{name: "duckdb_split_lz4_raw", columns: commonColumns, codec: codecLZ4Raw, encodings: map[string]int{
		"gene": encodingDeltaLength, "double": encodingStreamSplit, "float": encodingStreamSplit, "int32": encodingDelta, "int64": encodingDelta,
	}},
	{name: "polars_lz4_raw", columns: commonColumns, codec: codecLZ4Raw, encodings: map[string]int{"tissue": encodingDictionary, "double": encodingPlain}},
	{name: "datafusion_lz4_hadoop", columns: commonColumns, codec: codecLZ4, hadoop: true, encodings: map[string]int{"double": encodingDictionary}},
	{name: "fastparquet_lz4_unframed", columns: commonColumns, codec: codecLZ4, encodings: map[string]int{"gene": encodingPlain, "flag": encodingPlain}},
	{name: "pyarrow_split", columns: commonColumns, codec: codecSnappy, encodings: map[string]int{
		"double": encodingStreamSplit, "float": encodingStreamSplit, "int32": encodingStreamSplit, "int64": encodingStreamSplit,
	}},
	{name: "pyarrow_delta", columns: commonColumns, codec: codecZstd, pageKind: dataPageV2, encodings: map[string]int{
		"gene": encodingDeltaText, "tissue": encodingDeltaLength, "int32": encodingDelta, "int64": encodingDelta, "flag": encodingRuns,
	}},
	{name: "pyarrow_rare_types", columns: rareColumns, codec: codecBrotli, encodings: map[string]int{
		"code": encodingDeltaText, "half": encodingStreamSplit, "decimal38": encodingStreamSplit,
	}},
	{name: "pyarrow_checksums_v1", columns: commonColumns, codec: codecNone, checksums: true, encodings: map[string]int{"tissue": encodingDictionary}},
	{name: "pyarrow_checksums_v2", columns: commonColumns, codec: codecGzip, pageKind: dataPageV2, checksums: true, encodings: map[string]int{"tissue": encodingDictionary}},
}

// open returns the bytes of a fixture, and a footer and a frame that read from those bytes.
func (x fixture) open(t *testing.T) ([]byte, *parquetFile, *frame.Frame) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", x.name+".parquet"))
	if err != nil {
		t.Fatal(err)
	}
	file, f, err := open(t.Context(), io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), limits.NewBudget(limits.Limits{}))
	if err != nil {
		t.Fatal(err)
	}
	return data, file, f
}

// storedPage is a page whose body is a part of the file's bytes, not a copy.
type storedPage struct {
	page
	column      int
	codec       int32
	hasChecksum bool
}

func pagesOf(t *testing.T, data []byte, file *parquetFile) (pages []storedPage) {
	t.Helper()
	const checksumField = 4
	for _, group := range file.groups {
		for c, chunk := range group.chunks {
			for rest := newWalker(data[chunk.start:][:chunk.size]); rest.data.Len() > 0; {
				p := storedPage{column: c, codec: chunk.codec}
				header := newWalker(rest.data.Bytes())
				header.fields(func(id int, _ thrift.TType) bool {
					p.hasChecksum = p.hasChecksum || id == checksumField
					return false
				})
				if p.page = parsePage(rest); rest.err != nil {
					t.Fatal(rest.err)
				}
				pages = append(pages, p)
			}
		}
	}
	return pages
}

func TestFixturesDecodeToTheirValues(t *testing.T) {
	for _, x := range fixtures {
		t.Run(x.name, x.checkCells)
	}
}

// checkCells compares every cell as text, and those of numeric columns as numbers too.
func (x fixture) checkCells(t *testing.T) {
	_, _, f := x.open(t)
	if f.Rows != fixtureRows || len(f.Columns) != len(x.columns) {
		t.Fatalf("%d rows by %d columns", f.Rows, len(f.Columns))
	}
	var numeric []int
	var wantNumbers []float64
	for c, want := range x.columns {
		if got := f.Columns[c]; got.Name != want.name || got.Kind != want.kind {
			t.Fatalf("column %d is %+v, want %s of kind %d", c, got, want.name, want.kind)
		}
		cells := make([]string, fixtureRows)
		for i := range cells {
			if cells[i] = want.cell(i); want.kind == frame.Numeric {
				wantNumbers = append(wantNumbers, parsed(cells[i]))
			}
		}
		if want.kind == frame.Numeric {
			numeric = append(numeric, c)
		}
		labels, err := f.Cells.Labels(c)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(cells, labels.All()); diff != "" {
			t.Errorf("%s as text (-want +got):\n%s", want.name, diff)
		}
	}
	got := make([]float64, len(wantNumbers))
	if err := f.Cells.Numbers(numeric, frame.ByColumns(got, fixtureRows)); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(wantNumbers, got, cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("numbers (-want +got):\n%s", diff)
	}
}

// A writer may ignore an option, and a new version may change its defaults.
func TestFixturesUseWhatTheyAreNamedFor(t *testing.T) {
	for _, x := range fixtures {
		t.Run(x.name, func(t *testing.T) {
			data, file, f := x.open(t)
			seen := map[string]bool{}
			for _, p := range pagesOf(t, data, file) {
				name := f.Columns[p.column].Name
				// Hadoop's framing begins with the size of a block before and after compression.
				framed := len(p.body) > 8 && int(binary.BigEndian.Uint32(p.body)) == p.size && int(binary.BigEndian.Uint32(p.body[4:])) == len(p.body)-8
				if p.codec != x.codec || framed != x.hadoop || p.hasChecksum != x.checksums {
					t.Errorf("a page of %s has codec %d, Hadoop's framing %t and a checksum %t", name, p.codec, framed, p.hasChecksum)
				}
				if p.kind == dictionaryPage {
					continue
				}
				if p.kind != x.pageKind {
					t.Errorf("a page of %s has type %d, want %d", name, p.kind, x.pageKind)
				}
				if want, ok := x.encodings[name]; ok {
					if seen[name] = true; p.encoding != want {
						t.Errorf("a page of %s has encoding %d, want %d", name, p.encoding, want)
					}
				}
			}
			if len(seen) != len(x.encodings) {
				t.Errorf("found pages of %v, want %v", seen, x.encodings)
			}
		})
	}
}

func TestAnyChangedByteUnderAChecksumIsRefused(t *testing.T) {
	for _, x := range slices.DeleteFunc(slices.Clone(fixtures), func(x fixture) bool { return !x.checksums }) {
		t.Run(x.name, func(t *testing.T) {
			data, file, f := x.open(t)
			for _, p := range pagesOf(t, data, file) {
				for at := range p.body {
					p.body[at] ^= 1 << (at % 8)
					var err error
					if f.Columns[p.column].Kind == frame.Numeric {
						err = f.Cells.Numbers([]int{p.column}, frame.Vector(make([]float64, f.Rows)))
					} else {
						_, err = f.Cells.Labels(p.column)
					}
					if fault.KindOf(err) != fault.Input || !strings.Contains(err.Error(), "checksum") {
						t.Fatalf("byte %d of a page of %s: got %v", at, f.Columns[p.column].Name, err)
					}
					p.body[at] ^= 1 << (at % 8)
				}
			}
		})
	}
}

func TestEveryFixtureIsListed(t *testing.T) {
	files, err := filepath.Glob(filepath.Join("testdata", "*.parquet"))
	if err != nil || len(files) != len(fixtures) {
		t.Errorf("testdata has %q, and %d fixtures are listed (%v)", files, len(fixtures), err)
	}
}
