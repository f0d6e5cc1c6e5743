package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachPair sets dst from x and y, a register at a time. compute leaves its result in its first argument.
func eachPair(compute func(x, y reg.VecVirtual)) {
	dst, x, y := argument("dst"), argument("x"), argument("y")
	repeat("step", argument("steps"), func() {
		for i := range unroll {
			u, v := build.YMM(), build.YMM()
			build.VMOVUPD(at(x, i*ymm), u)
			build.VMOVUPD(at(y, i*ymm), v)
			compute(u, v)
			build.VMOVUPD(u, at(dst, i*ymm))
		}
		advance(unroll*ymm, dst, x, y)
	})
	end()
}

func pairKernels() {
	begin("multiplyAVX2", "func(dst, x, y *float64, steps int)")
	eachPair(func(x, y reg.VecVirtual) { build.VMULPD(y, x, x) })

	begin("addSquaresAVX2", "func(dst, x, y *float64, steps int, weight float64)")
	weight := everyLane("weight")
	eachPair(func(x, y reg.VecVirtual) {
		build.VMULPD(y, y, y)
		build.VMULPD(weight, y, y)
		build.VADDPD(y, x, x)
	})

	begin("pullsAVX2", "func(dst, x, y *float64, steps int, half, scale float64)")
	half, scale := everyLane("half"), everyLane("scale")
	eachPair(func(x, y reg.VecVirtual) {
		squares := build.YMM()
		build.VMULPD(x, x, squares)
		build.VMULPD(y, x, x)
		build.VMULPD(y, y, y)
		build.VADDPD(y, squares, squares)
		build.VMULPD(half, squares, squares)
		build.VSUBPD(squares, x, x)
		build.VMULPD(scale, x, x)
	})
}

// gram sums the products of three vectors with three others. Each sum keeps its four lanes.
func gram() {
	const side, sliceHeader = 3, 24
	begin("gramAVX2", "func(dst *[9][4]float64, xs, ys *[3][]float64, steps int)")
	var starts [2 * side]reg.Register
	for i, list := range []reg.Register{argument("xs"), argument("ys")} {
		for j := range side {
			starts[i*side+j] = build.GP64()
			build.MOVQ(at(list, j*sliceHeader), starts[i*side+j])
		}
	}
	sums, offset := zeros(side*side), build.GP64()
	build.XORQ(offset, offset)
	repeat("step", argument("steps"), func() {
		var values [2 * side]reg.VecVirtual
		for i, start := range starts {
			values[i] = build.YMM()
			build.VMOVUPD(operand.Mem{Base: start, Index: offset, Scale: 1}, values[i])
		}
		for i, sum := range sums {
			product := build.YMM()
			build.VMULPD(values[i/side], values[side+i%side], product)
			build.VADDPD(product, sum, sum)
		}
		advance(ymm, offset)
	})
	dst := argument("dst")
	for i, sum := range sums {
		build.VMOVUPD(sum, at(dst, i*ymm))
	}
	end()
}
