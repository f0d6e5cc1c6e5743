package anneal

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// coolingRounds is how often the graph is cut into pieces while it cools. Each cut has other
	// boundaries, so more rounds free more of the edges that earlier ones pinned.
	coolingRounds = 28
	// The first round is hot enough for hubs to give way to others. The last leaves little but the best choices.
	largeHot, largeCold = 4.5, 1.0
	// sweepsPerRound is how often a round redraws each node. Fewer would spend the time on setting up pieces.
	sweepsPerRound = 5
	// finalRounds follow the cooling, and keep only what is better.
	finalRounds = 2
)

// large is the search of a graph that is too large to redraw as a whole.
type large struct {
	Options
	scorer     *moves.Scorer
	gains      *moves.Gains
	dice       *random.Dice
	graph      *chordal.Graph
	pairs      []rankedEdge // see rankPairs
	candidates []rankedEdge // scratch space
	grafters   []*grafter   // one for each worker
	collinear  [][]int
}

// searchLarge cools one graph in rounds. Each draws the bridges anew, grafts nodes onto distant
// parts of the graph, and redraws the nodes within pieces of it. All but the bridges and the
// cutting is done in parallel, and a round takes time in proportion to the nodes.
func searchLarge(ctx context.Context, scorer *moves.Scorer, o Options) (Result, error) {
	l := &large{Options: o, scorer: scorer, gains: moves.NewGains(scorer), dice: random.ForStage(o.Seed, random.PlainStage), graph: chordal.New(scorer.Len())}
	if err := l.rankPairs(ctx); err != nil {
		return Result{}, err
	}
	cooling := o.Effort.Scale(coolingRounds)
	rounds := cooling + o.Effort.Scale(finalRounds)
	for round := range rounds {
		temperature, search := 0.0, reheated(ctx)
		if round < cooling {
			temperature = largeHot * math.Pow(largeCold/largeHot, float64(round+1)/float64(cooling))
			search = stirred(sweepsPerRound, temperature)
		}
		l.redrawBridges(temperature)
		if err := l.graft(ctx, round, temperature); err != nil {
			return Result{}, err
		}
		if err := l.redrawPieces(ctx, round, search); err != nil {
			return Result{}, err
		}
		o.Progress(float64(round+1) / float64(rounds))
	}
	l.redrawBridges(0)
	score, _ := l.gains.Total(l.graph)
	return Result{Graph: l.graph, ChainScores: []float64{score}, Collinear: append(l.collinear, l.gains.Collinear()...)}, nil
}

func (l *large) redrawPieces(ctx context.Context, round int, search func(*Chain) []moves.Edge) error {
	pieces := cut(l.graph, l.dice)
	err := parallel.For(ctx, len(pieces), l.Threads, func(_, i int) error {
		pieces[i].improve(l.scorer, l.graph, random.ForStage(l.Seed, random.PieceStage, round, i), search)
		return nil
	})
	for _, piece := range pieces {
		l.collinear = append(l.collinear, piece.collinear...)
		piece.apply(l.graph)
	}
	return err
}
