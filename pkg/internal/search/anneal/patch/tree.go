package patch

import (
	"math/bits"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

// tree is a junction tree. A set may also hold its cliques, by their numbers. Those of a
// connected component are consecutive, and each comes after its parent.
type tree struct {
	cliques [Size]clique
	holders [Size]set // for each node, its cliques
	roots   set
}

// clique is a maximal clique, with what a redraw works out for it.
type clique struct {
	nodes, separator, children set

	choice choice
	// best names the nodes that the redrawn node joins here if this clique is at the
	// top of its subtree, and through those that it joins if it comes from the parent.
	best, through simd.Value
	// link is the factor on its value of going on from the parent, into this clique and below.
	link float64
}

func lowest(s set) int { return bits.TrailingZeros64(s) & (Size - 1) }

func highest(s set) int { return (bits.Len64(s) - 1) & (Size - 1) }

// decompose finds a random junction tree of the graph, by maximum cardinality search,
// unless the last one still holds.
func (s *Solver) decompose() {
	if s.hasTree {
		return
	}
	s.hasTree, s.roots = true, 0
	// Bit v of ones, twos and so on is a binary digit of the number of visited neighbours of v.
	var ones, twos, fours, eights, sixteens, thirtyTwos, current set
	left, last, random := s.all, -1, uint64(s.dice.Below(1<<21))
	narrow := func(nodes, digit set) set {
		if nodes&digit != 0 {
			nodes &= digit
		}
		return nodes
	}
	pick := func(among set) int {
		random = random*0x5851f42d4c957f2d + 0x14057b7ef767814f
		turn := int(random >> 58)
		return (bits.TrailingZeros64(bits.RotateLeft64(among, -turn)) + turn) & (Size - 1)
	}
	for left != 0 {
		leaders := left
		if (eights|sixteens|thirtyTwos)&left != 0 {
			leaders = narrow(narrow(narrow(left, thirtyTwos), sixteens), eights)
		}
		v := pick(narrow(narrow(narrow(leaders, fours), twos), ones))
		self, row := set(1)<<uint(v), s.graph[v]
		if separator := row &^ left; separator != current || last < 0 {
			last = (last + 1) & (Size - 1)
			here, parents := set(1)<<uint(last), ^set(0)
			for rest := separator; rest != 0; rest &= rest - 1 {
				parents &= s.holders[lowest(rest)]
				s.holders[lowest(rest)] |= here
			}
			if separator == 0 {
				s.roots |= here
			} else {
				s.cliques[pick(parents)].children |= here
			}
			current, s.cliques[last].separator, s.cliques[last].children = separator, separator, 0
		}
		current, left = current|self, left&^self
		s.cliques[last&(Size-1)].nodes, s.holders[v] = current, 1<<uint(last&(Size-1))
		ones, row = ones^row, ones&row
		twos, row = twos^row, twos&row
		fours, row = fours^row, fours&row
		eights, row = eights^row, eights&row
		sixteens, thirtyTwos = sixteens^row, thirtyTwos^sixteens&row
	}
}
