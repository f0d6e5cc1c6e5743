package strata

import (
	"math/bits"

	"github.com/sggm-step/sggm-step/pkg/internal/simd"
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

// Mark sets dst[i] to the samples of block i, where columns[parents[j]] holds parent j. work has room for a number for each sample.
func (b *Blocks) Mark(dst []Marks, columns [][]float64, parents []int, work []int32) {
	for _, marks := range dst {
		clear(marks)
	}
	if b.grid != nil {
		b.grid.Cells(work, columns, parents)
		for s, cell := range work {
			dst[b.block[cell]][s>>6] |= 1 << (uint(s) & 63)
		}
		return
	}
	outside, inside := dst[0], dst[1]
	for _, box := range b.stratum {
		box.Mark(outside, columns, parents, -1)
		inside.Add(outside)
	}
	outside.Fill(len(work))
	outside.Remove(inside)
}
