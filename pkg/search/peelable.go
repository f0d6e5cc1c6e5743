package search

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

// hangingOn returns a clique's best strata that let it be peeled off a separator.
func hangingOn(separator []int, b boxes.Best) boxes.Found {
	best := b.Single
	for _, c := range []boxes.Found{b.OtherHub, b.Any} {
		if c.Gain > max(0, best.Gain)+moves.Tiny && !slices.Contains(separator, c.Hub) {
			best = c
		}
	}
	return best
}

// shortfall is what a clique gives up with some strata in place of its best.
func shortfall(chosen boxes.Found, b boxes.Best) float64 {
	if less := b.Any.Gain - max(0, chosen.Gain); less > moves.Tiny {
		return less
	}
	return 0
}

// peelable chooses strata for each clique of a junction tree so that Z is 1, and they gain most. It
// also returns the cliques that have better strata, which conflict with those.
//
// Z is 1 if the cliques can be peeled off toward some root, each with its hub outside the separator
// that it hangs on. One stratified edge never stands in the way. Moving the root to the next
// clique turns only the separator between the two, so one pass gives what each root would cost.
func peelable(tree []chordal.Clique, bests []boxes.Best) (chosen []boxes.Found, conflicting []int) {
	separator := func(j int) []int { return tree[j].Nodes[:tree[j].Separator] }
	// lost is what clique i gives up if it hangs on the separator of clique j.
	lost := func(i, j int) float64 { return shortfall(hangingOn(separator(j), bests[i]), bests[i]) }
	var roots []int // the best of each component, whose cliques are consecutive
	cost, hangsOn := make([]float64, len(tree)), make([]int, len(tree))
	for i, c := range tree {
		if hangsOn[i] = i; c.Parent < 0 {
			roots = append(roots, i)
		} else if cost[i] = cost[c.Parent] + lost(c.Parent, i) - lost(i, i); cost[i] < cost[roots[len(roots)-1]]-moves.Tiny {
			roots[len(roots)-1] = i
		}
	}
	for _, root := range roots {
		hangsOn[root] = -1
		for i := root; tree[i].Parent >= 0; i = tree[i].Parent {
			hangsOn[tree[i].Parent] = i
		}
	}
	for i, b := range bests {
		var on []int
		if hangsOn[i] >= 0 {
			on = separator(hangsOn[i])
		}
		if chosen = append(chosen, hangingOn(on, b)); shortfall(chosen[i], b) > 0 {
			conflicting = append(conflicting, i)
		}
	}
	return chosen, conflicting
}
