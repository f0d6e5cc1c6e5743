package genenames

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

var genes = []string{"ENSG00000141510.16", "ENSG00000136997.3", "ENSG00000000001.1"}

func namesIn(t *testing.T, text string, genes []string) (Names, error) {
	t.Helper()
	table, err := Read(t.Context(), tabletest.OneFile{Data: []byte(text)}, "names.csv", format.Options{})
	if err != nil {
		return Names{}, err
	}
	return table.Of(genes)
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	tables := tabletest.Resavings(t, "gene_id,symbol\nENSG00000141510,TP53\nENSG00000136997,Abc1\nENSG00000000001,\n")
	maps.Copy(tables, map[string]string{
		"symbols first":  "gene_name,gene_id\nTP53,ENSG00000141510\nAbc1,ENSG00000136997\nNA,ENSG00000000001\n",
		"no header":      "ENSG00000141510.9\tTP53\nENSG00000136997.9\tAbc1\nENSG00000000001\t---\n",
		"10x features":   "ENSG00000141510\tTP53\tGene Expression\nENSG00000136997\tAbc1\tGene Expression\nENSG00000000001\tENSG00000000001.1\tGene Expression\n",
		"R's write.csv":  "\"\",\"ENSEMBL\",\"ALIAS\",\"SYMBOL\"\n\"1\",\"ENSG00000141510\",\"MYC\",\"TP53\"\n\"2\",\"ENSG00000136997\",\"EGFR\",\"Abc1\"\n\"3\",\"ENSG00000000001\",NA,NA\n",
		"R's row names":  "symbol\nENSG00000141510 TP53\nENSG00000136997 Abc1\nENSG00000000001 NA\n",
		"BioMart":        "Gene stable ID\tGene type\tGene name\tGene description\nENSG00000141510\tprotein_coding\tTP53\ttumor protein p53\nENSG00000136997\tlncRNA\tAbc1\ta b c\nENSG00000000001\tlncRNA\t\t\n",
		"a GEO platform": "#ID = probe\n#Gene Symbol = symbol\nID\tENTREZ_GENE_ID\tGene Symbol\nENSG00000141510\t7157\tTP53\nENSG00000136997\t1\tAbc1\nENSG00000000001\t\t---\n",
		"repeated rows":  "id,symbol\nENSG00000141510,TP53\nENSG00000141510,TP53\nENSG00000136997,Abc1\nENSG00000000001,\n",
	})
	for name, text := range tables {
		t.Run(name, func(t *testing.T) {
			names, err := namesIn(t, text, genes)
			if err != nil {
				t.Fatal(err)
			}
			tabletest.Same(t, []any{names.Symbols, names.Listed, len(names.Disputed)}, []any{map[string]string{genes[0]: "TP53", genes[1]: "Abc1"}, 3, 0})
		})
	}
}

func TestAMatrixOfSymbolsGainsTheIDs(t *testing.T) {
	names, err := namesIn(t, "gene_id,symbol\nENSG00000141510,TP53\n", []string{"TP53"})
	tabletest.Same(t, []any{err, len(names.Symbols), names.Aliases}, []any{nil, 0, map[string][]string{"TP53": {"ENSG00000141510"}}})
}

func TestTheFirstOfSeveralSymbolsIsShown(t *testing.T) {
	names, err := namesIn(t, "probe,symbol\np1,HBA1\np1,HBA2\n", []string{"p1"})
	tabletest.Same(t, []any{err, names.Symbols["p1"], names.Aliases["p1"], names.Disputed}, []any{nil, "HBA1", []string{"HBA1", "HBA2"}, []string{"p1"}})
}

func TestTablesThatLeaveTheSymbolsOpen(t *testing.T) {
	for text, want := range map[string]string{
		"gene_id\nENSG00000141510\n":                   "needs a column of ids and one of symbols",
		"gene_id,entrez\nENSG00000141510,7157\n":       "none of the columns",
		"gene_id,old,new\nENSG00000141510,Abc1,Xyz2\n": `any of the columns "old", "new"`,
	} {
		_, err := namesIn(t, text, genes)
		tabletest.Refused(t, err, "names.csv", want)
	}
}

func FuzzTable(f *testing.F) {
	f.Add("gene_id,symbol\nENSG00000141510,TP53\n")
	f.Add("ENSG00000141510\t;\t///\n1\t\t\n")
	f.Fuzz(func(t *testing.T, text string) {
		names, err := namesIn(t, text, genes)
		if err != nil && (!errors.Is(err, fault.ErrInput) || strings.Contains(err.Error(), "runtime error")) {
			t.Fatal(err)
		}
		for gene, symbol := range names.Symbols {
			if !slices.Contains(genes, gene) || symbol == "" {
				t.Errorf("%q has the symbol %q", gene, symbol)
			}
		}
	})
}
