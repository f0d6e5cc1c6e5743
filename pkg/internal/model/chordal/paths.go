package chordal

import (
	"math"
	"slices"
)

// Detour appends to dst a path from b back to a that avoids common, the common
// neighbours of the non-adjacent nodes a and b of a decomposable graph. The
// edge {a, b} can be added if and only if there is no such path.
//
// A shortest detour has no chord, so all its nodes are adjacent to all of
// common. That keeps the search local, unless common is empty.
func (g *Graph) Detour(dst []int, a, b int, common []int) []int {
	dst, _ = g.Near(dst, a, b, common, math.MaxInt)
	return dst
}

// Near is Detour that gives up once it has met limit nodes. It reports whether it came to an answer.
func (g *Graph) Near(dst []int, a, b int, common []int, limit int) (path []int, known bool) {
	s := g.startSearch(a, b)
	for len(s.sides[0].queue)+len(s.sides[1].queue) < limit {
		// The search goes on from the side that has less to do, so a small side soon ends it.
		side := 0
		if s.sides[1].work < s.sides[0].work {
			side = 1
		}
		own := &s.sides[side]
		if own.next == len(own.queue) {
			return dst, true
		}
		u := own.queue[own.next]
		own.next++
		own.work += len(g.neighbours[u])
		for _, v := range g.neighbours[u] {
			switch s.marks[v].stamp {
			case s.stamp + uint32(side):
			case s.stamp + uint32(1-side):
				if side == 0 {
					u, v = v, u
				}
				return s.trace(dst, u, v), true
			default:
				if g.Joined(v, common) {
					s.reach(side, v, u)
				}
			}
		}
	}
	return dst, false
}

// pathSearch is the memory of a breadth-first search from both ends of a path.
type pathSearch struct {
	marks []mark
	stamp uint32 // marks the nodes that side 0 has reached. The next number marks those of side 1.
	sides [2]struct {
		queue      []int
		next, work int
	}
}

type mark struct {
	stamp uint32
	from  int32 // -1 at either end
}

func (g *Graph) startSearch(a, b int) *pathSearch {
	s := &g.search
	if s.stamp += 2; s.marks == nil || s.stamp == 0 {
		s.marks, s.stamp = make([]mark, g.Len()), 2
	}
	for side, end := range [...]int{a, b} {
		own := &s.sides[side]
		own.queue, own.next, own.work = own.queue[:0], 0, len(g.neighbours[end])
		s.reach(side, end, -1)
	}
	return s
}

func (s *pathSearch) reach(side, v, from int) {
	s.marks[v], s.sides[side].queue = mark{s.stamp + uint32(side), int32(from)}, append(s.sides[side].queue, v)
}

// trace appends the path from the end of side 1 to that of side 0, through two adjacent nodes that they have reached.
func (s *pathSearch) trace(dst []int, second, first int) []int {
	start := len(dst)
	for v := second; v >= 0; v = int(s.marks[v].from) {
		dst = append(dst, v)
	}
	slices.Reverse(dst[start:])
	for v := first; v >= 0; v = int(s.marks[v].from) {
		dst = append(dst, v)
	}
	return dst
}

// shortestPath appends one from b back to a, through the nodes that pass, or nothing if there is none.
func (g *Graph) shortestPath(dst []int, a, b int, pass func(int) bool) []int {
	s := g.startSearch(a, b)
	for own := &s.sides[0]; own.next < len(own.queue); own.next++ {
		u := own.queue[own.next]
		for _, v := range g.neighbours[u] {
			if v == b {
				return s.trace(dst, b, u)
			}
			if s.marks[v].stamp != s.stamp && pass(v) {
				s.reach(0, v, u)
			}
		}
	}
	return dst
}
