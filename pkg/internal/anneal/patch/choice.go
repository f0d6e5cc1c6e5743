package patch

import (
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/simd"
)

const (
	// maxFree is the most nodes of one clique that a redraw decides on. The others
	// stay joined or not, as they are. Each further node doubles the subsets to weigh.
	maxFree = simd.MaxSubsetNodes
	// forbiddenFactor outweighs all that a redraw could gain.
	forbiddenFactor = 1e250
	// maxChecked limits the memory of which subsets are forbidden.
	maxChecked = 1 << 16
)

// choice is the subsets of a clique that a redraw considers: fixed, with any part of
// free. Bit i of a subset's index stands for the ith lowest node of free.
type choice struct{ free, fixed set }

func (c choice) subset(index uint) set {
	subset := c.fixed
	for rest := c.free; index != 0; index, rest = index>>1, rest&(rest-1) {
		subset |= rest & -rest & -set(index&1)
	}
	return subset
}

// narrow draws the nodes of a large clique that the redraw of v decides on.
func (s *Solver) narrow(v int, nodes set) choice {
	free := nodes
	for range bits.OnesCount64(nodes) - maxFree {
		free &^= 1 << uint(s.dice.Bit(free))
	}
	return choice{free, nodes &^ free & s.graph[v]}
}

// given returns a matrix that holds the covariance of some nodes given others. The next call overwrites it.
func (s *Solver) given(nodes, others set) *[Size][Size]float64 {
	from := &s.problem.Correlation
	for ; others != 0; from = &s.partial {
		pivot := lowest(others)
		others &= others - 1
		row, inverse := &from[pivot], 1/from[pivot][pivot]
		for left := nodes | others; left != 0; left &= left - 1 {
			a := lowest(left)
			slope := row[a] * inverse
			for rest := left; rest != 0; rest &= rest - 1 {
				b := lowest(rest)
				entry := from[a][b] - slope*row[b]
				s.partial[a][b], s.partial[b][a] = entry, entry
			}
		}
	}
	return from
}

type nodeChoice struct {
	node int
	choice
}

// forbidden returns a link for each least subset that may not form a clique with v.
func (s *Solver) forbidden(v int, c choice) []simd.Link {
	links, known := s.checked[nodeChoice{v, c}]
	if known {
		return links
	}
	allowed := func(nodes set) bool {
		s.members = appendNodes(append(s.members[:0], v), nodes)
		return s.problem.Allowed(s.members)
	}
	if !allowed(c.free | c.fixed) {
		for index := range uint(1) << bits.OnesCount64(c.free) {
			nodes := c.subset(index)
			if !slices.ContainsFunc(links, func(l simd.Link) bool { return l.Need&^nodes == 0 }) && !allowed(nodes) {
				links = append(links, simd.Link{Need: nodes, Factor: forbiddenFactor})
			}
		}
	}
	if s.checked == nil || len(s.checked) == maxChecked {
		s.checked = map[nodeChoice][]simd.Link{}
	}
	s.checked[nodeChoice{v, c}] = links
	return links
}

func appendNodes(dst []int, nodes set) []int {
	for ; nodes != 0; nodes &= nodes - 1 {
		dst = append(dst, lowest(nodes))
	}
	return dst
}
