package format_test

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestRealFilesThatAreRefused(t *testing.T) {
	for file, parts := range map[string][]string{
		"text/GSE99709_series_matrix.txt.gz":    {"empty"},
		"columnar/iatlas_im_expr_io_v1.feather": {"Feather V1", "version = 2"},
	} {
		_, _, err := tabletest.ReadBytes(tabletest.RealFile(t, "formats/"+file), table.Options{})
		tabletest.Refused(t, err, parts...)
	}
}

func TestRealColumnarFilesEqualTheirText(t *testing.T) {
	want, _ := tabletest.MustRead(t, tabletest.RealFile(t, "data/aml_rppa.csv"), table.Options{})
	tabletest.Same(t, []int{len(want.Genes), len(want.Samples)}, []int{51, 256})
	for _, file := range []string{"duckdb_long.parquet", "duckdb_lz4.parquet", "duckdb_v2.parquet", "polars.arrow", "polars_stream.arrows"} {
		got, _ := tabletest.MustRead(t, tabletest.RealFile(t, "formats/columnar/aml_"+file), table.Options{})
		tabletest.Same(t, tabletest.ByName(got), tabletest.ByName(want))
	}
}

// numbers sums up the numeric columns of a file. Values counts those that are not missing, and Sum adds their sizes.
type numbers struct {
	Rows, Columns, Values int
	Sum                   float64
}

// byPyarrow is what pyarrow 25.0 reads in the real files.
var byPyarrow = map[string]numbers{
	"apache/byte_stream_split.zstd.parquet":                 {300, 2, 600, 481.495191108},
	"apache/datapage_v1-snappy-compressed-checksum.parquet": {5120, 2, 10240, 1.09519981875e+13},
	"apache/datapage_v2_empty_datapage.snappy.parquet":      {1, 1, 0, 0},
	"apache/float16_nonzeros_and_nans.parquet":              {8, 1, 6, 6},
	"apache/hadoop_lz4_compressed.parquet":                  {4, 2, 8, 6374419301.52},
	"apache/int32_decimal.parquet":                          {24, 1, 24, 300},
	"apache/int32_with_null_pages.parquet":                  {1000, 1, 725, 768553475941},
	"apache/lz4_raw_compressed.parquet":                     {4, 2, 8, 6374419301.52},
	"columnar/aml_duckdb_long.parquet":                      {13056, 1, 13056, 68019.7769744},
	"columnar/aml_duckdb_lz4.parquet":                       {256, 51, 13056, 68019.7769744},
	"columnar/aml_duckdb_v2.parquet":                        {256, 51, 13056, 68019.7769744},
	"columnar/aml_polars.arrow":                             {256, 51, 13056, 68019.7769744},
	"columnar/aml_polars_stream.arrows":                     {256, 51, 13056, 68019.7769744},
	"columnar/pandas_brotli.parquet":                        {4, 2, 8, 6374419301.52},
	"columnar/pandas_counts.parquet":                        {1000, 4, 4000, 201015.408607},
	"columnar/pandas_index_level_0_old.parquet":             {10, 8, 80, 4688.26},
	"columnar/pandas_index_level_0_wide.parquet":            {2, 1788, 3576, 89295.242263},
	"columnar/polars_counts_f32.parquet":                    {300, 4, 1200, 60499.7012379},
	"columnar/pyarrow_byte_stream_split_v2.parquet":         {5, 2, 10, 169},
	"columnar/r_arrow_2.0.0_zstd.feather":                   {1, 1, 1, 2},
	"columnar/spark_delta_table_part.snappy.parquet":        {2, 2, 4, 48},
}

func numbersOf(f *frame.Frame) (numbers, error) {
	columns := lists.Marked(lists.Map(f.Columns, func(c frame.Column) bool { return c.Kind == frame.Numeric }))
	n, values := numbers{Rows: f.Rows, Columns: len(columns)}, make([]float64, f.Rows*len(columns))
	err := f.Numbers(columns, frame.ByColumns(values, f.Rows))
	for _, x := range slices.DeleteFunc(values, math.IsNaN) {
		n.Values, n.Sum = n.Values+1, n.Sum+math.Abs(x)
	}
	return n, err
}

func TestEveryRealColumnarFileIsReadWhole(t *testing.T) {
	for file, want := range byPyarrow {
		t.Run(file, func(t *testing.T) {
			var got numbers
			err := format.Read(t.Context(), storage.New(), testenv.Shared(t, "formats/"+file), format.Options{}, func(in *format.Input) error {
				f, err := in.Frame()
				if err == nil {
					got, err = numbersOf(f)
				}
				return err
			})
			if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-10, 0)); diff != "" || err != nil {
				t.Errorf("%v (-pyarrow +ours):\n%s", err, diff)
			}
			// Most are no expression data, so as a matrix they may be refused.
			tabletest.SoundOrRefused(t, tabletest.RealFile(t, "formats/"+file), table.Options{GenesIn: frame.InColumns})
		})
	}
}
