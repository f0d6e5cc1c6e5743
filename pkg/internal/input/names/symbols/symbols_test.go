package symbols

import (
	"slices"
	"testing"
)

func TestALabelMeansOneGene(t *testing.T) {
	analysed := []string{"p1", "p2", "p3", "p4", "MYC", "p5", "p1"}
	names := New(map[string]string{"p1": "TP53", "p2": "CD74", "p3": "CD74", "p4": "MYC", "out": "TP53"}, analysed)
	got := names.Labels(append(analysed[:6], "out"))
	if want := []string{"TP53", "CD74 (p2)", "CD74 (p3)", "MYC (p4)", "MYC", "p5", "TP53 (out)"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSameGene(t *testing.T) {
	names := New(map[string]string{"p1": "HBA1 /// HBA2", "p2": "HBA2", "p3": "HBA1", "p4": "HBA1"}, nil)
	for pair, want := range map[[2]string]bool{{"p1", "p2"}: true, {"p3", "p4"}: true, {"p3", "HBA1"}: true, {"p2", "p3"}: false, {"p3", "p3"}: false, {"x", "y"}: false} {
		if names.SameGene(pair[0], pair[1]) != want {
			t.Errorf("%v: want %t", pair, want)
		}
	}
}

func TestOnlySymbolsPassForAMatrixsSymbols(t *testing.T) {
	ensembl, known, rare := []string{"ENSG00000141510", "ENSG00000136997"}, []string{"TP53", "MYC"}, []string{"Abc1", "Xyz2"}
	for _, c := range []struct {
		ids    []string
		others [][]string
		want   []string
	}{
		{ensembl, [][]string{{"7157", "4609"}, {"P04637", "P01106"}, rare}, rare},
		{ensembl, [][]string{rare, known}, known},
		{ensembl, [][]string{{"tumor protein p53", "MYC proto-oncogene"}, {"na", "---"}}, nil},
		{known, [][]string{ensembl, rare}, nil},
	} {
		if got := Column(c.ids, c.others); !slices.Equal(got, c.want) {
			t.Errorf("%v beside %v: got %v", c.others, c.ids, got)
		}
	}
}
