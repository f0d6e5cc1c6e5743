package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// differing works from the last four parts down, so that each step shifts the earlier marks up.
func differing() {
	const sums, row = 6, 20 * double
	begin("differingAVX2", "func(parts *[6][20]float64, base, total *[6]float64, limits *[2]float64, steps int) uint64")
	parts, base, total, limits, marks := argument("parts"), argument("base"), argument("total"), argument("limits"), build.GP64()
	build.XORQ(marks, marks)
	advance(row-ymm, parts)
	repeat("step", argument("steps"), func() {
		var in, out [sums]operand.Op
		for j := range sums {
			in[j] = plus(broadcast(at(base, j*double)), at(parts, j*row))
			out[j] = minus(broadcast(at(total, j*double)), in[j])
		}
		inCovariance, inProduct := correlation(in)
		covariance, product := correlation(out)
		lost := broadcast(at(limits, 0))
		weight := times(minus(in[0], lost), minus(out[0], lost))
		inSquare, square, root := times(inCovariance, inCovariance), times(covariance, covariance), times(inProduct, product)
		build.VSQRTPD(root, root)
		cross := times(times(inCovariance, covariance), root)
		difference := minus(minus(plus(times(square, inProduct), times(inSquare, product)), cross), cross)
		floor, four := times(times(minus(inProduct, inSquare), minus(product, square)), broadcast(at(limits, double))), build.GP64()
		build.VCMPPD(above, floor, times(weight, difference), floor)
		build.VMOVMSKPD(floor, four.As32())
		build.SHLQ(operand.U8(4), marks)
		build.ORQ(four, marks)
		build.SUBQ(operand.U8(ymm), parts)
	})
	build.Store(marks, build.ReturnIndex(0))
	end()
}

func correlation(m [6]operand.Op) (covariance, product reg.VecVirtual) {
	centred := func(both, first, second int) reg.VecVirtual {
		return minus(times(m[0], m[both]), times(m[first], m[second]))
	}
	return centred(5, 1, 2), times(centred(3, 1, 1), centred(4, 2, 2))
}

func plus(x, y operand.Op) reg.VecVirtual  { return result(build.VADDPD, x, y) }
func minus(x, y operand.Op) reg.VecVirtual { return result(build.VSUBPD, x, y) }
func times(x, y operand.Op) reg.VecVirtual { return result(build.VMULPD, x, y) }

// result applies an instruction to a register and a second operand, in a new register.
func result(instruction func(...operand.Op), x, y operand.Op) reg.VecVirtual {
	z := build.YMM()
	instruction(y, x, z)
	return z
}
