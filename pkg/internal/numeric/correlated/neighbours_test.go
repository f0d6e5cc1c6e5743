package correlated

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestLeadersAreTheFirstOfAStableSort(t *testing.T) {
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 1))
		strengths := lists.Map(lists.Sequence(rng.IntN(40)), func(int) float64 { return float64(rng.IntN(9)) })
		leaders := Leaders[int]{Most: 1 + rng.IntN(8)}
		for i, strength := range strengths {
			if leaders.Admits(strength) {
				leaders.Add(i, strength)
			}
		}
		want := lists.Descending(strengths)[:min(leaders.Most, len(strengths))]
		if got := lists.Map(leaders.List, func(l Leader[int]) int { return l.Item }); !slices.Equal(got, want) {
			t.Fatalf("of %v: got %v, want %v", strengths, got, want)
		}
	}
}

func TestNeighboursAreTheMostCorrelatedGenes(t *testing.T) {
	for _, genes := range []int{2, 30, queriesAtOnce + 50} {
		values := draw(rand.New(rand.NewPCG(1, 1)), genes, 25)
		values[1] = make([]float64, 25) // a constant gene
		m := &expression.Matrix{Genes: lists.Numbered("g", genes), Samples: lists.Numbered("s", 25), Values: slices.Concat(values...)}
		profiles, err := NewProfiles(t.Context(), m, 2)
		if err != nil {
			t.Fatal(err)
		}
		all, err := profiles.Neighbours(t.Context(), lists.Sequence(genes), 2)
		if err != nil {
			t.Fatal(err)
		}
		for _, g := range lists.Spaced(lists.Sequence(genes), 150) {
			exact := lists.Map(values, func(other []float64) float64 {
				if r := stat.Correlation(values[g], other, nil); !math.IsNaN(r) {
					return math.Abs(r)
				}
				return 0
			})
			exact[g] = -1
			for rank, want := range lists.Descending(exact)[:min(genes-1, neighbourCount)] {
				got := all[g][rank]
				if math.Abs(exact[got.To]-exact[want]) > 1e-5 || math.Abs(float64(got.Weight)/FullWeight-exact[want]) > 1e-5 {
					t.Fatalf("of %d genes, neighbour %d of gene %d is %+v, want %d with r = %g", genes, rank, g, got, want, exact[want])
				}
				if !slices.Contains(all[got.To], Neighbour{int32(g), got.Weight}) {
					t.Fatalf("of %d genes, gene %d has no link back to %d", genes, got.To, g)
				}
			}
		}
	}
}
