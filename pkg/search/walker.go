package search

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

const (
	// maxDrift is how far below the best score the walk may sink before it returns
	// there. A model further down has under 1/2900 of the best one's weight.
	maxDrift = 8
	// maxEvaluated limits the fits that the walk remembers.
	maxEvaluated = 1 << 14
	// stepsPerCheck is the number of steps between two checks whether to stop.
	stepsPerCheck = 256
)

// walker takes the walk: the paper's non-reversible Markov chain over maximal
// regular stratified graphs. It can take back its changes since the best state.
type walker struct {
	pace
	problem *problem
	keys    moves.Keys
	gains   *moves.Gains
	dice    *random.Dice
	finder  *boxes.Finder // nil without strata
	z       *normalizer   // nil in a district, as Z depends on the whole graph

	graph   *chordal.Graph
	cliques []*boxes.Found
	holding [][]*boxes.Found // for each node, the stratified cliques that hold it
	// sum and correction are as in state.
	sum, correction float64
	key             uint64   // identifies the state
	changes         []change // since the best state
	visits          *posterior
	evaluated       map[uint64]boxes.Found // see place

	common, other []int // scratch space
}

// change is the flip of an edge with its gain, or else the addition or removal of a clique's strata.
type change struct {
	flip   moves.Edge
	gain   float64
	clique *boxes.Found
	remove bool
}

func newWalker(p *problem, start state, d *random.Dice) *walker {
	w := &walker{
		pace: districtPace, problem: p, keys: p.scorer.Keys, gains: moves.NewGains(p.scorer), dice: d,
		graph: start.graph.Clone(), holding: make([][]*boxes.Found, len(p.names)), evaluated: map[uint64]boxes.Found{},
	}
	if p.pinned == nil {
		w.pace, w.z = wholePace, newNormalizer(p)
	}
	if p.space != nil {
		w.finder = p.space.NewFinder()
	}
	w.sum, _ = w.gains.Total(start.graph)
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
		a, b := c.flip.Ends()
		w.graph.Flip(a, b)
		w.visits.flip(c.flip)
		w.key ^= w.keys.Edge(a, b)
		w.sum += c.gain
		return
	case c.remove:
		is := func(f *boxes.Found) bool { return f == c.clique }
		w.cliques, w.sum = slices.DeleteFunc(w.cliques, is), w.sum-c.clique.Gain
		for _, v := range c.clique.Nodes() {
			w.holding[v] = slices.DeleteFunc(w.holding[v], is)
		}
	default:
		w.cliques, w.sum = append(w.cliques, c.clique), w.sum+c.clique.Gain
		for _, v := range c.clique.Nodes() {
			w.holding[v] = append(w.holding[v], c.clique)
		}
	}
	w.key ^= strataKey(w.keys, c.clique.Clique)
}

// do makes a change that can be taken back.
func (w *walker) do(c change) {
	w.apply(c)
	w.changes = append(w.changes, c)
}

// undoTo takes back all but the first keep changes.
func (w *walker) undoTo(keep int) {
	for _, c := range slices.Backward(w.changes[keep:]) {
		c.gain, c.remove = -c.gain, !c.remove
		w.apply(c)
	}
	w.changes = w.changes[:keep]
}

// state returns the current state, which shares the walker's graph.
func (w *walker) state() state {
	s := state{graph: w.graph, sum: w.sum, correction: w.correction}
	for _, c := range w.cliques {
		s.cliques = append(s.cliques, *c)
	}
	return s
}

// edgePosterior returns the probability of the edge {a, b} among the models visited.
func (w *walker) edgePosterior(a, b int) float64 {
	current := w.visits.ofCurrent(moves.NewEdge(a, b))
	if w.graph.Has(a, b) {
		return current
	}
	return 1 - current
}

// walk takes some steps, and ends in the best state that it has visited.
func (w *walker) walk(ctx context.Context, steps int) error {
	best, correction := w.sum+w.correction, w.correction
	for i := 0; i < steps && (i%stepsPerCheck > 0 || ctx.Err() == nil); i++ {
		if !w.move(ctx, best) {
			continue
		}
		score := w.sum + w.correction
		w.visits.visit(w.key, score)
		if score > best+moves.Tiny {
			best, correction, w.changes = score, w.correction, w.changes[:0]
		} else if score < best-maxDrift {
			w.undoTo(0)
			w.correction = correction
		}
	}
	w.undoTo(0)
	w.correction = correction
	return ctx.Err()
}

// move makes one proposal, and accepts it with probability min(1, exp(change in
// score)). The chances of proposing it and its reverse play no part.
//
// Z is estimated again where interacting strata change, and for a new best state.
func (w *walker) move(ctx context.Context, best float64) (accepted bool) {
	mark, correction := len(w.changes), w.correction
	threshold := w.sum + w.correction + w.dice.LogUniform()
	accepted = w.propose() && w.sum+correction > threshold
	if accepted && w.z != nil {
		interacting := slices.ContainsFunc(w.changes[mark:], func(c change) bool { return c.clique != nil && c.clique.Edges() > 1 })
		if interacting || w.sum+correction > best+moves.Tiny {
			correction = w.z.correction(ctx, w.state())
			accepted = w.sum+correction > threshold
		}
	}
	if !accepted {
		w.undoTo(mark)
		return false
	}
	w.correction = correction
	return true
}
