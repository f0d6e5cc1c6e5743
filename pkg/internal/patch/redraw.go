package patch

import (
	"math"
	"math/bits"
)

// maxFree is the most nodes of one bag that a redraw decides on. The others stay joined or not, as they are.
const maxFree = 6

// choice is the subsets of a bag that a redraw considers: fixed, with any part of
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

// redraw gives v the best neighbours, in the bags that meet reach, that keep the
// graph decomposable. Each edge's gain is first perturbed by logistic noise,
// which for an edge on its own amounts to a Gibbs step at the temperature.
//
// Without v the graph keeps its junction tree. In each connected component v may
// take a subtree, if it joins every separator inside that subtree; of each bag
// there it joins any further nodes. Its gain is the sum of its regression's gain
// on what it joins in each bag, less that on each separator. So one pass from
// the leaves finds the best choice.
func (s *Solver) redraw(v int, temperature float64, reach set) {
	s.decompose()
	self := set(1) << uint(v)
	var drawn, joined, topNodes set
	gain, top, topBag := -s.present(v), 0.0, -1
	for i := len(s.bags) - 1; i >= 0; i-- {
		b := &s.bags[i]
		if b.nodes&(reach|self) != 0 {
			s.drawNoise(v, b.nodes&^(self|drawn), temperature)
			drawn |= b.nodes
			if value, nodes := s.solve(v, i); value > top {
				top, topBag, topNodes = value, i, nodes
			}
		}
		if b.parent < 0 && topBag >= 0 {
			gain, joined = gain+top, joined|s.collect(v, topBag, topNodes)
			top, topBag = 0, -1
		}
	}
	if joined != s.graph[v] && s.Pinned[v]&^joined == 0 {
		s.connect(v, joined, gain-s.noiseOf(joined))
	}
}

// isolate removes all edges of v.
func (s *Solver) isolate(v int) {
	s.decompose()
	s.connect(v, 0, -s.present(v))
}

func (s *Solver) connect(v int, neighbours set, change float64) {
	for rest := neighbours ^ s.graph[v]; rest != 0; rest &= rest - 1 {
		s.graph[lowest(rest)] ^= 1 << uint(v)
	}
	s.graph[v] = neighbours
	s.score += change
}

// present returns what the edges of v add to the score.
func (s *Solver) present(v int) float64 {
	self, sum := set(1)<<uint(v), 0.0
	for i := range s.bags {
		if b := &s.bags[i]; b.nodes&self != 0 {
			sum += s.gain(v, b.nodes&^self)
			if b.separator&self != 0 {
				sum -= s.gain(v, b.separator&^self)
			}
		}
	}
	return sum
}

func (s *Solver) drawNoise(v int, nodes set, temperature float64) {
	for ; nodes != 0; nodes &= nodes - 1 {
		u := lowest(nodes)
		s.noise[u] = temperature*s.dice.Logistic() + s.lean[u] + s.lean[v]
		if s.Pinned[v]>>uint(u)&1 != 0 {
			s.noise[u] = 100 * (float64(s.Samples) + math.Abs(s.EdgeCost)) // far above any gain
		}
	}
}

func (s *Solver) noiseOf(nodes set) (sum float64) {
	for ; nodes != 0; nodes &= nodes - 1 {
		sum += s.noise[lowest(nodes)]
	}
	return sum
}

// solve works out the link of bag i, whose children are solved. It returns the best
// value of a subtree with the bag at its top, and whom v then joins in the bag.
func (s *Solver) solve(v, i int) (top float64, nodes set) {
	b, self := &s.bags[i], set(1)<<uint(v)
	c := choice{free: b.nodes &^ self}
	for bits.OnesCount64(c.free) > maxFree {
		u := set(1) << uint(s.dice.Bit(c.free))
		c.free, c.fixed = c.free&^u, c.fixed|u&s.graph[v]
	}
	table := s.table(v, c)
	values := s.values[:len(table)]
	values[0] = s.noiseOf(c.fixed)
	for rest, filled := c.free, 1; rest != 0; rest, filled = rest&(rest-1), 2*filled {
		noise, with := s.noise[lowest(rest)], values[filled:2*filled]
		for j, without := range values[:len(with)] {
			with[j] = without + noise
		}
	}
	for child := b.child; child >= 0; child = s.bags[child].sibling {
		if least, ok := c.supersets(s.bags[child].separator &^ self); ok {
			for j := least; j < len(values); j = (j + 1) | least {
				values[j] += s.bags[child].link
			}
		}
	}
	top, at := math.Inf(-1), 0
	for j, gain := range table {
		if values[j] += gain; values[j] > top {
			top, at = values[j], j
		}
	}
	if b.parent >= 0 && top > math.Inf(-1) {
		s.linkUp(v, i, c, table)
	}
	return top, c.subset(at)
}

// linkUp lists bag i with its parent, if v gains by going on past their separator.
func (s *Solver) linkUp(v, i int, c choice, table []float64) {
	b, values := &s.bags[i], s.values[:len(table)]
	separator := b.separator &^ (1 << uint(v))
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
		shared = s.gain(v, separator)
	}
	if link := values[at] - shared - s.noiseOf(separator); link > 1e-9 {
		b.link, b.linked = link, c.subset(at)
		b.sibling, s.bags[b.parent].child = s.bags[b.parent].child, i
	}
}

// collect returns the nodes that v takes in bag i, and those that follow below it.
func (s *Solver) collect(v, i int, taken set) set {
	all := taken
	for child := s.bags[i].child; child >= 0; child = s.bags[child].sibling {
		if c := &s.bags[child]; c.separator&^(taken|1<<uint(v)) == 0 {
			all |= s.collect(v, child, c.linked)
		}
	}
	return all
}
