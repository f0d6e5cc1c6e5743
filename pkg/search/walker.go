package search

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
)

const (
	// walkSteps is the length of the walk for each node, and leastWalk its least length.
	walkSteps, leastWalk = 300, 5000
	// drift is how far below the best score the walk may sink before it returns
	// there. Models further down weigh nothing in the posterior.
	drift = 8
	// hopeless is a loss in plain score for which a flip is refused without a look at the strata.
	hopeless = 25
)

// walker is the paper's non-reversible chain over maximal regular stratified graphs.
type walker struct {
	*annealer               // for its graph, gains and proposals; the walker keeps the score and journal
	finder    *boxes.Finder // nil without strata
	z         *normalizer

	cliques    []*boxes.Found
	holding    [][]*boxes.Found // for each node, the stratified cliques that hold it
	key        uint64           // identifies the state
	correction float64
	changes    []change // since the best state
	visits     *posterior
}

// change is the flip of an edge with its gain, or else the coming or going of a clique's strata.
type change struct {
	flip   edge
	gain   float64
	clique *boxes.Found
	remove bool
}

func (p *problem) newWalker(start state) *walker {
	w := &walker{annealer: newAnnealer(p, p.stream(walkStage)), z: p.newNormalizer(), holding: make([][]*boxes.Found, len(p.names))}
	if p.space != nil {
		w.finder = p.space.NewFinder()
	}
	w.restart(start.graph)
	for _, c := range start.cliques {
		w.apply(change{clique: &c})
	}
	w.correction, w.visits = start.correction, newPosterior(start.score())
	w.visits.visit(w.key, start.score())
	return w
}

func (w *walker) apply(c change) {
	switch {
	case c.clique == nil:
		a, b := int(c.flip.a), int(c.flip.b)
		w.graph.Flip(a, b)
		w.visits.flip(c.flip)
		w.key ^= w.edgeKey(a, b)
		w.score += c.gain
		return
	case c.remove:
		is := func(f *boxes.Found) bool { return f == c.clique }
		w.cliques, w.score = slices.DeleteFunc(w.cliques, is), w.score-c.clique.Gain
		for _, v := range c.clique.Nodes() {
			w.holding[v] = slices.DeleteFunc(w.holding[v], is)
		}
	default:
		w.cliques, w.score = append(w.cliques, c.clique), w.score+c.clique.Gain
		for _, v := range c.clique.Nodes() {
			w.holding[v] = append(w.holding[v], c.clique)
		}
	}
	w.key ^= w.strataKey(c.clique.Clique)
}

func (w *walker) do(c change) {
	w.apply(c)
	w.changes = append(w.changes, c)
}

// back takes back all but the first keep changes.
func (w *walker) back(keep int) {
	for _, c := range slices.Backward(w.changes[keep:]) {
		c.gain, c.remove = -c.gain, !c.remove
		w.apply(c)
	}
	w.changes = w.changes[:keep]
}

// state returns the present state, which shares the walker's graph.
func (w *walker) state() state {
	s := state{graph: w.graph, sum: w.score, correction: w.correction}
	for _, c := range w.cliques {
		s.cliques = append(s.cliques, *c)
	}
	return s
}

// walk takes some steps, and ends in the best state that it has visited.
func (w *walker) walk(ctx context.Context, steps int) error {
	best, correction := w.score+w.correction, w.correction
	for i := 0; i < steps && (i%256 > 0 || ctx.Err() == nil); i++ {
		if !w.move(ctx, best) {
			continue
		}
		score := w.score + w.correction
		w.visits.visit(w.key, score)
		if score > best+tiny {
			best, correction, w.changes = score, w.correction, w.changes[:0]
		} else if score < best-drift {
			w.back(0)
			w.correction = correction
		}
	}
	w.back(0)
	w.correction = correction
	return ctx.Err()
}

// move makes one proposal, and accepts it with probability min(1, exp(change in
// score)). The chances of proposing it and its reverse play no part.
//
// Z is estimated again where interacting strata change, and for a new best state.
func (w *walker) move(ctx context.Context, best float64) (accepted bool) {
	mark, correction := len(w.changes), w.correction
	threshold := w.score + w.correction + w.LogUniform()
	if accepted = w.propose() && w.score+correction > threshold; accepted {
		interacting := slices.ContainsFunc(w.changes[mark:], func(c change) bool { return c.clique != nil && c.clique.Edges() > 1 })
		if interacting || w.score+correction > best+tiny {
			correction = w.z.correction(ctx, w.state())
			accepted = w.score+correction > threshold
		}
	}
	if !accepted {
		w.back(mark)
		return false
	}
	w.correction = correction
	return true
}
