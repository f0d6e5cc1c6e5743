package anneal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// A bridge is an edge that lies in no triangle, and so in no cycle. Its gain depends on no other
// edge, so the best bridges between the other parts of a graph are a maximum spanning forest.

// rankedEdge is a pair of nodes with its gain as a bridge.
type rankedEdge struct {
	moves.Edge
	gain float64
}

// rankPairs lists each node with its partners, once, if they may be joined.
func (l *large) rankPairs(ctx context.Context) error {
	for a := range l.scorer.Len() {
		for _, b := range l.scorer.Correlations.Partners(a) {
			if a < b || !l.isPartner(b, a) {
				l.pairs = append(l.pairs, rankedEdge{moves.NewEdge(a, b), l.gains.Edge(a, b, nil)})
			}
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

func (l *large) isPartner(of, v int) bool {
	return slices.Contains(l.scorer.Correlations.Partners(of), v)
}

// redrawBridges replaces the graph's bridges by the best among them and the ranked pairs, by Kruskal's
// algorithm. Each gain is first perturbed by Gumbel noise, which makes each choice a Gibbs step at the temperature.
func (l *large) redrawBridges(temperature float64) {
	root := lists.Sequence(l.graph.Len())
	find := func(v int) int {
		for ; root[v] != v; v = root[v] {
			root[v] = root[root[v]]
		}
		return v
	}
	var bridges []moves.Edge
	for a, b := range l.graph.Edges() {
		if l.graph.CountCommon(a, b) > 0 {
			root[find(a)] = find(b)
		} else {
			bridges = append(bridges, moves.NewEdge(a, b))
		}
	}
	var candidates []rankedEdge
	offer := func(e rankedEdge) {
		if a, b := e.Ends(); find(a) != find(b) {
			if e.gain -= temperature * (1 + math.Log(-l.dice.LogUniform())); e.gain > 0 {
				candidates = append(candidates, e)
			}
		}
	}
	for _, e := range bridges {
		a, b := e.Ends()
		if l.graph.Flip(a, b); !l.isPartner(a, b) && !l.isPartner(b, a) {
			offer(rankedEdge{e, l.gains.Edge(a, b, nil)})
		}
	}
	for _, e := range l.pairs {
		offer(e)
	}
	slices.SortFunc(candidates, func(x, y rankedEdge) int { return cmp.Compare(y.gain, x.gain) })
	for _, e := range candidates {
		if a, b := e.Ends(); find(a) != find(b) {
			root[find(a)] = find(b)
			l.graph.Flip(a, b)
		}
	}
}
