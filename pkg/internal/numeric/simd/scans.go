package simd

import "math"

// KeepBetween unmarks each sample s unless low < x[s] < high. Its mark is bit s%64 of marks[s/64].
func KeepBetween(marks []uint64, x []float64, low, high float64) {
	marks = marks[:(len(x)+63)/64]
	word := 0
	if inUse >= avx2 && len(x) >= 64 {
		word = len(x) / 64
		betweenAVX2(&marks[0], &x[0], word, low, high)
		if rest := len(x) % 64; rest > 0 {
			// The last 64 values hold those that fill no word.
			last := ^uint64(0)
			betweenAVX2(&last, &x[len(x)-64], 1, low, high)
			marks[word] &= last >> (64 - rest)
		}
		return
	}
	for ; word < len(marks); word++ {
		var inside uint64
		for i, value := range x[64*word : min(64*word+64, len(x))] {
			inside |= (bit(value > low) & bit(value < high)) << (i & 63)
		}
		marks[word] &= inside
	}
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// Squares packs two whole numbers for each sample, so that one addition sums both: along*(u+v)^2
// in the upper 32 bits and across*(u-v)^2 in the lower, each rounded. They must fit.
func Squares(dst []uint64, u, v []float64, along, across float64) {
	u, v = u[:len(dst)], v[:len(dst)]
	from := 0
	if inUse >= avx2 && len(dst) >= 4 {
		from = len(dst) &^ 3
		squaresAVX2(&dst[0], &u[0], &v[0], from/4, along, across)
	}
	// Adding 2^52 rounds a number, and leaves it in the low bits.
	rounded := func(x, scale float64) uint64 { return uint64(uint32(math.Float64bits(float64(x*x*scale) + 1<<52))) }
	for s := from; s < len(dst); s++ {
		dst[s] = rounded(u[s]+v[s], along)<<32 | rounded(u[s]-v[s], across)
	}
}

// The size of the problem that HeaviestRuns solves.
const (
	Bins      = 32
	Weighings = 8
)

// HeaviestRuns finds the heaviest run of consecutive bins, under several weighings at once.
//
// sums[i] holds three finite sums over the bins before i, and weighing w multiplies them by
// weights[0][w] to weights[2][w]. A run that ends before bin i starts at a bin below
// starts[i], which is at most i. best[w] is -Inf if there is no such run.
func HeaviestRuns(best *[Weighings]float64, weights *[3][Weighings]float64, sums *[Bins + 1][3]float64, starts *[Bins + 1]uint8) {
	if inUse >= avx2 {
		heaviestRunsAVX2(best, weights, sums, starts)
		return
	}
	for w := range best {
		var least [Bins + 2]float64
		least[0], best[w] = math.Inf(1), math.Inf(-1)
		for end, sum := range sums {
			weight := float64(sum[0]*weights[0][w]) + float64(sum[1]*weights[1][w]) + float64(sum[2]*weights[2][w])
			least[end+1], best[w] = min(least[end], weight), max(best[w], weight-least[starts[end]])
		}
	}
}
