package search

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

// This file holds the five operators of the paper's Appendix B. Each changes the
// walker's state, leaves it maximal regular, and reports false if it cannot; the
// walker then takes the changes back.

// propose applies a random operator. Flips are the most frequent, since only they change the edges' posteriors.
func (w *walker) propose() bool {
	kind := w.Below(20)
	switch {
	case kind > 3 || w.finder == nil:
		return w.flipEdge()
	case kind == 0:
		return w.addRandomBox()
	case kind == 1:
		return w.removeBox()
	case kind == 2:
		return w.moveBounds()
	}
	return w.removeBox() && w.addRandomBox()
}

// flipEdge is operator 1: it adds or deletes an edge, and mends the strata around it.
func (w *walker) flipEdge() bool {
	a := w.Below(w.graph.Len())
	b, _ := w.mate(a)
	if a == b {
		return false
	}
	w.common = w.graph.Common(w.common[:0], a, b)
	present := w.graph.Has(a, b)
	if present && !w.graph.Complete(w.common) {
		return false
	}
	gain := w.of(a, b, w.common)
	if present {
		gain = -gain
	}
	if gain < -hopeless || !present && len(w.graph.Detour(w.path[:0], a, b, w.common)) > 0 {
		return false
	}
	w.do(change{flip: newEdge(a, b), gain: gain})
	if !w.mend(a, b) {
		return false
	}
	return present || w.finder == nil || len(w.common) == 0 || w.Below(8) > 0 || w.addBox(a, b)
}

// cliqueOf returns the one clique that holds an edge, ascending. It returns nil if
// the edge is absent, lies in a separator, or has no common neighbours.
func (w *walker) cliqueOf(a, b int) []int {
	w.other = w.graph.Common(w.other[:0], a, b)
	if !w.graph.Has(a, b) || len(w.other) == 0 || !w.graph.Complete(w.other) {
		return nil
	}
	return insert(insert(slices.Clone(w.other), a), b)
}

// mend moves the strata around the flipped edge {a, b} into their edges' new cliques.
func (w *walker) mend(a, b int) bool {
	var cliques [][]int
	var moved [][]strata.Clique // for each of cliques, its strata one edge at a time
	for _, old := range slices.Concat(w.holding[a], w.holding[b]) {
		if !slices.Contains(w.holding[old.Hub], old) || w.intact(old.Clique) {
			continue
		}
		w.do(change{clique: old, remove: true})
		for i, stratum := range old.Strata {
			nodes := w.cliqueOf(old.Parents[i], old.Hub)
			if len(stratum) == 0 || nodes == nil {
				continue
			}
			at := slices.IndexFunc(cliques, func(other []int) bool { return slices.Equal(other, nodes) })
			if at < 0 {
				at, cliques, moved = len(cliques), append(cliques, nodes), append(moved, nil)
			}
			single := strata.Plain(old.Nodes(), old.Hub)
			single.Parents, single.Strata[i] = old.Parents, stratum
			moved[at] = append(moved[at], single)
		}
	}
	for i, nodes := range cliques {
		if !w.place(gather(nodes, moved[i])) {
			return false
		}
	}
	return true
}

// intact reports whether each stratified edge of c still lies in that clique alone.
func (w *walker) intact(c strata.Clique) bool {
	for i, stratum := range c.Strata {
		if len(stratum) > 0 && len(w.cliqueOf(c.Parents[i], c.Hub)) != len(c.Parents)+1 {
			return false
		}
	}
	return true
}

// gather puts the strata of single edges into one clique, whose hub is the node that keeps most of them.
func gather(nodes []int, singles []strata.Clique) (best strata.Clique) {
	for _, hub := range nodes {
		c := strata.Plain(nodes, hub)
		for _, single := range singles {
			if single.Hub != hub {
				single = single.Turned()
			}
			if single.Hub == hub {
				single = single.Within(nodes)
				c.Strata[single.First()] = single.Strata[single.First()]
			}
		}
		if c.Edges() > best.Edges() {
			best = c
		}
	}
	return best
}

// place adds the maximal regular form of a clique's strata, if it has any.
func (w *walker) place(c strata.Clique) bool {
	if c.Edges() == 0 {
		return true
	}
	found := w.finder.Evaluate(c)
	if found.Allowed() {
		w.do(change{clique: &found})
	}
	return found.Allowed()
}

// addRandomBox is operator 2: it adds a random box to a random eligible edge.
func (w *walker) addRandomBox() bool {
	a := w.Below(w.graph.Len())
	around := w.graph.Neighbours(a)
	return len(around) > 0 && w.addBox(a, around[w.Below(len(around))])
}

func (w *walker) addBox(a, b int) bool {
	nodes := w.cliqueOf(a, b)
	if nodes == nil {
		return false
	}
	c := strata.Plain(nodes, a)
	if i := slices.IndexFunc(w.holding[a], func(f *boxes.Found) bool { return slices.Equal(slices.Sorted(slices.Values(f.Nodes())), nodes) }); i >= 0 {
		c = w.take(w.holding[a][i])
		if c.Hub != a && c.Hub != b && c.Edges() == 1 {
			c = c.Turned()
		}
	}
	if c.Hub != a && c.Hub != b {
		return false
	}
	parent, box := slices.Index(c.Parents, a+b-c.Hub), strata.NewBox(len(c.Parents))
	for axis, v := range c.Parents {
		if axis != parent && !w.setSide(&box[axis], v, 4*w.Uniform()-2, 4*w.Uniform()-2) {
			return false
		}
	}
	c.Strata[parent] = append(c.Strata[parent], box)
	return w.place(c)
}

// setSide bounds variable v by two standardised values. It reports false if no sample lies between them.
func (w *walker) setSide(side *strata.Interval, v int, x, y float64) bool {
	mean, sd := w.data.Mean[v], w.data.SD[v]
	side.Low, side.High = w.space.Snap(v, mean+sd*min(x, y)), w.space.Snap(v, mean+sd*max(x, y))
	return side.Low < side.High
}

// take removes a clique's strata from the state, and returns a copy to change.
func (w *walker) take(found *boxes.Found) strata.Clique {
	w.do(change{clique: found, remove: true})
	return found.Clone()
}

// removeBox is operator 3: it removes a random box.
func (w *walker) removeBox() bool {
	if len(w.cliques) == 0 {
		return false
	}
	c := w.take(w.cliques[w.Below(len(w.cliques))])
	parent := w.Below(len(c.Parents))
	for len(c.Strata[parent]) == 0 {
		parent = w.Below(len(c.Parents))
	}
	box := w.Below(len(c.Strata[parent]))
	c.Strata[parent] = slices.Delete(c.Strata[parent], box, box+1)
	return w.place(c)
}

// moveBounds is operator 4: it moves every bound in a random clique by up to half
// a standard deviation. An open side starts three standard deviations out.
func (w *walker) moveBounds() bool {
	if len(w.cliques) == 0 {
		return false
	}
	c := w.take(w.cliques[w.Below(len(w.cliques))])
	moved := func(v int, bound float64) float64 {
		if math.IsInf(bound, 0) {
			return math.Copysign(3, bound) + w.Uniform() - 0.5
		}
		return (bound-w.data.Mean[v])/w.data.SD[v] + w.Uniform() - 0.5
	}
	for parent, stratum := range c.Strata {
		for _, box := range stratum {
			for axis, v := range c.Parents {
				if axis != parent && !w.setSide(&box[axis], v, moved(v, box[axis].Low), moved(v, box[axis].High)) {
					return false
				}
			}
		}
	}
	return w.place(c)
}
