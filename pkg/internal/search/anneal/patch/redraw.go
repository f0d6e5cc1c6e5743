package patch

import (
	"math"
	"math/bits"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

// A value must be below noGain to count as a gain, and not as rounding error.
const noGain = 1 - 1e-12

// redraw gives v the best neighbours, in the cliques that meet reach, that keep the
// graph decomposable. Each edge's gain is first perturbed by logistic noise,
// which for an edge on its own amounts to a Gibbs step at the temperature.
//
// Without v the graph keeps its junction tree. In each connected component v may
// take a subtree, if it joins every separator inside that subtree; of each clique
// there it joins any further nodes. Its value is the product of its regression's value
// on what it joins in each clique, over that on each separator. So one pass from
// the leaves finds the least, in at most 2^maxFree subsets a clique.
func (s *Solver) redraw(v int, temperature float64, reach set) {
	s.decompose()
	s.drawWeights(v, temperature)
	todo := s.holders[v]
	for rest := reach & s.all; rest != 0; rest &= rest - 1 {
		todo |= s.holders[lowest(rest)]
	}
	joined, value := set(0), 1.0
	for s.linked, s.current = 0, 1; todo != 0; {
		// The cliques of one component are consecutive, from its root on.
		root := highest(s.roots & (2<<uint(highest(todo)) - 1))
		// Positive numbers are in the order of their bits, and the lowest of those can name the clique. A
		// branch here would hold up the next clique until this one's value is known.
		top := uint64(math.MaxUint64)
		for ; todo>>uint(root) != 0; todo &^= 1 << uint(highest(todo)) {
			top = min(top, math.Float64bits(s.solve(v, highest(todo)))&^(Size-1)|uint64(highest(todo)))
		}
		if least, i := math.Float64frombits(top), int(top%Size); least < noGain {
			value, joined = value*least, joined|s.collect(v, i, s.cliques[i].best)
		}
	}
	if joined != s.graph[v] && s.problem.Pinned[v]&^joined == 0 {
		s.connect(v, joined, value)
	}
}

// isolate removes all edges of v.
func (s *Solver) isolate(v int) {
	s.decompose()
	s.drawWeights(v, 0)
	s.linked, s.current = 0, 1
	for rest := s.holders[v]; rest != 0; rest &^= 1 << uint(highest(rest)) {
		s.solve(v, highest(rest))
	}
	s.connect(v, 0, 1)
}

// connect gives v exactly these neighbours, which have the given value.
func (s *Solver) connect(v int, neighbours set, value float64) {
	p, added, removed := s.problem, neighbours&^s.graph[v], s.graph[v]&^neighbours
	variances := value / s.current * s.weightOfAll(removed) / s.weightOfAll(added)
	s.score -= float64(p.Samples)/2*math.Log(variances) + p.EdgeCost*float64(bits.OnesCount64(added)-bits.OnesCount64(removed))
	for rest := added | removed; rest != 0; rest &= rest - 1 {
		s.graph[lowest(rest)] ^= 1 << uint(v)
	}
	s.graph[v], s.hasTree = neighbours, false
}

// solve works out the link of clique i, whose children are solved, and its part in the value
// of v's current neighbours. It returns the least value of a subtree with the clique at its top.
func (s *Solver) solve(v, i int) float64 {
	here, self := &s.cliques[i], set(1)<<uint(v)
	c, separator := choice{free: here.nodes &^ self}, here.separator&^self
	covariance, fixed := &s.problem.Correlation, 1.0
	if bits.OnesCount64(c.free) > maxFree {
		c = s.narrow(v, c.free)
		covariance, fixed = s.given(c.free|self, c.fixed), s.weightOfAll(c.fixed)
	}
	links := s.links[:0]
	for rest := here.children & s.linked; rest != 0; rest &= rest - 1 {
		if child := &s.cliques[lowest(rest)]; child.separator&^(c.free|c.fixed|self) == 0 {
			links = append(links, simd.Link{Need: child.separator, Factor: child.link})
		}
	}
	if s.problem.Allowed != nil {
		links = append(links, s.forbidden(v, c)...)
	}
	s.subsets.Weigh(covariance, &s.weights, v, c.free, separator, links)
	s.links, here.choice, here.best, here.through = links, c, s.subsets.Least(), s.subsets.LeastWithSeparator()

	shared := fixed * s.subsets.OfSeparator()
	if here.nodes&self != 0 {
		s.current *= fixed * s.subsets.OfAll()
	}
	if here.separator != 0 && separator&^(c.free|c.fixed) == 0 {
		if c.fixed&^separator != 0 {
			shared = s.given(self, separator)[v][v] * s.weightOfAll(separator)
		}
		if here.separator&self != 0 {
			s.current /= shared
		}
		here.link = fixed * float64(here.through) / shared
		s.linked |= math.Float64bits(here.link-noGain) >> 63 << uint(i&(Size-1))
	}
	return fixed * float64(here.best)
}

// collect returns the nodes that v joins in clique i, as a value names them, and those that follow below it.
func (s *Solver) collect(v, i int, value simd.Value) set {
	taken := s.cliques[i].choice.subset(value.Index())
	all := taken
	for rest := s.cliques[i].children & s.linked; rest != 0; rest &= rest - 1 {
		if child := &s.cliques[lowest(rest)]; child.separator&^(taken|1<<uint(v)) == 0 {
			all |= s.collect(v, lowest(rest), child.through)
		}
	}
	return all
}
