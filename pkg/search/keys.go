package search

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// eligibleIn tells which edges of a maximal clique lie in no other, and so may carry a stratum.
func (p *problem) eligibleIn(g *chordal.Graph, nodes []int) boxes.Eligible {
	return func(a, b int) bool { return g.CountCommon(a, b) == len(nodes)-2 && !p.isPinned(a, b) }
}

// cliqueKey identifies a maximal clique with its eligible edges, which is all that
// its best strata depend on.
func (p *problem) cliqueKey(g *chordal.Graph, nodes []int) uint64 {
	keys := p.scorer.Keys
	key, eligible := keys.Set(nodes), p.eligibleIn(g, nodes)
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			if eligible(a, b) {
				key += keys.Edge(a, b)
			}
		}
	}
	return key
}

// strataKey is the same for equal strata, whichever end of a single edge is the hub.
func strataKey(keys moves.Keys, c strata.Clique) (key uint64) {
	for i, stratum := range c.Strata {
		for _, box := range stratum {
			sides := keys.Edge(c.Parents[i], c.Hub)
			for axis, side := range box {
				if side != strata.Everything() {
					sides += random.Mix(random.Mix(keys[c.Parents[axis]]+math.Float64bits(side.Low)) + math.Float64bits(side.High))
				}
			}
			key += random.Mix(sides)
		}
	}
	return key
}
