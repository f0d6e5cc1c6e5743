package strata

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

const limit = 1 << 16

var (
	all      = Everything()
	positive = Interval{0, math.Inf(1)}
	belowTwo = Interval{math.Inf(-1), 2}
)

func clique(strata ...[]Box) Clique {
	return Clique{Hub: len(strata), Parents: []int{0, 1, 2, 3}[:len(strata)], Strata: strata}
}

func droppedAt(b *Blocks, x ...float64) Dropped { return b.Labels[b.At(x)] }

// The paper's first worked example: where either stratum holds, both edges vanish.
func TestCrossingStrataMergeIntoOneBlock(t *testing.T) {
	b := NewBlocks(clique([]Box{{all, positive}}, []Box{{positive, all}}), limit)
	got := []Dropped{droppedAt(b, -1, -1), droppedAt(b, 0, 0), droppedAt(b, -1, 1), droppedAt(b, 1, -1), droppedAt(b, 1, 1)}
	if want := []Dropped{0, 0, 3, 3, 3}; !slices.Equal(got, want) {
		t.Errorf("the cells drop %v, want %v", got, want)
	}
}

// The paper's second: the first parent's edge vanishes in both blocks, and without it k is 17.
func TestAnEdgeThatVanishesEverywhereHasNoRegularForm(t *testing.T) {
	c := clique([]Box{{all, positive, positive}}, []Box{{all, all, belowTwo}}, []Box{{all, belowTwo, all}})
	if b := NewBlocks(c, limit); !slices.Equal(b.Labels, []Dropped{0b001, 0b111}) || droppedAt(b, 0, 2, 2) != 0b001 {
		t.Errorf("the blocks drop %v", b.Labels)
	}
	if _, ok := Regular(c, limit); ok {
		t.Error("the graph has a regular form")
	}
	if rest, ok := Regular(c.Within([]int{1, 2, 3}), limit); !ok || 2*4+5+rest.Parameters() != 17 {
		t.Errorf("the rest is %v", rest)
	}
}

func randomClique(rng *rand.Rand) Clique {
	k := 2 + rng.IntN(2)
	c, ends := clique(make([][]Box, k)...), []float64{math.Inf(-1), -1, 0, 1, math.Inf(1)}
	for range 1 + rng.IntN(3) {
		p, box := rng.IntN(k), NewBox(k)
		for axis := range box {
			if pair := rng.Perm(len(ends))[:2]; axis != p {
				box[axis] = Interval{ends[slices.Min(pair)], ends[slices.Max(pair)]}
			}
		}
		c.Strata[p] = append(c.Strata[p], box)
	}
	return c
}

// points has a point on each bound of randomClique, and in each cell between them.
func points(k int) [][]float64 {
	if k == 0 {
		return [][]float64{nil}
	}
	var list [][]float64
	for _, x := range points(k - 1) {
		for value := -1.5; value <= 1.5; value += 0.5 {
			list = append(list, append(slices.Clip(x), value))
		}
	}
	return list
}

// flood is the slow twin of Blocks: it follows every stratum along its parent's axis.
func flood(c Clique, x []float64, seen map[[3]float64]bool) (dropped Dropped) {
	key := [3]float64(append(slices.Clone(x), 0))
	if seen[key] {
		return 0
	}
	seen[key] = true
	for p, stratum := range c.Strata {
		if slices.ContainsFunc(stratum, func(box Box) bool { return box.Holds(x) }) {
			next := slices.Clone(x)
			dropped |= 1 << p
			for _, value := range points(1) {
				next[p] = value[0]
				dropped |= flood(c, next, seen)
			}
		}
	}
	return dropped
}

func TestRegularFormKeepsTheBlocksAndIsCanonical(t *testing.T) {
	rng, changed := rand.New(rand.NewPCG(1, 2)), 0
	for range 200 {
		c := randomClique(rng)
		blocks := NewBlocks(c, limit)
		regular, ok := Regular(c, limit)
		everywhere := ^Dropped(0)
		for _, x := range points(len(c.Parents)) {
			want := flood(c, x, map[[3]float64]bool{})
			if everywhere &= want; droppedAt(blocks, x...) != want || ok && droppedAt(NewBlocks(regular, limit), x...) != want {
				t.Fatalf("%v, or its regular form %v, does not drop %b at %v", c, regular, want, x)
			}
		}
		if !ok {
			if everywhere == 0 {
				t.Fatalf("%v has no regular form, though each edge holds somewhere", c)
			}
			continue
		}
		if again, _ := Regular(regular, limit); !cmp.Equal(again, regular) {
			t.Fatalf("%v became %v", regular, again)
		}
		if !cmp.Equal(c, regular) {
			changed++
		}
	}
	if changed < 20 {
		t.Errorf("only %d cliques were not regular already", changed)
	}
}

func TestMarkAgreesWithAt(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		c := randomClique(rng)
		samples, columns := points(len(c.Parents)), make([][]float64, len(c.Parents))
		for _, x := range samples {
			for v, value := range x {
				columns[v] = append(columns[v], value)
			}
		}
		blocks, got := NewBlocks(c, limit), make([]int32, len(samples))
		marks := lists.Map(blocks.Labels, func(Dropped) Marks { return NewMarks(len(samples)) })
		blocks.Mark(marks, columns, c.Parents, nil)
		marked := 0
		for block, m := range marks {
			for _, s := range m.Samples(nil) {
				got[s] = int32(block)
			}
			marked += m.Count()
		}
		if marked != len(samples) {
			t.Fatalf("%v marks %d of %d samples", c, marked, len(samples))
		}
		for s, x := range samples {
			if int(got[s]) != blocks.At(x) {
				t.Fatalf("%v puts %v in block %d and in block %d", c, x, got[s], blocks.At(x))
			}
		}
	}
}
