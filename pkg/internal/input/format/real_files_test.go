package format_test

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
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

func TestEveryRealColumnarFileIsReadWholeOrRefused(t *testing.T) {
	for _, folder := range []string{"apache", "columnar"} {
		files, err := filepath.Glob(filepath.Join(testenv.Shared(t, "formats"), folder, "*"))
		if err != nil || len(files) == 0 {
			t.Fatal("no files", err)
		}
		for _, file := range files {
			t.Run(filepath.Base(file), func(t *testing.T) {
				m := tabletest.SoundOrRefused(t, tabletest.ContentOf(t, file), table.Options{GenesIn: frame.InColumns})
				if m != nil && !slices.ContainsFunc(m.Values, func(x float64) bool { return x != 0 && !math.IsNaN(x) }) {
					t.Error("no value was decoded")
				}
			})
		}
	}
}
