package table

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
)

func realFile(t *testing.T, name string) []byte {
	t.Helper()
	return contentOf(t, testenv.Shared(t, name))
}

func TestRealTextFiles(t *testing.T) {
	for _, c := range []struct {
		file           string
		genes, samples int
		ignored        []string
	}{
		{"GSE19161_series_matrix.txt.gz", 658, 61, nil},
		{"all_aml_train.gct.gz", 7129, 38, nil},
		{"test_l1000.gct.gz", 978, 377, nil},
		{"r_write_table_gse14308.tsv.gz", 10000, 12, nil},
		{"featureCounts.txt", 1378, 6, []string{"Chr", "Start", "End", "Length"}},
		{"salmon.merged.gene_counts.yeast.tsv", 125, 5, []string{"gene_name"}},
		{"cbioportal_data_mrna_expression.txt", 6, 526, []string{"Entrez_Gene_Id"}},
		{"xena_BLCA_RPPA.tsv.gz", 245, 344, nil},
		{"leukemia_256x18_semicolon.csv", 18, 256, nil},
	} {
		t.Run(c.file, func(t *testing.T) {
			m, d := mustRead(t, realFile(t, "formats/text/"+c.file), Options{})
			same(t, []int{len(m.Genes), len(m.Samples)}, []int{c.genes, c.samples})
			mentions(t, namesOf(d.IgnoredColumns), c.ignored...)
			if strings.HasPrefix(c.file, "xena") {
				same(t, d.Missing, 8780)
			}
		})
	}
}

func TestRealFilesThatAreRefused(t *testing.T) {
	for file, parts := range map[string][]string{
		"text/GSE99709_series_matrix.txt.gz":    {"empty"},
		"columnar/iatlas_im_expr_io_v1.feather": {"Feather V1", "version = 2"},
	} {
		_, _, err := readBytes(realFile(t, "formats/"+file), Options{})
		refused(t, err, parts...)
	}
}

// byName returns the values of a matrix, whatever its order.
func byName(m *expression.Matrix) map[[2]string]float64 {
	values := map[[2]string]float64{}
	for g, gene := range m.Genes {
		for s, x := range m.Gene(g) {
			values[[2]string{gene, m.Samples[s]}] = x
		}
	}
	return values
}

func TestRealColumnarFilesEqualTheirText(t *testing.T) {
	want, _ := mustRead(t, realFile(t, "data/aml_rppa.csv"), Options{})
	same(t, []int{len(want.Genes), len(want.Samples)}, []int{51, 256})
	for _, file := range []string{"duckdb_long.parquet", "duckdb_lz4.parquet", "duckdb_v2.parquet", "polars.arrow", "polars_stream.arrows"} {
		got, _ := mustRead(t, realFile(t, "formats/columnar/aml_"+file), Options{})
		same(t, byName(got), byName(want))
	}
}

func TestPandasIndexIsNeverData(t *testing.T) {
	for _, file := range []string{"old", "wide"} {
		for _, side := range []string{frame.InRows, frame.InColumns} {
			m, _, err := readBytes(realFile(t, "formats/columnar/pandas_index_level_0_"+file+".parquet"), Options{GenesIn: side})
			if err != nil {
				t.Fatal(err)
			}
			if slices.Contains(slices.Concat(m.Genes, m.Samples), "__index_level_0__") {
				t.Errorf("%s with genes in %s has the index as data", file, side)
			}
		}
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
				m := soundOrRefused(t, contentOf(t, file), Options{GenesIn: frame.InColumns})
				if m != nil && !slices.ContainsFunc(m.Values, func(x float64) bool { return x != 0 && !math.IsNaN(x) }) {
					t.Error("no value was decoded")
				}
			})
		}
	}
}
