package subsets

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"
)

func checkIDs(t *testing.T, names []string) {
	t.Helper()
	seen := map[string]bool{}
	for i, id := range IDs(names) {
		if !IsID(id) || !filepath.IsLocal(id) || strings.ContainsAny(id, `/\ <>=%`) || seen[strings.ToLower(id)] {
			t.Errorf("%q has the unsafe or repeated id %q", names[i], id)
		}
		seen[strings.ToLower(id)] = true
	}
}

func TestIDs(t *testing.T) {
	plain := []string{"all", "HALLMARK_APOPTOSIS", "module-01", "c2.cp"}
	if ids := IDs(plain); !slices.Equal(ids, plain) {
		t.Errorf("safe names became %q", ids)
	}
	checkIDs(t, []string{
		"../x", "..", ".", "", "/", "a/b", "a b", "a_b", IDs([]string{"a/b"})[0], "=SUM(A1)", "<script>", "-rf", ".hidden",
		"Wnt", "WNT", "NUL", "con.txt", "細胞", "周期", strings.Repeat("x", 300), strings.Repeat("x", 301),
	})
}

func FuzzIDs(f *testing.F) {
	f.Add("../x", "X")
	f.Fuzz(func(t *testing.T, a, b string) { checkIDs(t, slices.Compact([]string{a, b})) })
}

func TestPackIsEven(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		costs := make([]float64, 1+rng.IntN(60))
		for i := range costs {
			costs[i] = rng.ExpFloat64()
		}
		loads := make([]float64, 1+rng.IntN(len(costs)))
		for i, shard := range Pack(costs, len(loads)) {
			loads[shard] += costs[i]
		}
		if slices.Min(loads) == 0 || slices.Max(loads) > floats.Sum(costs)/float64(len(loads))+slices.Max(costs) {
			t.Fatalf("costs %v gave the loads %v", costs, loads)
		}
	}
	if got := Pack([]float64{1, 1, 1, 1, 4}, 2); !slices.Equal(got, []int{1, 1, 1, 1, 0}) {
		t.Errorf("a dear subset did not get a shard of its own: %v", got)
	}
}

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
