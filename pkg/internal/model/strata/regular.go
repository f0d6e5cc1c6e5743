package strata

import (
	"cmp"
	"slices"
)

// Regular returns the maximal regular form of c: each stratum grown as far as it
// can without changing a block, and covered by few boxes. Cliques with the same
// blocks and order of parents get the same boxes.
//
// It reports false if there is no such form, because an edge vanishes
// everywhere, or if the grid would pass limit cells.
func Regular(c Clique, limit int) (Clique, bool) {
	if first := c.First(); c.Edges() == 1 && len(c.Strata[first]) == 1 {
		return c, slices.ContainsFunc(c.Strata[first][0], func(side Interval) bool { return side != Everything() })
	}
	g := NewGrid(c, limit)
	if g == nil {
		return c, false
	}
	regular := Clique{Hub: c.Hub, Parents: c.Parents, Strata: make([][]Box, len(c.Parents))}
	for p, stratum := range c.Strata {
		if len(stratum) == 0 {
			continue
		}
		region := g.maximal(p)
		if !slices.Contains(region, false) {
			return c, false
		}
		regular.Strata[p] = g.fewBoxes(region)
	}
	return regular, true
}

// maximal marks the cells of parent p's largest stratum: the lines along its
// axis that lie in one block, which drops p.
func (g *Grid) maximal(p int) []bool {
	region := make([]bool, len(g.Labels))
	stride, length := g.Strides[p], len(g.Cuts[p])+1
	for start, label := range g.Labels {
		if !label.Has(p) || g.Position(start, p) > 0 {
			continue
		}
		whole := true
		for i := range length {
			whole = whole && g.Labels[start+i*stride] == label
		}
		for i := range length {
			region[start+i*stride] = whole
		}
	}
	return region
}

// fewBoxes covers region greedily, once from each axis that is cut, and keeps
// the smallest cover. The true minimum is NP-hard to find.
func (g *Grid) fewBoxes(region []bool) []Box {
	var best []span
	for axis, cuts := range g.Cuts {
		if len(cuts) == 0 || len(best) == 1 {
			continue
		}
		if cover := g.cover(region, axis); best == nil || len(cover) < len(best) {
			best = cover
		}
	}
	boxes := make([]Box, len(best))
	for i, s := range best {
		boxes[i] = make(Box, len(g.Cuts))
		for axis := range g.Cuts {
			boxes[i][axis] = g.Side(axis, s.from[axis], s.to[axis])
		}
	}
	slices.SortFunc(boxes, func(a, b Box) int {
		return slices.CompareFunc(a, b, func(x, y Interval) int {
			return cmp.Or(cmp.Compare(x.Low, y.Low), cmp.Compare(x.High, y.High))
		})
	})
	return boxes
}

// cover grows a box from each cell that is still bare, then removes the boxes that others cover.
func (g *Grid) cover(region []bool, firstAxis int) []span {
	var cover []span
	depth := make([]int, len(region))
	paint := func(s span, coats int) {
		g.all(s, func(cell int) bool { depth[cell] += coats; return true })
	}
	for cell, inside := range region {
		if inside && depth[cell] == 0 {
			cover = append(cover, g.grow(region, cell, firstAxis))
			paint(cover[len(cover)-1], 1)
		}
	}
	return slices.DeleteFunc(cover, func(s span) bool {
		spare := g.all(s, func(cell int) bool { return depth[cell] > 1 })
		if spare {
			paint(s, -1)
		}
		return spare
	})
}

// grow returns a box in region that holds cell and cannot be extended. The
// region is an open set, so such a box starts at lower bounds and ends at upper ones.
func (g *Grid) grow(region []bool, cell, firstAxis int) span {
	k := len(g.Cuts)
	s := newSpan(k)
	for axis := range k {
		s.from[axis] = g.Position(cell, axis)
		s.to[axis] = s.from[axis]
	}
	for i := range k {
		axis := (firstAxis + i) % k
		from, to := s.from[axis], s.to[axis]
		inside := func(position int) bool {
			s.from[axis], s.to[axis] = position, position
			return g.all(s, func(cell int) bool { return region[cell] })
		}
		for from > 0 && inside(from-1) {
			from--
		}
		for to < len(g.Cuts[axis]) && inside(to+1) {
			to++
		}
		s.from[axis], s.to[axis] = from, to
	}
	return s
}
