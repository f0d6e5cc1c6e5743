package search

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
)

// tiny is a change in score that counts as none.
const tiny = 1e-7

type edge struct{ a, b int32 }

func newEdge(a, b int) edge { return edge{int32(min(a, b)), int32(max(a, b))} }

// annealer walks over decomposable graphs, and can return to the best that it has seen.
type annealer struct {
	*gains
	*dice.Dice
	graph *chordal.Graph
	score float64
	// bonus, if set, adds to the score what each clique would gain from a stratum.
	bonus *bonuses

	best    float64
	journal []edge // the flips since the graph scored best

	common, other, path []int
}

func newAnnealer(p *problem, d *dice.Dice) *annealer {
	return &annealer{gains: newGains(p), Dice: d, graph: chordal.New(len(p.names))}
}

// restart continues from a copy of a decomposable graph.
func (w *annealer) restart(graph *chordal.Graph) {
	score, _ := w.total(graph)
	score += w.bonus.total(graph)
	w.graph, w.score, w.best, w.journal = graph.Clone(), score, score, w.journal[:0]
}

func (w *annealer) flip(a, b int) {
	w.graph.Flip(a, b)
	w.journal = append(w.journal, newEdge(a, b))
}

// undo takes back the last flip.
func (w *annealer) undo() {
	last := w.journal[len(w.journal)-1]
	w.journal = w.journal[:len(w.journal)-1]
	w.graph.Flip(int(last.a), int(last.b))
}

// accept keeps the flips of one move.
func (w *annealer) accept(change float64) {
	if w.score += change; w.score > w.best+tiny {
		w.best, w.journal = w.score, w.journal[:0]
	}
}

// rewind returns to the best graph.
func (w *annealer) rewind() {
	for len(w.journal) > 0 {
		w.undo()
	}
	w.score = w.best
}

// cool takes some steps while the temperature falls geometrically from hot to
// cold, then returns to the best graph. Each move starts at a node of focus.
func (w *annealer) cool(ctx context.Context, focus []int, steps int, hot, cold float64) {
	const most = 4096 // steps between two looks at ctx
	stages := max(16, steps/most)
	for stage := 0; stage < stages && ctx.Err() == nil && !w.bonus.spent(); stage++ {
		temperature := hot * math.Pow(cold/hot, float64(stage)/float64(stages-1))
		for range (steps + stage) / stages {
			w.step(focus[w.Below(len(focus))], temperature*w.LogUniform())
		}
	}
	w.rewind()
}

// step proposes one move at node a, and makes it if it changes the score by more than threshold.
func (w *annealer) step(a int, threshold float64) {
	switch b, remove := w.mate(a); {
	case remove:
		w.tryRemove(a, b, threshold)
	case b != a && !w.graph.Has(a, b):
		w.tryAdd(a, b, threshold)
	}
}

// mate draws the other end of a flip at a: a neighbour to part from, or else a
// neighbour's neighbour, a correlated partner or any node, to join.
func (w *annealer) mate(a int) (b int, remove bool) {
	around, partners := w.graph.Neighbours(a), w.partners[a]
	switch kind := w.Below(100); {
	case kind < 20 && len(around) > 0:
		return around[w.Below(len(around))], true
	case kind < 70 && len(around) > 0:
		beyond := w.graph.Neighbours(around[w.Below(len(around))])
		return beyond[w.Below(len(beyond))], false
	case kind < 97 && len(partners) > 0:
		return partners[w.Below(w.Below(len(partners))+1)], false
	}
	return w.Below(w.graph.Len()), false
}

func (w *annealer) tryRemove(a, b int, threshold float64) {
	w.common = w.graph.Common(w.common[:0], a, b)
	if !w.graph.Complete(w.common) {
		return
	}
	change := -w.of(a, b, w.common)
	if change+w.bonus.hope(w.common) <= threshold {
		return
	}
	if change -= w.bonus.ofEdge(w.graph, a, b, w.common); change > threshold {
		w.flip(a, b)
		w.accept(change)
	}
}

// tryAdd adds the edge {a, b} alone, or in exchange for another.
func (w *annealer) tryAdd(a, b int, threshold float64) {
	w.common = w.graph.Common(w.common[:0], a, b)
	gain := w.of(a, b, w.common)
	if gain+w.bonus.hope(w.common) <= threshold {
		if len(w.common) > 0 && w.Below(2) == 0 {
			w.tryPivot(a, b, gain, threshold)
		}
		return
	}
	if w.path = w.graph.Detour(w.path[:0], a, b, w.common); len(w.path) > 0 {
		w.trySwap(a, b, gain, threshold)
		return
	}
	if gain += w.bonus.ofEdge(w.graph, a, b, w.common); gain > threshold {
		w.flip(a, b)
		w.accept(gain)
	}
}

// trySwap adds {a, b} in place of the weakest edge that alone closes their detour.
// Such an edge has the same common neighbours as a and b. Without any, this is
// the exchange of edges in a spanning tree.
func (w *annealer) trySwap(a, b int, gain, threshold float64) {
	c, d, loss := -1, -1, math.Inf(1)
	for i, v := range w.path[1:] {
		if w.graph.CountCommon(w.path[i], v) == len(w.common) {
			if own := w.of(w.path[i], v, w.common); own < loss {
				c, d, loss = w.path[i], v, own
			}
		}
	}
	change := gain - loss
	if change+w.bonus.hope(w.common) <= threshold {
		return
	}
	change -= w.bonus.ofEdge(w.graph, c, d, w.common)
	w.flip(c, d)
	if change += w.bonus.ofEdge(w.graph, a, b, w.common); change <= threshold {
		w.undo()
		return
	}
	w.flip(a, b)
	w.accept(change)
}

// tryPivot adds {a, b}, which is not worth its cost, and removes another edge of
// the clique that this forms. The clique is a step between two graphs of the same size.
func (w *annealer) tryPivot(a, b int, gain, threshold float64) {
	if math.IsInf(gain, -1) {
		return
	}
	c, d := a, w.common[w.Below(len(w.common))]
	if other := w.Below(len(w.common) + 1); other < len(w.common) && w.common[other] != d {
		c = w.common[other]
	}
	// With {a, b} in place, the common neighbours of c and d must be the rest of that clique.
	w.other = w.graph.Common(w.other[:0], c, d)
	if c == a {
		w.other = insert(w.other, b)
	}
	if len(w.other) != len(w.common) {
		return
	}
	change := gain - w.of(c, d, w.other)
	if change+w.bonus.hope(w.common) <= threshold {
		return
	}
	if w.path = w.graph.Detour(w.path[:0], a, b, w.common); len(w.path) > 0 {
		return
	}
	change += w.bonus.ofEdge(w.graph, a, b, w.common)
	w.flip(a, b)
	if change -= w.bonus.ofEdge(w.graph, c, d, w.other); change <= threshold {
		w.undo()
		return
	}
	w.flip(c, d)
	w.accept(change)
}

// insert adds v to an ascending list.
func insert(list []int, v int) []int {
	list = append(list, v)
	for i := len(list) - 1; i > 0 && list[i-1] > v; i-- {
		list[i], list[i-1] = list[i-1], v
	}
	return list
}
