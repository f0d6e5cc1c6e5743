package patch

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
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
	if others == 0 {
		return &s.problem.Correlation
	}
	if s.factor == nil {
		s.factor, s.partial = new([Size][Size]float64), new([Size][Size]float64)
	}
	// Row i of the factor starts as member i's correlations with the others, and becomes that of their Cholesky factor.
	s.members = appendNodes(appendNodes(s.members[:0], others), nodes)
	k := bits.OnesCount64(others)
	for i, a := range s.members {
		row, correlation := s.factor[i][:min(i, k)], &s.problem.Correlation[a]
		for j := range row {
			row[j] = (correlation[s.members[j]] - gauss.Dot(row[:j], s.factor[j][:])) * s.factor[j][j]
		}
		if i < k {
			s.factor[i][i] = 1 / math.Sqrt(1-gauss.Dot(row, row)) // the diagonal holds inverses
			continue
		}
		for j, b := range s.members[k : i+1] {
			entry := correlation[b] - gauss.Dot(row, s.factor[k+j][:])
			s.partial[a][b], s.partial[b][a] = entry, entry
		}
	}
	return s.partial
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
