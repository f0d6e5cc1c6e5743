package expression

import (
	"cmp"
	"math"
	"slices"
)

const (
	digitBits = 11
	digits    = 3 // enough for the 32 bits of a key
	digitMask = 1<<digitBits - 1
	// Below this length, clearing the counters costs more than comparing does.
	radixFrom = 200
)

// sorter ranks values, and keeps its buffers from one call to the next.
//
// It squeezes each value to a 32-bit key, radix-sorts the keys with the index in
// the same word, and compares real values only among equal keys.
type sorter struct {
	// After sort, sorted holds the values that are not missing in rising order,
	// and uint32(order[i]) is the index that sorted[i] came from.
	sorted []float64
	order  []uint64
	spare  []uint64
}

// ordinal maps floats to integers of the same order, and both zeros to one.
func ordinal(x float64) uint64 {
	b := math.Float64bits(x + 0)
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

func (s *sorter) sort(values []float64) {
	order := slices.Grow(s.order[:0], len(values))
	for i, x := range values {
		if !math.IsNaN(x) {
			order = append(order, ordinal(x)&^math.MaxUint32|uint64(i))
		}
	}
	if len(order) < radixFrom {
		slices.Sort(order)
	} else {
		order, s.spare = radixSort(order, slices.Grow(s.spare[:0], len(order))[:len(order)])
	}

	sorted := slices.Grow(s.sorted[:0], len(order))[:len(order)]
	for i, word := range order {
		sorted[i] = values[uint32(word)]
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i] >= sorted[i-1] {
			continue
		}
		from, to := i-1, i+1
		for from > 0 && order[from-1]>>32 == order[i]>>32 {
			from--
		}
		for to < len(order) && order[to]>>32 == order[i]>>32 {
			to++
		}
		slices.SortFunc(order[from:to], func(a, b uint64) int { return cmp.Compare(values[uint32(a)], values[uint32(b)]) })
		for j := from; j < to; j++ {
			sorted[j] = values[uint32(order[j])]
		}
		i = to
	}
	s.order, s.sorted = order, sorted
}

// radixSort sorts words by their upper halves. It returns the buffer with the result first.
func radixSort(words, spare []uint64) (sorted, other []uint64) {
	var counts [digits][digitMask + 1]uint32
	for _, w := range words {
		counts[0][w>>32&digitMask]++
		counts[1][w>>(32+digitBits)&digitMask]++
		counts[2][w>>(32+2*digitBits)]++
	}
	for d := range counts {
		next, shift := &counts[d], uint(32+d*digitBits)&63
		var total uint32
		for digit, count := range next {
			next[digit] = total
			total += count
		}
		for _, w := range words {
			digit := w >> shift & digitMask
			spare[next[digit]] = w
			next[digit]++
		}
		words, spare = spare, words
	}
	return words, spare
}

// ties calls visit for each run sorted[from:to] of equal values.
func ties(sorted []float64, visit func(from, to int)) {
	for from := 0; from < len(sorted); {
		to := from + 1
		for to < len(sorted) && sorted[to] == sorted[from] {
			to++
		}
		visit(from, to)
		from = to
	}
}

// rank replaces each value that is not missing by its rank from 0. Tied values share their mean rank.
func (s *sorter) rank(values []float64) {
	s.sort(values)
	ties(s.sorted, func(from, to int) {
		rank := float64(from+to-1) / 2
		for _, word := range s.order[from:to] {
			values[uint32(word)] = rank
		}
	})
}

// interpolate reads a sorted list at a position from 0 to its last index, joining its entries by lines.
func interpolate(sorted []float64, position float64) float64 {
	i := int(position)
	if i >= len(sorted)-1 {
		return sorted[len(sorted)-1]
	}
	return sorted[i] + (position-float64(i))*(sorted[i+1]-sorted[i])
}
