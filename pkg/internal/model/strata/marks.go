package strata

import (
	"math"
	"math/bits"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

// Marks is a set of samples: sample s is bit s%64 of word s/64.
type Marks []uint64

// NewMarks returns an empty set with room for so many samples.
func NewMarks(samples int) Marks { return make(Marks, (samples+63)/64) }

// Fill marks all of so many samples.
func (m Marks) Fill(samples int) {
	for i := range m {
		m[i] = ^uint64(0) >> max(0, 64*(i+1)-samples)
	}
}

// Count returns the number of marked samples.
func (m Marks) Count() (n int) {
	for _, word := range m {
		n += bits.OnesCount64(word)
	}
	return n
}

// Add marks the samples that another set holds.
func (m Marks) Add(other Marks) {
	for i, word := range other[:len(m)] {
		m[i] |= word
	}
}

// Remove unmarks the samples that another set holds.
func (m Marks) Remove(other Marks) {
	for i, word := range other[:len(m)] {
		m[i] &^= word
	}
}

// Samples appends the marked samples to dst, ascending.
func (m Marks) Samples(dst []int32) []int32 {
	for i, word := range m {
		for ; word != 0; word &= word - 1 {
			dst = append(dst, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return dst
}

// Mark sets dst to the samples that the box holds, whatever their value on the axis skip.
// columns[parents[i]] holds parent i.
func (b Box) Mark(dst Marks, columns [][]float64, parents []int, skip int) {
	dst.Fill(len(columns[parents[0]]))
	for axis, side := range b {
		if axis != skip && side != Everything() {
			simd.KeepBetween(dst, columns[parents[axis]], side.Low, side.High)
		}
	}
}

// Mark sets dst[i] to the samples of block i, where columns[parents[j]] holds parent j. It returns
// work, which is its scratch space, grown as needed.
func (b *Blocks) Mark(dst []Marks, columns [][]float64, parents []int, work Marks) Marks {
	for _, marks := range dst {
		clear(marks)
	}
	samples, words := len(columns[parents[0]]), len(dst[0])
	if b.grid == nil {
		outside, inside := dst[0], dst[1]
		for _, box := range b.stratum {
			box.Mark(outside, columns, parents, -1)
			inside.Add(outside)
		}
		outside.Fill(samples)
		outside.Remove(inside)
		return work
	}
	// work holds all samples. Then for each axis it has a set for markCells, and the samples past each cut.
	grow := func() Marks {
		work = slices.Grow(work, words)[:len(work)+words]
		work[len(work)-words:].Fill(samples)
		return work[len(work)-words:]
	}
	work = work[:0]
	grow()
	for axis, cuts := range b.grid.Cuts {
		grow()
		for _, cut := range cuts {
			if !cut.Lower {
				cut.Value = math.Nextafter(cut.Value, math.Inf(-1))
			}
			simd.KeepBetween(grow(), columns[parents[axis]], cut.Value, math.Inf(1))
		}
	}
	b.markCells(dst, work[:words], work[words:], 0, 0)
	return work
}

// markCells splits some samples along the axes from one on, and adds each part to its block. cell is their place on the earlier axes.
func (b *Blocks) markCells(dst []Marks, samples, work Marks, axis, cell int) {
	words := len(samples)
	for ; axis < len(b.grid.Cuts) && len(b.grid.Cuts[axis]) == 0; axis++ {
		work = work[words:]
	}
	if axis == len(b.grid.Cuts) {
		dst[b.block[cell]].Add(samples)
		return
	}
	cuts, part := len(b.grid.Cuts[axis]), work[:words]
	for position := range cuts + 1 {
		// What is left of samples lies past the cuts before this one.
		var found uint64
		if position < cuts {
			for i, past := range work[(position+1)*words:][:words] {
				part[i], samples[i] = samples[i]&^past, samples[i]&past
				found |= part[i]
			}
		} else {
			part, found = samples, 1
		}
		if found != 0 {
			b.markCells(dst, part, work[(cuts+1)*words:], axis+1, cell+position*b.grid.Strides[axis])
		}
	}
}
