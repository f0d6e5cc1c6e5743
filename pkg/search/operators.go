package search

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// This file holds the five operators of the paper's Appendix B. Each changes the
// walker's state, leaves it maximal regular, and reports false if it cannot; the
// walker then takes the changes back.

// pace says how much of a walk goes to strata, each of which costs an exact fit.
type pace struct {
	// Each of the four operators on strata makes one proposal in operatorOneIn. The
	// rest are flips, since only they change which edges a model has.
	operatorOneIn int
	// One new edge in boxOneIn comes with a random box. Such a box seldom fits,
	// but it can reach an edge that pays only with a stratum.
	boxOneIn int
	// maxFlipLoss is the loss in plain score beyond which a flip is refused without
	// refitting the strata around it, which would have to win back nearly all of it.
	maxFlipLoss float64
}

// In a district, time raises the score more when it goes to the other stages. The walk is there for the edges' posteriors.
var wholePace, districtPace = pace{20, 8, 25}, pace{400, 64, 12}

const (
	// Bounds are drawn in standard deviations from the mean. A new one lies within
	// newBoundRange, as 95% of normal samples do.
	newBoundRange = 2
	// A bound moves by up to maxBoundShift. An open side starts from openBound,
	// beyond nearly all samples, so that it can close a little or stay open.
	maxBoundShift, openBound = 0.5, 3
)

// propose applies a random operator.
func (w *walker) propose() bool {
	kind := w.dice.Below(w.operatorOneIn)
	if w.finder == nil {
		return w.flipEdge()
	}
	switch kind {
	case 0:
		return w.addRandomBox()
	case 1:
		return w.removeBox()
	case 2:
		return w.moveBounds()
	case 3: // operator 5
		return w.removeBox() && w.addRandomBox()
	}
	return w.flipEdge()
}

// flipEdge is operator 1: it adds or deletes an edge, and fixes the strata around it.
func (w *walker) flipEdge() bool {
	a := w.dice.Below(w.graph.Len())
	b, _ := w.problem.scorer.Propose(w.graph, a, w.dice)
	if a == b {
		return false
	}
	w.common = w.graph.Common(w.common[:0], a, b)
	present := w.graph.Has(a, b)
	if present && (!w.graph.Complete(w.common) || w.problem.isPinned(a, b)) {
		return false
	}
	gain := w.gains.Edge(a, b, w.common)
	if present {
		gain = -gain
	}
	if gain < -w.maxFlipLoss {
		return false
	}
	if !present {
		if w.other = w.graph.Detour(w.other[:0], a, b, w.common); len(w.other) > 0 {
			return false
		}
	}
	w.do(change{flip: moves.NewEdge(a, b), gain: gain})
	if !w.fixStrata(a, b) {
		return false
	}
	return present || w.finder == nil || len(w.common) == 0 || w.dice.Below(w.boxOneIn) > 0 || w.addBox(a, b)
}

// cliqueOf returns the one clique that holds an edge, ascending. It returns nil if
// the edge is absent, lies in a separator, or has no common neighbours.
func (w *walker) cliqueOf(a, b int) []int {
	w.other = w.graph.Common(w.other[:0], a, b)
	if !w.graph.Has(a, b) || len(w.other) == 0 || !w.graph.Complete(w.other) || w.problem.isPinned(a, b) {
		return nil
	}
	return moves.Insert(moves.Insert(slices.Clone(w.other), a), b)
}

// fixStrata moves the strata around the flipped edge {a, b} into their edges' new cliques.
func (w *walker) fixStrata(a, b int) bool {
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
	// The walk keeps coming back to the same flips, which move the same strata.
	key := random.Mix(strataKey(w.keys, c)+w.keys[c.Hub]) + w.keys.Set(c.Parents)
	found, known := w.evaluated[key]
	if !known {
		if found = w.finder.Evaluate(c); len(w.evaluated) == maxEvaluated {
			clear(w.evaluated)
		}
		w.evaluated[key] = found
	}
	if found.Allowed() {
		w.do(change{clique: &found})
	}
	return found.Allowed()
}

// addRandomBox is operator 2: it adds a random box to a random eligible edge.
func (w *walker) addRandomBox() bool {
	a := w.dice.Below(w.graph.Len())
	around := w.graph.Neighbours(a)
	return len(around) > 0 && w.addBox(a, around[w.dice.Below(len(around))])
}

// addBox adds a random box to the edge {a, b}, if that is eligible and can end in the clique's hub.
func (w *walker) addBox(a, b int) bool {
	nodes := w.cliqueOf(a, b)
	if nodes == nil {
		return false
	}
	c := strata.Plain(nodes, a)
	same := func(f *boxes.Found) bool { return slices.Equal(slices.Sorted(slices.Values(f.Nodes())), nodes) }
	if i := slices.IndexFunc(w.holding[a], same); i >= 0 {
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
		if axis != parent && !w.setSide(&box[axis], v, w.randomBound(), w.randomBound()) {
			return false
		}
	}
	c.Strata[parent] = append(c.Strata[parent], box)
	return w.place(c)
}

func (w *walker) randomBound() float64 { return 2*newBoundRange*w.dice.Uniform() - newBoundRange }

// setSide bounds variable v by two standardised values. It reports false if no sample lies between them.
func (w *walker) setSide(side *strata.Interval, v int, x, y float64) bool {
	mean, sd := w.problem.data.Mean[v], w.problem.data.SD[v]
	side.Low = w.problem.space.Snap(v, mean+sd*min(x, y))
	side.High = w.problem.space.Snap(v, mean+sd*max(x, y))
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
	c := w.take(w.cliques[w.dice.Below(len(w.cliques))])
	parent := w.dice.Below(len(c.Parents))
	for len(c.Strata[parent]) == 0 {
		parent = w.dice.Below(len(c.Parents))
	}
	box := w.dice.Below(len(c.Strata[parent]))
	c.Strata[parent] = slices.Delete(c.Strata[parent], box, box+1)
	return w.place(c)
}

// moveBounds is operator 4: it moves every bound in a random clique a little.
func (w *walker) moveBounds() bool {
	if len(w.cliques) == 0 {
		return false
	}
	c := w.take(w.cliques[w.dice.Below(len(w.cliques))])
	moved := func(v int, bound float64) float64 {
		standard := (bound - w.problem.data.Mean[v]) / w.problem.data.SD[v]
		if math.IsInf(bound, 0) {
			standard = math.Copysign(openBound, bound)
		}
		return standard + 2*maxBoundShift*w.dice.Uniform() - maxBoundShift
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
