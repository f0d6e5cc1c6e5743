package simd

// Gram sets dst[i*len(vectors)+j] to the inner product of vectors[i] and vectors[j], which all have one length.
// It takes them three by three, which reads a third as much as Dot would.
func Gram(dst []float64, vectors [][]float64) {
	const side, width = 3, 4
	m := len(vectors)
	three := func(first int) (block [side][]float64) {
		for i := range block {
			block[i] = vectors[min(first+i, m-1)][:len(vectors[0])]
		}
		return block
	}
	for i := 0; i < m; i += side {
		xs := three(i)
		whole := len(xs[0]) &^ (width - 1)
		for j := 0; j <= i; j += side {
			ys := three(j)
			var sums [side * side][width]float64
			if inUse >= avx2 && whole > 0 {
				gramAVX2(&sums, &xs, &ys, whole/width)
			} else {
				gramGo(&sums, &xs, &ys, whole)
			}
			for row := range min(side, m-i) {
				for column := range min(side, m-j) {
					lanes := &sums[row*side+column]
					sum := (lanes[0] + lanes[1]) + (lanes[2] + lanes[3])
					for s := whole; s < len(xs[0]); s++ {
						sum += float64(xs[row][s] * ys[column][s])
					}
					dst[(i+row)*m+j+column], dst[(j+column)*m+i+row] = sum, sum
				}
			}
		}
	}
}

func gramGo(sums *[9][4]float64, xs, ys *[3][]float64, whole int) {
	for k := range sums {
		var a, b, c, d float64
		for x, y := xs[k/3][:whole], ys[k%3]; len(x) >= 4; x, y = x[4:], y[4:] {
			a, b, c, d = a+float64(x[0]*y[0]), b+float64(x[1]*y[1]), c+float64(x[2]*y[2]), d+float64(x[3]*y[3])
		}
		sums[k] = [4]float64{a, b, c, d}
	}
}
