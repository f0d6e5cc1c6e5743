package search

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
)

const (
	// roughBudget is the most quadrature points in one estimate of Z.
	roughBudget = 3e4
	// integrals is how many estimates of Z one stage of the search may make.
	integrals = 12
	// zMargin is what strata must gain to be worth an integral in every later fit.
	zMargin = 0.5
)

// normalizer estimates what Z does to the scores of states, within a budget.
type normalizer struct {
	*problem
	left  int
	known map[uint64]float64 // by the part of the state that does not peel
}

func (p *problem) newNormalizer() *normalizer {
	return &normalizer{problem: p, left: p.scaled(integrals), known: map[uint64]float64{}}
}

// correction returns 0 where Z is 1, and else -n log Z less a margin. It is -Inf
// if the integral is beyond the budget, which rules the state out.
func (z *normalizer) correction(ctx context.Context, s state) float64 {
	core := s.structure().Core()
	if core == nil {
		return 0
	}
	outside := func(v int) bool { _, in := slices.BinarySearch(core, v); return !in }
	part, key := state{graph: chordal.New(s.graph.Len())}, uint64(0)
	for _, a := range core {
		for _, b := range s.graph.Neighbours(a) {
			if a < b && !outside(b) {
				part.graph.Flip(a, b)
				key += z.edgeKey(a, b)
			}
		}
	}
	for _, c := range s.cliques {
		if !slices.ContainsFunc(c.Nodes(), outside) {
			part.cliques = append(part.cliques, c)
			key += z.strataKey(c.Clique)
		}
	}
	correction, known := z.known[key]
	if known {
		return correction
	}
	correction = math.Inf(-1)
	if z.left > 0 {
		z.left--
		if logZ, err := likelihood.RoughLogZ(ctx, z.data, part.structure(), roughBudget); err == nil && !math.IsNaN(logZ) {
			correction = -float64(z.data.Samples)*logZ - zMargin
		}
	}
	z.known[key] = correction
	return correction
}
