package anneal

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// graftsPerNode is how many grafts of each node a round considers.
	graftsPerNode = 8
	// maxGraftSearch is the most nodes that are visited to show that a graft closes no cycle.
	// So the largest branch that a graft can move has about half as many.
	maxGraftSearch = 400
)

// graftRun is the number of nodes whose grafts are worked out together.
const graftRun = 32

// A graft cuts a node off one clique that it hangs on, and hangs it on another anywhere in the graph,
// with all else that hangs on the node. Flips would have to pass through the loss of its strongest edges.
type graft struct {
	// old is a neighbour of the node in the first clique, and first is a node of the second.
	node, old, first int
	// threshold is the change in score that the graft must pass.
	threshold float64
}

// graft looks for grafts in parallel, and then makes those that still hold, one by one.
func (l *large) graft(ctx context.Context, round int, temperature float64) error {
	n := l.graph.Len()
	found := make([][]graft, (n+graftRun-1)/graftRun)
	if l.grafters == nil {
		l.grafters = make([]*grafter, parallel.Workers(len(found), min(l.Threads, maxGrafters)))
	}
	err := parallel.For(ctx, len(found), len(l.grafters), func(worker, run int) error {
		if l.grafters[worker] == nil {
			l.grafters[worker] = &grafter{scorer: l.scorer, gains: moves.NewGains(l.scorer), graph: l.graph}
		}
		d := random.ForStage(l.Seed, random.GraftStage, round, run)
		for v := run * graftRun; v < min(n, (run+1)*graftRun); v++ {
			found[run] = l.grafters[worker].propose(found[run], v, temperature, d)
		}
		return nil
	})
	g := grafter{scorer: l.scorer, gains: l.gains, graph: l.graph}
	for _, next := range slices.Concat(found...) {
		if g.passes(next) {
			g.move(next.node)
		}
	}
	return err
}

// maxGrafters limits the memory of their caches.
const maxGrafters = 16

// grafter works out grafts. Only move changes the graph.
type grafter struct {
	scorer *moves.Scorer
	gains  *moves.Gains
	graph  *chordal.Graph
	// from and to are the node's neighbours in the two cliques.
	from, to, candidates, path []int
}

// propose appends random grafts of v that pass their thresholds.
func (g *grafter) propose(dst []graft, v int, temperature float64, d *random.Dice) []graft {
	around, partners := g.graph.Neighbours(v), g.scorer.Correlations.Partners(v)
	for i := 0; i < graftsPerNode && len(around) > 0 && len(partners) > 0; i++ {
		if next := (graft{v, around[d.Below(len(around))], partners[d.Early(len(partners))], temperature * d.LogUniform()}); g.passes(next) {
			dst = append(dst, next)
		}
	}
	return dst
}

// passes works out a graft, and reports whether it changes the graph and passes its threshold.
func (g *grafter) passes(next graft) bool {
	if !g.graph.Has(next.node, next.old) {
		return false
	}
	loss, ok := g.cutOff(next.node, next.old)
	if !ok || g.graph.Has(next.node, next.first) && !slices.Contains(g.from, next.first) {
		return false
	}
	change := g.hangOn(next.node, next.first) - loss
	return change > next.threshold && math.Abs(change) > moves.Tiny
}

// cutOff sets from to the clique that v hangs on through its neighbour u, and returns what those edges gain.
// It reports false if other edges of v lead into the same part of the graph.
func (g *grafter) cutOff(v, u int) (gain float64, ok bool) {
	g.from = append(g.graph.Common(g.from[:0], v, u), u)
	if !g.graph.Complete(g.from) {
		return 0, false
	}
	for i, w := range g.from {
		if g.graph.CountCommon(v, w) != len(g.from)-1 {
			return 0, false
		}
		gain += g.gains.Edge(v, w, g.from[:i])
	}
	return gain, true
}

// hangOn sets to to a complete set that holds the node first, and returns what edges from v to it gain. The others
// are chosen greedily, among the partners of v and the nodes in from.
func (g *grafter) hangOn(v, first int) float64 {
	g.to, g.candidates = append(g.to[:0], first), g.candidates[:0]
	for _, u := range g.scorer.Correlations.Partners(v) {
		if g.graph.Has(first, u) && !slices.Contains(g.from, u) {
			g.candidates = append(g.candidates, u)
		}
	}
	for _, u := range g.from {
		if g.graph.Has(first, u) {
			g.candidates = append(g.candidates, u)
		}
	}
	for total := g.gains.Edge(v, first, nil); ; {
		next, most := -1, 0.0
		for _, u := range g.candidates {
			if gain := g.gains.Edge(v, u, g.to); gain > most {
				next, most = u, gain
			}
		}
		if next < 0 {
			return total
		}
		g.to, total = append(g.to, next), total+most
		g.candidates = slices.DeleteFunc(g.candidates, func(u int) bool { return !g.graph.Has(next, u) })
	}
}

// move makes the graft of v that was last worked out, unless the new clique may hang on v itself.
func (g *grafter) move(v int) {
	flip := func(nodes []int) {
		for _, u := range nodes {
			g.graph.Flip(v, u)
		}
	}
	flip(g.from)
	var known bool
	if g.path, known = g.graph.Near(g.path[:0], v, g.to[0], nil, maxGraftSearch); known && len(g.path) == 0 {
		flip(g.to)
	} else {
		flip(g.from)
	}
}
