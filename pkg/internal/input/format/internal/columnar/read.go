package columnar

import (
	"io"
	"math"
	"slices"
)

// ReadAt returns n bytes from offset. It reuses buf if they fit.
func ReadAt(r io.ReaderAt, buf []byte, offset, n int64) ([]byte, error) {
	buf = slices.Grow(buf[:0], int(n))[:n]
	if got, err := r.ReadAt(buf, offset); got < len(buf) {
		return nil, err
	}
	return buf, nil
}

// Float16 widens an IEEE 754 half-precision number. Arrow's own conversion gets the subnormal ones wrong.
func Float16(bits uint16) float64 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	var v float64
	switch {
	case exponent == 0:
		v = math.Ldexp(fraction, -24)
	case exponent < 0x1f:
		v = math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		v = math.Inf(1)
	default:
		return math.NaN()
	}
	if bits>>15 == 1 {
		return -v
	}
	return v
}
