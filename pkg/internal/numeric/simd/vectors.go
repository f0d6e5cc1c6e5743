package simd

const (
	// lanes is the number of values in one step: four registers of four.
	lanes = 16
	// band is how many values of each vector are worked on together, so that
	// they stay in the processor's cache while they are used again.
	band = 2048
	// streams is how many vectors are read side by side. A processor fetches no more of them ahead.
	streams = 4
)

// Dot returns the inner product of x and the start of y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	whole, sum := len(x)&^(lanes-1), 0.0
	if inUse >= avx2 && whole > 0 {
		sum = dotAVX2(&x[0], &y[0], whole/lanes)
	} else if whole > 0 {
		sum = dotGo(x[:whole], y)
	}
	for i := whole; i < len(x); i++ {
		sum += float64(x[i] * y[i])
	}
	return sum
}

func dotGo(x, y []float64) float64 {
	var sums [lanes]float64
	for ; len(x) >= lanes; x, y = x[lanes:], y[lanes:] {
		a, b := (*[lanes]float64)(x), (*[lanes]float64)(y)
		for i := range lanes {
			sums[i] += float64(a[i] * b[i])
		}
	}
	lane := func(i int) float64 { return (sums[i] + sums[4+i]) + (sums[8+i] + sums[12+i]) }
	return (lane(0) + lane(2)) + (lane(1) + lane(3))
}

// Dots sets dst[i*len(ys)+j] to the inner product of xs[i] and ys[j]. All vectors have one length.
func Dots(dst []float64, xs, ys [][]float64) {
	clear(dst)
	for from := 0; len(xs) > 0 && from < len(xs[0]); from += band {
		to := min(from+band, len(xs[0]))
		for j, y := range ys {
			for i, x := range xs {
				dst[i*len(ys)+j] += Dot(x[from:to], y[from:])
			}
		}
	}
}

// AddScaled adds weights[i*len(columns)+j] times columns[j] to dsts[i], for all i and j. All vectors have one length.
func AddScaled(dsts, columns [][]float64, weights []float64) {
	if len(dsts) == 0 || len(columns) == 0 {
		return
	}
	n, k := len(dsts[0]), len(columns)
	for _, column := range columns {
		_ = column[:n]
	}
	for from := 0; from < n; from += band {
		for j := 0; j < k; j += streams {
			some := columns[j:min(j+streams, k)]
			for i, dst := range dsts {
				addScaled(dst[:min(from+band, n)], some, weights[i*k+j:][:len(some)], from)
			}
		}
	}
}

// addScaled leaves dst alone before from.
func addScaled(dst []float64, columns [][]float64, weights []float64, from int) {
	if steps := (len(dst) - from) / lanes; inUse >= avx2 && steps > 0 {
		addScaledAVX2(&dst[0], &columns[0], &weights[0], len(columns), from, steps)
		from += steps * lanes
	}
	rest := dst[from:]
	for j, column := range columns {
		weight := weights[j]
		for s, x := range column[from:][:len(rest)] {
			rest[s] += float64(weight * x)
		}
	}
}
