package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// A step of these kernels takes so many registers of four numbers.
const unroll = 4

func dot() {
	begin("dotAVX2", "func(x, y *float64, steps int) float64")
	x, y, sums := argument("x"), argument("y"), zeros(unroll)
	repeat("step", argument("steps"), func() {
		for i, sum := range sums {
			product := build.YMM()
			build.VMOVUPD(at(x, i*ymm), product)
			build.VMULPD(at(y, i*ymm), product, product)
			build.VADDPD(product, sum, sum)
		}
		advance(unroll*ymm, x, y)
	})
	build.VADDPD(sums[1], sums[0], sums[0])
	build.VADDPD(sums[3], sums[2], sums[2])
	build.VADDPD(sums[2], sums[0], sums[0])
	total := build.XMM()
	build.VEXTRACTF128(operand.U8(1), sums[0], total)
	build.VADDPD(sums[0].AsX(), total, total)
	build.VHADDPD(total, total, total)
	build.Store(total, build.ReturnIndex(0))
	end()
}

func addScaled() {
	begin("addScaledAVX2", "func(dst *float64, columns *[]float64, weights *float64, count, from, steps int)")
	const sliceHeader = 24
	dst, columns, weights, count, from := argument("dst"), argument("columns"), argument("weights"), argument("count"), argument("from")
	repeat("step", argument("steps"), func() {
		sums := zeros(unroll)
		for i, sum := range sums {
			build.VMOVUPD(operand.Mem{Base: dst, Index: from, Scale: double, Disp: i * ymm}, sum)
		}
		column, weight, left := build.GP64(), build.GP64(), build.GP64()
		build.MOVQ(columns, column)
		build.MOVQ(weights, weight)
		build.MOVQ(count, left)
		repeat("column", left, func() {
			x, factor := build.GP64(), build.YMM()
			build.MOVQ(at(column, 0), x)
			build.VBROADCASTSD(at(weight, 0), factor)
			for i, sum := range sums {
				product := build.YMM()
				build.VMULPD(operand.Mem{Base: x, Index: from, Scale: double, Disp: i * ymm}, factor, product)
				build.VADDPD(product, sum, sum)
			}
			advance(sliceHeader, column)
			advance(double, weight)
		})
		for i, sum := range sums {
			build.VMOVUPD(sum, operand.Mem{Base: dst, Index: from, Scale: double, Disp: i * ymm})
		}
		advance(unroll*ymm/double, from)
	})
	end()
}
