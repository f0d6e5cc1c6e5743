package strata

import "slices"

// maxBlocks is what an index of 16 bits can tell apart.
const maxBlocks = 1 << 16

// Blocks tells which parents a clique drops at any point.
type Blocks struct {
	// Labels lists the blocks, ascending, each by the parents that it drops.
	Labels []Dropped

	stratum []Box    // with one stratified edge, whose stratum is the second block
	grid    *Grid    // with several
	block   []uint16 // for each cell of grid, an index into Labels
}

// NewBlocks finds the blocks of c, which has a stratified edge. It returns nil if
// strata interact on a grid of more than limit cells.
func NewBlocks(c Clique, limit int) *Blocks {
	if c.Edges() == 1 {
		return &Blocks{Labels: []Dropped{0, 1 << uint(c.First())}, stratum: c.Strata[c.First()]}
	}
	grid := NewGrid(c, limit)
	if grid == nil {
		return nil
	}
	labels := slices.Clone(grid.Labels)
	slices.Sort(labels)
	b := &Blocks{Labels: slices.Compact(labels), grid: grid, block: make([]uint16, len(grid.Labels))}
	if len(b.Labels) > maxBlocks {
		return nil
	}
	for cell, label := range grid.Labels {
		i, _ := slices.BinarySearch(b.Labels, label)
		b.block[cell] = uint16(i)
	}
	return b
}

// At returns the index in Labels of the block that holds x, which has a value for each parent.
func (b *Blocks) At(x []float64) int {
	if b.grid == nil {
		if slices.ContainsFunc(b.stratum, func(box Box) bool { return box.Holds(x) }) {
			return 1
		}
		return 0
	}
	cell := 0
	for axis, stride := range b.grid.Strides {
		cell += stride * b.grid.Locate(axis, x[axis])
	}
	return int(b.block[cell])
}
