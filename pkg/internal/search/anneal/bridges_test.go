package anneal

import (
	"cmp"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Gains are whole numbers, so that many are tied.
func TestTheSpanningForestGainsAsMuchAsKruskals(t *testing.T) {
	for seed := range uint64(200) {
		d, gains := random.New(seed), map[moves.Edge]float64{}
		n := d.Between(2, 40)
		var edges []rankedEdge
		for range d.Below(3 * n) {
			a, b := d.Below(n), d.Below(n)
			if e := moves.NewEdge(a, b); a != b && gains[e] == 0 {
				gains[e] = float64(d.Between(1, 20))
				edges = append(edges, rankedEdge{e, gains[e]})
			}
		}
		got, want := 0.0, 0.0
		for _, e := range components(lists.Sequence(n)).span(slices.Clone(edges)) {
			got += gains[e]
		}
		slices.SortFunc(edges, func(x, y rankedEdge) int { return cmp.Compare(y.gain, x.gain) })
		label := lists.Sequence(n)
		for _, e := range edges {
			a, b := e.Ends()
			if from, to := label[a], label[b]; from != to {
				want += e.gain
				for v := range label {
					if label[v] == from {
						label[v] = to
					}
				}
			}
		}
		if got != want {
			t.Fatalf("seed %d: the forest gains %g, want %g", seed, got, want)
		}
	}
}
