package geneid

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestMatch(t *testing.T) {
	genes := []string{"Trp53", "ENSG00000141510.17", "AKT.1", "Abc", "ABC", "YAL001C", "ENSG00000000005.1", "ENSG00000000005.2", "TFC3X"}
	index := NewIndex(genes, map[string][]string{"YAL001C": {"TFC3", "yal001c"}, "TFC3X": {"Trp53"}})
	for name, want := range map[string][]int{
		"Trp53": {0}, "TRP53": {0, 8}, "ENSG00000141510": {1}, "ensg00000141510.3": {1}, "AKT": nil, "akt.1": {2},
		"ABC": {4}, "abc": {3, 4}, "TFC3": {5}, "tfc3": {5}, "Yal001c": {5}, "ENSG00000000005": {6, 7}, "ENSG00000000005.2": {7},
	} {
		if got := index.Find(name); !slices.Equal(got, want) {
			t.Errorf("%q found %v, want %v", name, got, want)
		}
	}
	want := Match{Genes: []int{2, 5}, Absent: []string{"none"}, Ambiguous: []string{"abc"}}
	if diff := cmp.Diff(want, index.Match([]string{"TFC3", "abc", "AKT.1", "none", "YAL001C"})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
