package search

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

// Z is the constant that makes a model's density integrate to 1. It is 1 for most
// models. For the others, an estimate costs as much as thousands of moves.
const (
	// roughPoints is the most quadrature points in one estimate of Z. Strata that
	// need more are passed over, as their joint fit would be slower still.
	roughPoints = 3e4
	// maxIntegrals is how many estimates the walk may make, and as many for each
	// graph that is stratified. It limits their time, at the price of some strata.
	maxIntegrals = 12
	// zMargin is what strata must gain to be worth an integral in every later fit.
	zMargin = 0.5
)

// normalizer estimates what Z does to the scores of states, within a budget.
type normalizer struct {
	data  *gauss.Table
	keys  moves.Keys
	left  int                // the integrals that it may still make
	known map[uint64]float64 // by the part of the state that Z depends on
}

func newNormalizer(p *problem) *normalizer {
	return &normalizer{data: p.data, keys: p.scorer.Keys, left: p.effort.Scale(maxIntegrals), known: map[uint64]float64{}}
}

// correction returns 0 where Z is 1, and else -n log Z less a margin. It is -Inf
// if the integral is beyond the budget, which rules the state out.
func (z *normalizer) correction(ctx context.Context, s state) float64 {
	core := s.structure().Core()
	if core == nil {
		return 0
	}
	outside := func(v int) bool { _, in := slices.BinarySearch(core, v); return !in }
	part, key := likelihood.Structure{Graph: s.graph.Among(core)}, uint64(0)
	for a, b := range part.Graph.Edges() {
		key += z.keys.Edge(core[a], core[b])
	}
	for _, c := range s.cliques {
		if !slices.ContainsFunc(c.Nodes(), outside) {
			part.Cliques = append(part.Cliques, c.Renumbered(positionIn(core)))
			key += strataKey(z.keys, c.Clique)
		}
	}
	correction, known := z.known[key]
	if known {
		return correction
	}
	correction = math.Inf(-1)
	if z.left > 0 {
		z.left--
		if logZ, err := likelihood.RoughLogZ(ctx, z.data.Among(core), part, roughPoints); err == nil && !math.IsNaN(logZ) {
			correction = -float64(z.data.Samples)*logZ - zMargin
		}
	}
	z.known[key] = correction
	return correction
}
