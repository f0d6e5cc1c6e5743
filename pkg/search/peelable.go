package search

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/moves"
)

// surplus is what a clique gains by having several stratified edges, and not one or none.
func surplus(b boxes.Best) float64 {
	if more := b.Any.Gain - max(0, b.Single.Gain); more > moves.Tiny {
		return more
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
	// lost is what clique i gives up if it hangs on the separator of clique j.
	lost := func(i, j int) float64 {
		if !slices.Contains(tree[j].Nodes[:tree[j].Separator], bests[i].Any.Hub) {
			return 0
		}
		return surplus(bests[i])
	}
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
		switch {
		case surplus(b) == 0:
			chosen = append(chosen, b.Single)
		case hangsOn[i] >= 0 && lost(i, hangsOn[i]) > 0:
			chosen, conflicting = append(chosen, b.Single), append(conflicting, i)
		default:
			chosen = append(chosen, b.Any)
		}
	}
	return chosen, conflicting
}
