package patch

import "math/bits"

// clique is a maximal clique in a junction tree, with what a redraw works out for it.
type clique struct {
	nodes, separator set
	parent           int // an earlier clique, or -1 at the root of a connected component

	// link is what the redrawn node gains in this clique and below, if it joins the
	// whole separator; linked holds the nodes that it then joins here.
	link   float64
	linked set
	// child starts the list, through sibling, of the children whose link is positive. It ends in -1.
	child, sibling int
}

func lowest(s set) int { return bits.TrailingZeros64(s) & (Size - 1) }

// decompose sets cliques to a random junction tree of the graph, by maximum
// cardinality search. The cliques of a connected component are consecutive.
func (s *Solver) decompose() {
	var level [Size + 1]set // the unvisited nodes, by their number of visited neighbours
	var holders [Size]set   // for each node, its cliques
	var visited set
	level[0] = ^set(0) >> uint(Size-s.problem.Nodes)
	s.cliques = s.cliques[:0]
	top, previous := 0, Size
	for range s.problem.Nodes {
		for level[top] == 0 {
			top--
		}
		v := s.dice.Bit(level[top])
		self, row := set(1)<<uint(v), s.graph[v]
		level[top] &^= self
		if top <= previous {
			separator, parents := row&visited, ^set(0)
			for rest := separator; rest != 0; rest &= rest - 1 {
				parents &= holders[lowest(rest)]
				holders[lowest(rest)] |= 1 << uint(len(s.cliques))
			}
			next := clique{nodes: separator, separator: separator, parent: -1, child: -1}
			if separator != 0 {
				next.parent = s.dice.Bit(parents)
			}
			s.cliques = append(s.cliques, next)
		}
		s.cliques[len(s.cliques)-1].nodes |= self
		holders[v] |= 1 << uint(len(s.cliques)-1)
		visited, previous = visited|self, top
		for count := top; count >= 0; count-- {
			moved := level[count] & row
			level[count] ^= moved
			level[count+1] |= moved
		}
		top++
	}
}
