package patch

import (
	"math"
	"math/bits"
)

const (
	// maxFree is the most nodes of one clique that a redraw decides on. The others
	// stay joined or not, as they are. Each further node doubles the subsets to score.
	maxFree = 6
	// pinWeight times the samples and the edge cost is far above any edge's gain,
	// so a pinned edge with that much added is always chosen.
	pinWeight = 100
	// leastLink is the gain below which a link is taken for rounding error.
	leastLink = 1e-9
)

// choice is the subsets of a clique that a redraw considers: fixed, with any part of
// free. Bit i of a subset's index stands for the ith lowest node of free.
type choice struct{ free, fixed set }

// supersets returns the index of the least subset that holds need, and false if there is none.
func (c choice) supersets(need set) (index int, ok bool) {
	for rest := need & c.free; rest != 0; rest &= rest - 1 {
		index |= 1 << uint(bits.OnesCount64(c.free&(rest&-rest-1)))
	}
	return index, need&^(c.free|c.fixed) == 0
}

func (c choice) subset(index int) set {
	subset := c.fixed
	for rest := c.free; index != 0; index, rest = index>>1, rest&(rest-1) {
		if index&1 != 0 {
			subset |= rest & -rest
		}
	}
	return subset
}

// redraw gives v the best neighbours, in the cliques that meet reach, that keep the
// graph decomposable. Each edge's gain is first perturbed by logistic noise,
// which for an edge on its own amounts to a Gibbs step at the temperature.
//
// Without v the graph keeps its junction tree. In each connected component v may
// take a subtree, if it joins every separator inside that subtree; of each clique
// there it joins any further nodes. Its gain is the sum of its regression's gain
// on what it joins in each clique, less that on each separator. So one pass from
// the leaves finds the best choice, in at most 2^maxFree subsets a clique.
func (s *Solver) redraw(v int, temperature float64, reach set) {
	s.decompose()
	self := set(1) << uint(v)
	var drawn, joined, topNodes set
	gain, top, topClique := -s.currentGain(v), 0.0, -1
	for i := len(s.cliques) - 1; i >= 0; i-- {
		here := &s.cliques[i]
		if here.nodes&(reach|self) != 0 {
			s.drawNoise(v, here.nodes&^(self|drawn), temperature)
			drawn |= here.nodes
			if value, nodes := s.solve(v, i); value > top {
				top, topClique, topNodes = value, i, nodes
			}
		}
		if here.parent < 0 && topClique >= 0 {
			gain, joined = gain+top, joined|s.collect(v, topClique, topNodes)
			top, topClique = 0, -1
		}
	}
	if joined != s.graph[v] && s.problem.Pinned[v]&^joined == 0 {
		s.connect(v, joined, gain-s.noiseOf(joined))
	}
}

// isolate removes all edges of v.
func (s *Solver) isolate(v int) {
	s.decompose()
	s.connect(v, 0, -s.currentGain(v))
}

// connect gives v exactly these neighbours, which changes the score by change.
func (s *Solver) connect(v int, neighbours set, change float64) {
	for rest := neighbours ^ s.graph[v]; rest != 0; rest &= rest - 1 {
		s.graph[lowest(rest)] ^= 1 << uint(v)
	}
	s.graph[v] = neighbours
	s.score += change
}

// currentGain returns what the edges of v add to the score.
func (s *Solver) currentGain(v int) float64 {
	self, sum := set(1)<<uint(v), 0.0
	for i := range s.cliques {
		if here := &s.cliques[i]; here.nodes&self != 0 {
			sum += s.gains.gain(v, here.nodes&^self)
			if here.separator&self != 0 {
				sum -= s.gains.gain(v, here.separator&^self)
			}
		}
	}
	return sum
}

// drawNoise perturbs the gains of the edges from v to some nodes.
func (s *Solver) drawNoise(v int, nodes set, temperature float64) {
	for ; nodes != 0; nodes &= nodes - 1 {
		u := lowest(nodes)
		s.noise[u] = temperature*s.dice.Logistic() + s.bias[u] + s.bias[v]
		if s.problem.Pinned[v]>>uint(u)&1 != 0 {
			s.noise[u] = pinWeight * (float64(s.problem.Samples) + math.Abs(s.problem.EdgeCost))
		}
	}
}

func (s *Solver) noiseOf(nodes set) (sum float64) {
	for ; nodes != 0; nodes &= nodes - 1 {
		sum += s.noise[lowest(nodes)]
	}
	return sum
}

// solve works out the link of clique i, whose children are solved. It returns the best
// value of a subtree with the clique at its top, and the nodes that v then joins in it.
func (s *Solver) solve(v, i int) (top float64, nodes set) {
	here, self := &s.cliques[i], set(1)<<uint(v)
	c := choice{free: here.nodes &^ self}
	for bits.OnesCount64(c.free) > maxFree {
		u := set(1) << uint(s.dice.Bit(c.free))
		c.free, c.fixed = c.free&^u, c.fixed|u&s.graph[v]
	}
	table := s.gains.table(v, c)
	values := s.values[:len(table)]
	values[0] = s.noiseOf(c.fixed)
	for rest, filled := c.free, 1; rest != 0; rest, filled = rest&(rest-1), 2*filled {
		noise, with := s.noise[lowest(rest)], values[filled:2*filled]
		for j, without := range values[:len(with)] {
			with[j] = without + noise
		}
	}
	for child := here.child; child >= 0; child = s.cliques[child].sibling {
		if least, ok := c.supersets(s.cliques[child].separator &^ self); ok {
			for j := least; j < len(values); j = (j + 1) | least {
				values[j] += s.cliques[child].link
			}
		}
	}
	top, at := math.Inf(-1), 0
	for j, gain := range table {
		if values[j] += gain; values[j] > top {
			top, at = values[j], j
		}
	}
	if here.parent >= 0 && top > math.Inf(-1) {
		s.linkUp(v, i, c, table)
	}
	return top, c.subset(at)
}

// linkUp lists clique i with its parent, if v gains by going on past their separator.
func (s *Solver) linkUp(v, i int, c choice, table []float64) {
	here, values := &s.cliques[i], s.values[:len(table)]
	separator := here.separator &^ (1 << uint(v))
	least, ok := c.supersets(separator)
	if !ok {
		return
	}
	at := least
	for j := least; j < len(values); j = (j + 1) | least {
		if values[j] > values[at] {
			at = j
		}
	}
	shared := table[least]
	if c.fixed&^separator != 0 {
		shared = s.gains.gain(v, separator)
	}
	if link := values[at] - shared - s.noiseOf(separator); link > leastLink {
		here.link, here.linked = link, c.subset(at)
		here.sibling, s.cliques[here.parent].child = s.cliques[here.parent].child, i
	}
}

// collect returns the nodes that v takes in clique i, and those that follow below it.
func (s *Solver) collect(v, i int, taken set) set {
	all := taken
	for child := s.cliques[i].child; child >= 0; child = s.cliques[child].sibling {
		if c := &s.cliques[child]; c.separator&^(taken|1<<uint(v)) == 0 {
			all |= s.collect(v, child, c.linked)
		}
	}
	return all
}
