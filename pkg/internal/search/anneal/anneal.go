// Package anneal finds the best plain graph, one without strata, by simulated annealing.
//
// A Chain is one run of annealing. It moves by flipping single edges and, in a
// graph of at most patch.Size nodes, by redrawing all edges of a node at once.
// Search runs chains on a whole problem. The package knows nothing of strata, but
// a Bonus lets a caller steer a chain towards graphs that suit them.
//
// Temperatures are in units of the score: at temperature 1, a flip that loses 1 is
// accepted with probability 1/e.
package anneal

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

// MaxSmall is the most nodes in a graph that a chain can redraw as a whole.
const MaxSmall = patch.Size

// Options steer Search. None has a default.
type Options struct {
	Effort  moves.Effort
	Seed    uint64
	Threads int
	// Progress is told the share of the work that is done, in the caller's goroutine.
	Progress func(done float64)
}

// Result is what Search found.
type Result struct {
	Graph *chordal.Graph
	// ChainScores holds the best score of each independent chain.
	ChainScores []float64
	// Collinear lists the sets of nodes that were refused as a clique, perhaps more than once.
	Collinear [][]int
}

// Search returns the best decomposable graph that it finds, which does not depend
// on the threads. Up to MaxSmall nodes it runs several independent chains on the
// whole graph. Beyond that it cools one graph, piece by piece.
func Search(ctx context.Context, scorer *moves.Scorer, o Options) (Result, error) {
	if scorer.Len() > MaxSmall {
		return searchLarge(ctx, scorer, o)
	}
	return searchSmall(ctx, scorer, o)
}
