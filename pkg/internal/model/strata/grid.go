package strata

import (
	"cmp"
	"math"
	"slices"
)

// Cut divides a parent's axis at a bound. Intervals are open, so Value itself
// lies below a lower bound's cut and above an upper bound's.
type Cut struct {
	Value float64
	Lower bool
}

func (c Cut) passed(x float64) bool { return x > c.Value || x == c.Value && !c.Lower }

func compareCuts(a, b Cut) int {
	switch {
	case a.Value != b.Value || a.Lower == b.Lower:
		return cmp.Compare(a.Value, b.Value)
	case a.Lower:
		return 1
	}
	return -1
}

// Grid is the paper's discretisation of a clique: each parent's axis is cut at
// all its bounds, and each cell is labelled with the parents that it drops.
type Grid struct {
	Cuts    [][]Cut // for each parent, ascending; cell i of an axis lies between cuts i-1 and i
	Strides []int   // a cell's index is the sum of its position on each axis times the axis's stride
	Labels  []Dropped
}

// span is a box of cells: positions from[i] to to[i], inclusive, on axis i.
type span struct{ from, to []int }

func newSpan(axes int) span {
	room := make([]int, 2*axes)
	return span{room[:axes], room[axes:]}
}

// NewGrid discretises c. It returns nil if that takes more than limit cells.
//
// The stratum of a parent's edge joins the cells along that parent's axis, and a
// connected set of cells drops every edge whose stratum touches it.
func NewGrid(c Clique, limit int) *Grid {
	g := cutAxes(c, limit)
	if g == nil {
		return nil
	}
	root := make([]int32, len(g.Labels))
	for cell := range root {
		root[cell] = int32(cell)
	}
	find := func(cell int) int32 {
		at := int32(cell)
		for root[at] != at {
			root[at] = root[root[at]]
			at = root[at]
		}
		return at
	}
	for p, stratum := range c.Strata {
		for _, box := range stratum {
			g.all(g.spanOf(box), func(cell int) bool {
				g.Labels[cell] |= 1 << uint(p)
				if g.Position(cell, p) > 0 {
					root[find(cell)] = find(cell - g.Strides[p])
				}
				return true
			})
		}
	}
	for cell, label := range g.Labels {
		g.Labels[find(cell)] |= label
	}
	for cell := range g.Labels {
		g.Labels[cell] = g.Labels[find(cell)]
	}
	return g
}

func cutAxes(c Clique, limit int) *Grid {
	g := &Grid{Cuts: make([][]Cut, len(c.Parents)), Strides: make([]int, len(c.Parents))}
	cells, room := 1, make([]Cut, 0, c.Parameters())
	for axis := range c.Parents {
		cuts := room[len(room):]
		for _, stratum := range c.Strata {
			for _, box := range stratum {
				for _, cut := range [...]Cut{{box[axis].Low, true}, {box[axis].High, false}} {
					if !math.IsInf(cut.Value, 0) {
						cuts = append(cuts, cut)
					}
				}
			}
		}
		slices.SortFunc(cuts, compareCuts)
		g.Cuts[axis], g.Strides[axis], room = slices.Compact(cuts), cells, cuts[len(cuts):]
		if cells *= len(g.Cuts[axis]) + 1; cells > limit {
			return nil
		}
	}
	g.Labels = make([]Dropped, cells)
	return g
}

// Position returns where a cell lies on an axis.
func (g *Grid) Position(cell, axis int) int { return cell / g.Strides[axis] % (len(g.Cuts[axis]) + 1) }

// Locate returns the position on an axis of the cells that hold the value x.
func (g *Grid) Locate(axis int, x float64) int {
	position := 0
	for _, cut := range g.Cuts[axis] {
		if cut.passed(x) {
			position++
		}
	}
	return position
}

// Side returns the interval from the start of position from to the end of position to on an axis.
func (g *Grid) Side(axis, from, to int) Interval {
	side, cuts := Everything(), g.Cuts[axis]
	if from > 0 {
		side.Low = cuts[from-1].Value
	}
	if to < len(cuts) {
		side.High = cuts[to].Value
	}
	return side
}

func (g *Grid) spanOf(box Box) span {
	s := newSpan(len(box))
	for axis, side := range box {
		s.from[axis] = slices.Index(g.Cuts[axis], Cut{side.Low, true}) + 1
		if s.to[axis] = slices.Index(g.Cuts[axis], Cut{side.High, false}); s.to[axis] < 0 {
			s.to[axis] = len(g.Cuts[axis])
		}
	}
	return s
}

// all reports whether test holds for every cell of s. It stops at the first that fails.
func (g *Grid) all(s span, test func(cell int) bool) bool {
	return g.allFrom(len(s.from)-1, 0, s, test)
}

func (g *Grid) allFrom(axis, cell int, s span, test func(cell int) bool) bool {
	for ; axis >= 0 && s.from[axis] == s.to[axis]; axis-- {
		cell += s.from[axis] * g.Strides[axis]
	}
	if axis < 0 {
		return test(cell)
	}
	for position := s.from[axis]; position <= s.to[axis]; position++ {
		if !g.allFrom(axis-1, cell+position*g.Strides[axis], s, test) {
			return false
		}
	}
	return true
}
