package anneal

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// The first cooling builds the graph from no edges, so it is long and starts hot.
	firstStepsPerNode   = 4000
	firstHot, firstCold = 5.0, 0.5
	// A later one only adjusts the graph to its new pieces, so it is short and cool.
	laterStepsPerNode   = 500
	laterHot, laterCold = 1.0, 0.1
	// largeRounds is how often the graph is cut into pieces. Each cut has other
	// boundaries, so more rounds free more of the edges that earlier ones pinned.
	largeRounds = 8
)

// searchLarge alternates flips over the whole graph, which can link distant
// parts, with redraws in pieces of it, which find the best graph in each place.
// Only the pieces are searched in parallel.
func searchLarge(ctx context.Context, scorer *moves.Scorer, o Options) (Result, error) {
	c, nodes := NewChain(scorer, dice.ForStage(o.Seed, dice.PlainStage)), scorer.Nodes()
	c.Cool(ctx, nodes, o.Effort.Scale(firstStepsPerNode*len(nodes)), firstHot, firstCold)
	var collinear [][]int
	rounds := o.Effort.Scale(largeRounds)
	for round := range rounds {
		o.Progress(float64(round+1) / float64(rounds+1))
		pieces := cut(c.graph, c.dice)
		err := parallel.For(ctx, len(pieces), o.Threads, func(_, i int) error {
			pieces[i].improve(scorer, c.graph, dice.ForStage(o.Seed, dice.PieceStage, round, i))
			return nil
		})
		if err != nil {
			return Result{}, err
		}
		for _, piece := range pieces {
			collinear = append(collinear, piece.collinear...)
			piece.apply(c.graph)
		}
		c.Restart(c.graph)
		c.Cool(ctx, nodes, laterStepsPerNode*len(nodes), laterHot, laterCold)
	}
	return Result{Graph: c.graph, ChainScores: []float64{c.score}, Collinear: append(collinear, c.gains.Collinear()...)}, ctx.Err()
}
