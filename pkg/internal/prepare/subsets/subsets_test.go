package subsets

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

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
