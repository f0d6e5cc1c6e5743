package paper

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

// Proposer draws candidates by the five operators of Appendix B.
type Proposer struct {
	*rand.Rand
	sd, least, most [MaxNodes]float64
}

// NewProposer returns a proposer for samples with mean zero.
func NewProposer(rng *rand.Rand, samples [][]float64) *Proposer {
	p := &Proposer{Rand: rng}
	for _, x := range samples {
		for v, value := range x {
			p.sd[v] = math.Hypot(p.sd[v], value/math.Sqrt(float64(len(samples))))
			p.least[v], p.most[v] = min(p.least[v], value), max(p.most[v], value)
		}
	}
	return p
}

// Propose applies an operator, from 1 to 5, and reports whether that gave a maximal regular graph.
func (p *Proposer) Propose(g Graph, operator int) (Graph, bool) {
	edges := g.Edges()
	if operator > 1 && len(edges) == 0 || operator > 2 && len(g.Boxes) == 0 {
		return g, false
	}
	g.Boxes = slices.Clone(g.Boxes)
	if operator == 3 || operator == 5 {
		i := p.IntN(len(g.Boxes))
		g.Boxes = slices.Delete(g.Boxes, i, i+1)
	}
	switch operator {
	case 1:
		g = p.flip(g)
	case 2, 5:
		g = p.addBox(g, edges[p.IntN(len(edges))])
	case 4:
		p.moveBounds(g, g.cliqueOf(g.Boxes[p.IntN(len(g.Boxes))]))
	}
	return g.regular()
}

func (p *Proposer) flip(g Graph) Graph {
	ends := p.Perm(g.Nodes)
	g.edges.flip(ends[0], ends[1])
	old := g.Boxes
	g.Boxes = nil
	for _, b := range old {
		sides := strata.NewBox(g.Nodes)
		for _, v := range members(g.common(b.A, b.B)) {
			sides[v] = b.Sides[v]
		}
		if _, hubs := g.in(g.cliqueOf(b)); hubs&(1<<b.A|1<<b.B) != 0 {
			g.Boxes = append(g.Boxes, Box{b.A, b.B, sides})
		}
	}
	if g.cliqueOf(Box{A: ends[0], B: ends[1]}) != 0 && p.IntN(2) == 0 {
		return p.addBox(g, [2]int(ends))
	}
	return g
}

func (p *Proposer) addBox(g Graph, ends [2]int) Graph {
	b := Box{ends[0], ends[1], strata.NewBox(g.Nodes)}
	for _, v := range members(g.common(b.A, b.B)) {
		b.Sides[v] = p.side(v, (4*p.Float64()-2)*p.sd[v], (4*p.Float64()-2)*p.sd[v])
	}
	g.Boxes = append(slices.Clip(g.Boxes), b)
	return g
}

func (p *Proposer) side(v int, x, y float64) strata.Interval {
	side := strata.Interval{Low: min(x, y), High: max(x, y)}
	if side.Low < p.least[v] {
		side.Low = math.Inf(-1)
	}
	if side.High > p.most[v] {
		side.High = math.Inf(1)
	}
	return side
}

func (p *Proposer) moveBounds(g Graph, clique set) {
	moved := func(v int, bound float64) float64 {
		if math.IsInf(bound, 0) {
			bound = math.Copysign(3*p.sd[v], bound)
		}
		return bound + (p.Float64()-0.5)*p.sd[v]
	}
	for i, b := range g.Boxes {
		if g.cliqueOf(b) == clique {
			g.Boxes[i].Sides = slices.Clone(b.Sides)
			for _, v := range members(g.common(b.A, b.B)) {
				g.Boxes[i].Sides[v] = p.side(v, moved(v, b.Sides[v].Low), moved(v, b.Sides[v].High))
			}
		}
	}
}

// regular returns the maximal regular form of a decomposable stratified graph.
// The paper gives no algorithm for that, so this borrows the program's.
func (g Graph) regular() (Graph, bool) {
	cliques, ok := g.edges.cliques(g.Nodes)
	if !ok || slices.ContainsFunc(g.Boxes, func(b Box) bool { return g.cliqueOf(b) == 0 }) {
		return g, false
	}
	next := Graph{Nodes: g.Nodes, edges: g.edges}
	for _, clique := range cliques {
		boxes, hubs := g.in(clique)
		if hubs == 0 {
			return g, false
		}
		c := strata.Plain(members(clique), members(hubs)[0])
		for _, b := range boxes {
			var box strata.Box
			for _, v := range c.Parents {
				box = append(box, b.Sides[v])
			}
			i := slices.Index(c.Parents, b.A+b.B-c.Hub)
			c.Strata[i] = append(c.Strata[i], box)
		}
		if c, ok = strata.Regular(c, 1<<16); !ok {
			return g, false
		}
		for i, stratum := range c.Strata {
			for _, box := range stratum {
				sides := strata.NewBox(g.Nodes)
				for axis, v := range c.Parents {
					sides[v] = box[axis]
				}
				next.Boxes = append(next.Boxes, Box{c.Parents[i], c.Hub, sides})
			}
		}
	}
	return next, true
}

// Search is the paper's search with plain BIC, on samples with mean zero. It tells
// found each score that it computes, and ends when found returns true.
//
// It is spared two costs that the paper has: it takes Z as 1, and works on
// scatter matrices. Like the paper, it has no minimum block.
func Search(rng *rand.Rand, samples [][]float64, found func(score float64) bool) {
	const plainSteps, edgeSteps, tolerance = 500, 50, 0.01
	p, done := NewProposer(rng, samples), false
	type scored struct {
		Graph
		score float64
	}
	score := func(g Graph) scored {
		s := NewLikelihood(g, samples).Maximize(tolerance) - float64(g.parameters())/2*math.Log(float64(len(samples)))
		done = done || found(s)
		return scored{g, s}
	}
	walk := func(at scored, steps int, propose func(Graph) (Graph, bool)) scored {
		best := at
		for ; steps > 0 && !done; steps-- {
			if g, ok := propose(at.Graph); ok {
				if next := score(g); math.Log(rng.Float64()) < next.score-at.score {
					at = next
				}
			}
			if at.score > best.score {
				best = at
			}
		}
		return best
	}
	// The starting point: the best plain graph, with the strata found for each edge alone.
	plain := walk(score(Graph{Nodes: len(samples[0])}), plainSteps, func(g Graph) (Graph, bool) {
		g, ok := p.Propose(g, 1)
		g.Boxes = nil
		return g, ok
	})
	start := plain.Graph
	for _, ends := range plain.Edges() {
		own := walk(plain, edgeSteps, func(g Graph) (Graph, bool) {
			if rng.IntN(2) == 0 {
				return p.addBox(plain.Graph, ends).regular()
			}
			return p.Propose(g, 4)
		})
		both := start
		both.Boxes = slices.Concat(start.Boxes, own.Boxes)
		if both, ok := both.regular(); ok {
			start = both
		}
	}
	walk(score(start), math.MaxInt, func(g Graph) (Graph, bool) { return p.Propose(g, 1+rng.IntN(5)) })
}
