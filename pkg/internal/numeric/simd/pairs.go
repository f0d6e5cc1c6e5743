package simd

// These kernels set each element of dst from those of two vectors, which are at least as long.

// inSteps returns how many of n values the assembly takes.
func inSteps(n int) int {
	if inUse < avx2 {
		return 0
	}
	return n &^ (lanes - 1)
}

// Multiply sets dst to the products of x and y, and returns it.
func Multiply(dst, x, y []float64) []float64 {
	x, y = x[:len(dst)], y[:len(dst)]
	done := inSteps(len(dst))
	if done > 0 {
		multiplyAVX2(&dst[0], &x[0], &y[0], done/lanes)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = x[i] * y[i]
	}
	return dst
}

// AddSquares adds weight times the squares of x to dst.
func AddSquares(dst, x []float64, weight float64) {
	x = x[:len(dst)]
	done := inSteps(len(dst))
	if done > 0 {
		addSquaresAVX2(&dst[0], &dst[0], &x[0], done/lanes, weight)
	}
	for i := done; i < len(dst); i++ {
		dst[i] += float64(weight * (x[i] * x[i]))
	}
}

// Pulls sets dst to scale (xy - r (x² + y²) / 2).
func Pulls(dst, x, y []float64, r, scale float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	done, half := inSteps(len(dst)), r/2
	if done > 0 {
		pullsAVX2(&dst[0], &x[0], &y[0], done/lanes, half, scale)
	}
	for i := done; i < len(dst); i++ {
		dst[i] = scale * (float64(x[i]*y[i]) - float64(half*(float64(x[i]*x[i])+float64(y[i]*y[i]))))
	}
}
