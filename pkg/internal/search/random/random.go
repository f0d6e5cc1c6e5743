// Package random gives a search its random numbers: seeded, in independent streams, and cheap.
package random

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// Dice cuts each 64-bit draw into several small ones. It is for one goroutine.
type Dice struct {
	pcg  rand.PCG
	bits uint64
	left int
}

// New returns the source of one stream of a seed.
func New(seed uint64, stream ...int) *Dice {
	key := uint64(len(stream))
	for _, part := range stream {
		key = Mix(key + uint64(part) + 1)
	}
	return &Dice{pcg: *rand.NewPCG(Mix(seed), key)}
}

// Mix scrambles the bits of x, as SplitMix64 does.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Below returns a number from 0 to n-1, from 21 random bits: a third of a draw.
// It is near enough to uniform while n is far below two million.
func (d *Dice) Below(n int) int {
	const width = 21
	if d.left == 0 {
		d.bits, d.left = d.pcg.Uint64(), 64/width
	}
	draw := d.bits & (1<<width - 1)
	d.bits >>= width
	d.left--
	return int(draw * uint64(n) >> width)
}

// Between returns a number from low to high, inclusive.
func (d *Dice) Between(low, high int) int { return low + d.Below(high-low+1) }

// Early returns a number from 0 to n-1, the smaller the likelier. It picks from a
// list that is sorted best first.
func (d *Dice) Early(n int) int { return d.Below(d.Below(n) + 1) }

// Bit returns the position of one of the set bits of s, which is not zero. The choice is not quite uniform.
func (d *Dice) Bit(s uint64) int {
	if s&(s-1) == 0 {
		return bits.TrailingZeros64(s)
	}
	turn := d.Below(64)
	return (bits.TrailingZeros64(bits.RotateLeft64(s, -turn)) + turn) & 63
}

// Uniform returns a number in (0, 1).
func (d *Dice) Uniform() float64 { return (float64(d.pcg.Uint64()>>12) + 0.5) / (1 << 52) }

// logCount trades the table's room in the cache, 16 kB, against its tail. The
// least entry is -8.3, so no move that loses more than 8.3 temperatures is accepted.
const logCount = 2048

// logs are the logarithms of evenly spread numbers in (0, 1).
var logs = func() (table [logCount]float64) {
	for i := range table {
		table[i] = math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// LogUniform returns the logarithm of a uniform number, from a table.
func (d *Dice) LogUniform() float64 { return logs[d.Below(len(logs))] }

// logExponentials are the logarithms of -logs.
var logExponentials = func() (table [logCount]float64) {
	for i, x := range logs {
		table[i] = math.Log(-x)
	}
	return table
}()

// LogExponential returns the logarithm of an exponential number, from a table. Its negative is a Gumbel draw.
func (d *Dice) LogExponential() float64 { return logExponentials[d.Below(len(logs))] }

// Logistic returns a draw from the standard logistic distribution, from a table.
func (d *Dice) Logistic() float64 {
	i := d.Below(len(logs))
	return logs[i] - logs[len(logs)-1-i]
}
