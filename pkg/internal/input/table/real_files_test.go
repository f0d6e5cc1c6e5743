package table_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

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
			m, d := tabletest.MustRead(t, tabletest.RealFile(t, "formats/text/"+c.file), table.Options{})
			tabletest.Same(t, []int{len(m.Genes), len(m.Samples)}, []int{c.genes, c.samples})
			tabletest.Mentions(t, namesOf(d.IgnoredColumns), c.ignored...)
			if strings.HasPrefix(c.file, "xena") {
				tabletest.Same(t, d.Missing, 8780)
			}
		})
	}
}

func TestPandasIndexIsNeverData(t *testing.T) {
	for _, file := range []string{"old", "wide"} {
		for _, side := range []string{frame.InRows, frame.InColumns} {
			m, _, err := tabletest.ReadBytes(tabletest.RealFile(t, "formats/columnar/pandas_index_level_0_"+file+".parquet"), table.Options{GenesIn: side})
			if err != nil {
				t.Fatal(err)
			}
			if slices.Contains(slices.Concat(m.Genes, m.Samples), "__index_level_0__") {
				t.Errorf("%s with genes in %s has the index as data", file, side)
			}
		}
	}
}

func namesOf(left []remarks.Omission) (names []string) {
	for _, l := range left {
		names = append(names, l.Name)
	}
	return names
}
