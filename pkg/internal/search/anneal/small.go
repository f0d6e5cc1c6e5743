package anneal

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// chains is the number of independent chains. Each costs the same time, and is
	// one more chance to find each part of the best graph.
	chains = 4
	// quorum is how many chains must reach the best score for the search to end
	// early. It lets easy problems stop after one round, even if one chain is stuck.
	quorum = 3
	// sameScore is how near that score they must come. It is above moves.Tiny
	// because each chain sums the gains of its own moves.
	sameScore = 100 * moves.Tiny
	// maxRounds limits the time spent where the chains never agree.
	maxRounds = 5
	// Beyond patientUpTo nodes the chains seldom agree, and rounds are expensive. There the
	// search also ends after maxStale rounds in a row that find nothing better.
	patientUpTo, maxStale = 32, 2
	// In each round a chain makes minReheats, and one more for each nodesPerReheat,
	// so that a node is reheated about equally often in graphs of any size.
	minReheats, nodesPerReheat = 2, 4
)

// searchSmall runs independent chains in rounds. After each round one more chain,
// the champion, gathers the best parts of their graphs, and the worst chain starts
// afresh. The chains never see the champion, so their agreement is evidence.
func searchSmall(ctx context.Context, scorer *moves.Scorer, o Options) (Result, error) {
	all := make([]*Chain, chains+1)
	for i := range all {
		all[i] = NewChain(scorer, random.ForStage(o.Seed, random.PlainStage, i))
	}
	independent, champion := all[:chains], all[chains]
	scores := slices.Repeat([]float64{math.Inf(-1)}, chains)
	reheats := o.Effort.Scale(minReheats + scorer.Len()/nodesPerReheat)
	stale := 0
	for round := range maxRounds {
		before := champion.score
		running, worst := all, worstOf(independent)
		if round == 0 {
			running = independent // the champion has no graph yet
		}
		err := parallel.For(ctx, len(running), o.Threads, func(_, i int) error {
			if round == 0 || i == worst {
				running[i].startFresh(o.Effort)
			}
			for left := reheats; left > 0 && ctx.Err() == nil; left-- {
				running[i].Reheat()
			}
			running[i].coolDense(ctx)
			return ctx.Err()
		})
		if err != nil {
			return Result{}, err
		}
		for i, c := range independent {
			champion.Blend(c)
			scores[i] = max(scores[i], c.score)
		}
		o.Progress(float64(round+1) / maxRounds)
		if stale++; champion.score > before+sameScore {
			stale = 0
		}
		if countReaching(scores, champion.score) >= quorum || scorer.Len() > patientUpTo && stale >= maxStale {
			break
		}
	}
	result := Result{Graph: champion.graph, ChainScores: scores}
	for _, c := range all {
		result.Collinear = append(result.Collinear, c.gains.Collinear()...)
	}
	return result, nil
}

// worstOf returns the index of the first chain with the lowest score.
func worstOf(all []*Chain) (worst int) {
	for i, c := range all {
		if c.score < all[worst].score-moves.Tiny {
			worst = i
		}
	}
	return worst
}

func countReaching(scores []float64, best float64) (count int) {
	for _, score := range scores {
		if score > best-sameScore {
			count++
		}
	}
	return count
}
