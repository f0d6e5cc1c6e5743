package geneid

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestPartsOf(t *testing.T) {
	for id, want := range map[string]string{
		"TP53 (7157)": "TP53 7157", "TP53(7157)": "TP53 7157", "TP53..7157.": "TP53 7157", "TP53|7157": "TP53 7157", "7157 [TP53]": "7157 TP53",
		"ENSG00000115415|STAT1": "ENSG00000115415 STAT1", "ENSG00000115415.4_STAT1": "ENSG00000115415.4 STAT1",
		"STAT1_ENSG00000115415": "STAT1 ENSG00000115415", "ENSG00000115415:STAT1": "ENSG00000115415 STAT1",
		"HLA-A-ENSG00000206503.1": "HLA-A ENSG00000206503.1", "ENSG00000206503 HLA-A": "ENSG00000206503 HLA-A",
		"FBgn0004837 (Su(H))": "FBgn0004837 Su(H)", "Su(H) (34881)": "Su(H) 34881", "FBgn0000490 (dpp)": "FBgn0000490 dpp",
		"sp|P04637|P53_HUMAN": "P04637 P53_HUMAN", "?|100130426": "100130426", "ENSG00000115415|NA": "ENSG00000115415",
		"P04637;Q00987": "P04637 Q00987", "DDR1 /// MIR4640": "DDR1 MIR4640",
		"ENSG00000002586.20_PAR_Y": "ENSG00000002586.20", "CD99_PAR_Y": "CD99", "ENSG00000141510.16_2": "ENSG00000141510.16",
		"ENST00000269305.9|ENSG00000141510.18|-|-|TP53-201|TP53|2512|protein_coding|": "ENST00000269305.9 ENSG00000141510.18 TP53-201 TP53",
	} {
		if got := strings.Join(partsOf(id), " "); got != want {
			t.Errorf("the parts of %q are %q, want %q", id, got, want)
		}
	}
	for _, name := range []string{
		"HLA-A", "NKX2-1", "1007_s_at", "AKT_pS473", "AKT.p308", "Su(H)", "l(2)gl", "His2A:CG31618", "mod(mdg4)", "AKT (pS473)", "AKT (total)",
		"ENSG00000141510.17", "NM_000546.6", "HGNC:11998", "RP11-34P13.7", "hsa-miR-21-5p", "AT1G01010.1", "",
	} {
		if parts := partsOf(name); parts != nil {
			t.Errorf("%q was split into %q", name, parts)
		}
	}
}

func checkFinds(t *testing.T, index *Index, want map[string][]int) {
	t.Helper()
	for name, genes := range want {
		if got := index.Find(name); !slices.Equal(got, genes) {
			t.Errorf("%q found %v, want %v", name, got, genes)
		}
	}
}

func TestPartsMatchLastAndOnlyIfUnambiguous(t *testing.T) {
	genes := []string{"TP53 (7157)", "Myc", "MYC|4609", "P1;P2", "P1;P3", "ENSG00000115415.4|STAT1", "probe", "KRAS|liver", "EGFR", "BAX"}
	checkFinds(t, NewIndex(genes, map[string][]string{"probe": {"DDR1 /// MIR4640"}}), map[string][]int{
		"TP53": {0}, "tp53": {0}, "7157": {0}, "MYC": {1}, "P1": {3, 4}, "P3": {4}, "ENSG00000115415": {5}, "DDR1": {6},
		"TP53|7157": {0}, "P53 (7157)": {0}, "EGFR (1956)": {8}, "P2;P9": {3}, "ISGF3_ENSG00000115415.9": {5}, "EGFR /// BAX": {8, 9},
		"TP53 (999)": nil, "ENSG00000000001|STAT1": nil, "NRAS|liver": nil, "?|NA": nil,
	})
}

func TestUnusableTwinsGiveWay(t *testing.T) {
	genes := []string{
		"ENSG00000002586.3", "ENSG00000002586.3_PAR_Y", "ENSG00000000002", "ENSG00000000002_PAR_Y",
		"Abc", "ABC", "a", "b", "c", "ENSG00000000003|X1", "ENSG00000000004|X1",
	}
	aliases := map[string][]string{genes[0]: {"CD99"}, genes[1]: {"CD99"}, "a": {"TWIN"}, "b": {"TWIN"}, "c": {"TWIN"}}
	index := NewIndex(genes, aliases)
	checkFinds(t, index.Avoiding(func(g int) bool { return slices.Contains([]int{1, 2, 4, 6, 9}, g) }), map[string][]int{
		"CD99": {0}, "cd99": {0}, "ENSG00000002586": {0}, "ENSG00000002586.3_PAR_Y": {0}, "ENSG00000000002": {3}, "ENSG00000000002.7": {3},
		"Abc": {4}, "abc": {5}, "TWIN": {7, 8}, "a": {6}, "X1": {10}, "ENSG00000000003|X1": {9},
	})
	checkFinds(t, index, map[string][]int{"CD99": {0, 1}})
}

func BenchmarkNewIndex(b *testing.B) {
	for _, pattern := range []string{"ENSG%011d.4", "ENSG%011[1]d.4_GENE%[1]d", "GENE%[1]d (%[1]d)"} {
		genes := make([]string, 60_000)
		for g := range genes {
			genes[g] = fmt.Sprintf(pattern, g)
		}
		b.Run(genes[100], func(b *testing.B) {
			for b.Loop() {
				NewIndex(genes, nil)
			}
		})
	}
}
