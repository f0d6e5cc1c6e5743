package moves

import (
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// The percentage of proposals of each kind. The remaining 3 join any two nodes, so
// that no edge is ruled out.
const (
	// removePercent is well below half, at which annealing is trapped in sparse graphs.
	removePercent = 20
	// trianglePercent join a neighbour's neighbour. Within a connected component,
	// only nodes with a common neighbour can be joined without a chordless cycle.
	trianglePercent = 50
	// partnerPercent join a strongly correlated node, which can link two components.
	partnerPercent = 27
)

// Propose draws the other end of an edge to flip at node a. If remove is set, b is
// a neighbour. Otherwise b is any node, perhaps a itself or a neighbour.
func (s *Scorer) Propose(g *chordal.Graph, a int, d *random.Dice) (b int, remove bool) {
	around, partners := g.Neighbours(a), s.Correlations.Partners(a)
	switch kind := d.Below(100); {
	case kind < removePercent && len(around) > 0:
		return around[d.Below(len(around))], true
	case kind < removePercent+trianglePercent && len(around) > 0:
		beyond := g.Neighbours(around[d.Below(len(around))])
		return beyond[d.Below(len(beyond))], false
	case kind < removePercent+trianglePercent+partnerPercent && len(partners) > 0:
		return partners[d.Early(len(partners))], false
	}
	return d.Below(g.Len()), false
}
