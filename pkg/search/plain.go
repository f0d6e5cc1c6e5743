package search

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/anneal/patch"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
)

// plainResult is what the search for a graph without strata found.
type plainResult struct {
	graph     *chordal.Graph
	scores    []float64 // of the independent chains, above the empty graph
	collinear [][]int
}

const (
	chains = 4
	// quorum is how many chains must reach the best score for the search to end early.
	quorum = 3
	rounds = 5
	// nodesPerReheat is how many nodes earn a chain one more reheat in each round.
	nodesPerReheat = 4
)

// searchSmall runs independent chains in rounds, and gathers the best parts of
// their graphs in a champion, which they never see.
func (p *problem) searchSmall(ctx context.Context, progress func(done float64)) (plainResult, error) {
	all := make([]*chain, chains+1)
	for i := range all {
		all[i] = newChain(p, p.stream(plainStage, i), patch.Graph{})
	}
	champion, scores := all[chains], slices.Repeat([]float64{math.Inf(-1)}, chains)
	worst := -1
	for round := range rounds {
		err := parallel.For(ctx, chains+min(round, 1), p.Threads, func(_, i int) error {
			if round == 0 || i == worst {
				all[i].fresh()
			}
			for left := p.scaled(2 + len(p.names)/nodesPerReheat); left > 0 && ctx.Err() == nil; left-- {
				all[i].reheat()
			}
			return ctx.Err()
		})
		if err != nil {
			return plainResult{}, err
		}
		worst = 0
		for i, c := range all[:chains] {
			champion.blend(c.annealer)
			scores[i] = max(scores[i], c.score)
			if c.score < all[worst].score-tiny {
				worst = i
			}
		}
		agreed := 0
		for _, score := range scores {
			if score > champion.score-100*tiny {
				agreed++
			}
		}
		if progress(float64(round+1) / float64(rounds)); agreed >= quorum {
			break
		}
	}
	result := plainResult{graph: champion.graph, scores: scores}
	for _, c := range all {
		result.collinear = append(result.collinear, c.refused...)
	}
	return result, nil
}
