package patch

import "math/bits"

// maxFree is the most nodes of one clique that a redraw decides on. The others
// stay joined or not, as they are. Each further node doubles the subsets to score.
const maxFree = 6

// choice is the subsets of a clique that a redraw considers: fixed, with any part of
// free. Bit i of a subset's index stands for the ith lowest node of free.
type choice struct{ free, fixed set }

// supersets returns the index of the least subset that holds need, and false if there is none.
func (c choice) supersets(need set) (index uint, ok bool) {
	for rest, place := c.free, uint(1); rest != 0; rest, place = rest&(rest-1), place<<1 {
		if rest&-rest&need != 0 {
			index |= place
		}
	}
	return index, need&^(c.free|c.fixed) == 0
}

func (c choice) subset(index uint) set {
	subset := c.fixed
	for rest := c.free; index != 0; index, rest = index>>1, rest&(rest-1) {
		subset |= rest & -rest & -set(index&1)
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
	s.drawNoise(v, temperature)
	var joined, met set
	var gain points
	for rest := reach & s.all; rest != 0; rest &= rest - 1 {
		met |= s.holders[lowest(rest)]
	}
	met |= s.holders[v]
	s.linked = 0
	for met != 0 {
		// The cliques of one component are consecutive, from its root on.
		root := highest(s.roots & (2<<uint(highest(met)) - 1))
		top, topClique := points(indexBits), -1
		for ; met>>uint(root) != 0; met &^= 1 << uint(highest(met)) {
			if value := s.solve(v, highest(met)); value > top {
				top, topClique = value, highest(met)
			}
		}
		if topClique >= 0 {
			gain, joined = gain+top&^indexBits, joined|s.collect(v, topClique, top)
		}
	}
	if joined != s.graph[v] && s.problem.Pinned[v]&^joined == 0 {
		s.connect(v, joined, gain-s.noiseOf(joined)-s.currentGain(v))
	}
}

// isolate removes all edges of v.
func (s *Solver) isolate(v int) {
	s.decompose()
	s.connect(v, 0, -s.currentGain(v))
}

// connect gives v exactly these neighbours, which changes the score by change.
func (s *Solver) connect(v int, neighbours set, change points) {
	for rest := neighbours ^ s.graph[v]; rest != 0; rest &= rest - 1 {
		s.graph[lowest(rest)] ^= 1 << uint(v)
	}
	s.graph[v] = neighbours
	s.score += s.scale.score(change)
	s.hasTree = false
}

// currentGain returns what the edges of v add to the score.
func (s *Solver) currentGain(v int) (sum points) {
	self := set(1) << uint(v)
	for rest := s.holders[v]; rest != 0; rest &= rest - 1 {
		here := &s.cliques[lowest(rest)]
		sum += s.gains.within(v, here.nodes&^self, here.nodes&^self)
		if here.separator&self != 0 {
			sum -= s.gains.within(v, here.separator&^self, here.nodes&^self)
		}
	}
	return sum
}

// solve works out the link of clique i, whose children are solved. It returns the best value of a
// subtree with the clique at its top, and with it the subset that v then joins in the clique.
//
// A node is worth joining only if its noise and the most that it ever adds are positive together.
// Most cliques have no such node but those that their parent offers too, and are passed over.
func (s *Solver) solve(v, i int) points {
	here, self := &s.cliques[i], set(1)<<uint(v)
	c := choice{free: here.nodes &^ self}
	for bits.OnesCount64(c.free) > maxFree {
		u := set(1) << uint(s.dice.Bit(c.free))
		c.free, c.fixed = c.free&^u, c.fixed|u&s.graph[v]
	}
	e, o := s.gains.entry(v, c), &s.options
	var useful, shared uint
	var noise [maxFree]points
	for rest, j := c.free, uint(0); rest != 0 && j < maxFree; rest, j = rest&(rest-1), j+1 {
		u := lowest(rest)
		noise[j] = s.noise[u]
		useful |= uint(uint64(-noise[j]-points(e.most[j])<<mostShift)>>63) << j
		shared |= uint(here.separator>>uint(u)&1) << j
	}
	children := here.children & s.linked
	if useful&^shared == 0 && children|c.fixed == 0 {
		return 0
	}
	o.gains, o.links = s.gains.table(e), o.links[:0]
	o.setNoise(&noise, s.noiseOf(c.fixed))
	for ; children != 0; children &= children - 1 {
		child := &s.cliques[lowest(children)]
		if need, ok := c.supersets(child.separator &^ self); ok {
			o.links, useful = append(o.links, link{need, child.link &^ indexBits}), useful|need
		}
	}
	here.choice = c
	top := o.best(0, useful)
	if separator := here.separator &^ self; here.separator != 0 && separator&^(c.free|c.fixed) == 0 && (useful&^shared != 0 || len(o.links) > 0 || c.fixed != 0) {
		// The link is what v gains by going on from the parent, past their separator.
		through, alone := o.best(shared, useful&^shared), o.gains[shared]&^indexBits+o.noise(shared)
		if c.fixed&^separator != 0 {
			alone = s.gains.within(v, separator, separator) + s.noiseOf(separator)
		}
		if here.link = through - alone; here.link > indexBits && through > -maxPoints {
			s.linked |= 1 << uint(i)
		}
	}
	return top
}

// options scores the subsets of one choice.
type options struct {
	gains []points
	links []link
	// The noise of a subset is that of the lower half of its index, plus that of the upper.
	lower, upper [1 << (maxFree / 2)]points
}

// link is what a child adds to each subset that holds need.
type link struct {
	need  uint
	value points
}

func (o *options) setNoise(free *[maxFree]points, fixed points) {
	fill := func(sums *[8]points, base, a, b, c points) {
		sums[0], sums[1], sums[2], sums[3] = base, base+a, base+b, base+a+b
		sums[4], sums[5], sums[6], sums[7] = base+c, base+a+c, base+b+c, base+a+b+c
	}
	fill(&o.lower, fixed, free[0], free[1], free[2])
	fill(&o.upper, 0, free[3], free[4], free[5])
}

func (o *options) noise(index uint) points { return o.lower[index&7] + o.upper[index>>3&7] }

// best returns the highest value of the subsets that hold base and any part of optional.
func (o *options) best(base, optional uint) points {
	top := points(forbidden)
	for part := optional; ; part = (part - 1) & optional {
		index := base | part
		value := o.gains[index] + o.noise(index)
		for _, l := range o.links {
			value += l.value & (points(l.need&^index-1) >> 63)
		}
		if top = max(top, value); part == 0 {
			return top
		}
	}
}

// collect returns the nodes that v joins in clique i, whose subset comes with a value, and those that follow below it.
func (s *Solver) collect(v, i int, value points) set {
	taken := s.cliques[i].choice.subset(uint(value & indexBits))
	all := taken
	for children := s.cliques[i].children & s.linked; children != 0; children &= children - 1 {
		if child := &s.cliques[lowest(children)]; child.separator&^(taken|1<<uint(v)) == 0 {
			all |= s.collect(v, lowest(children), child.link)
		}
	}
	return all
}
