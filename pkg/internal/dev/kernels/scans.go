package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The predicates of VCMPPD.
const below, above = operand.U8(0x11), operand.U8(0x1e)

func between() {
	begin("betweenAVX2", "func(marks *uint64, x *float64, words int, low, high float64)")
	marks, x, low, high := argument("marks"), argument("x"), everyLane("low"), everyLane("high")
	repeat("word", argument("words"), func() {
		word := build.GP64()
		build.XORQ(word, word)
		for i := range 16 {
			values, inside, four := build.YMM(), build.YMM(), build.GP64()
			build.VMOVUPD(at(x, i*ymm), values)
			build.VCMPPD(above, low, values, inside)
			build.VCMPPD(below, high, values, values)
			build.VANDPD(values, inside, inside)
			build.VMOVMSKPD(inside, four.As32())
			build.SHLQ(operand.U8(4*i), four)
			build.ORQ(four, word)
		}
		build.ANDQ(word, at(marks, 0))
		advance(16*ymm, x)
		advance(double, marks)
	})
	end()
}

func squares() {
	begin("squaresAVX2", "func(dst *uint64, u, v *float64, steps int, along, across float64)")
	dst, u, v, along, across := argument("dst"), argument("u"), argument("v"), everyLane("along"), everyLane("across")
	// Adding 2^52 rounds a number, and leaves it in the low bits.
	shifter := constant(math.Float64bits(1 << 52))
	repeat("step", argument("steps"), func() {
		sum, difference := build.YMM(), build.YMM()
		build.VMOVUPD(at(u, 0), sum)
		build.VSUBPD(at(v, 0), sum, difference)
		build.VADDPD(at(v, 0), sum, sum)
		for _, term := range [][2]reg.VecVirtual{{sum, along}, {difference, across}} {
			build.VMULPD(term[0], term[0], term[0])
			build.VMULPD(term[1], term[0], term[0])
			build.VADDPD(shifter, term[0], term[0])
		}
		build.VPSLLQ(operand.U8(32), sum, sum)
		build.VPBLENDD(operand.U8(0b01010101), difference, sum, sum)
		build.VMOVDQU(sum, at(dst, 0))
		advance(ymm, dst, u, v)
	})
	end()
}

// constant puts some bits into each of a register's four lanes.
func constant(bits uint64) reg.VecVirtual {
	word := build.GP64()
	build.MOVQ(operand.U64(bits), word)
	return spread(word)
}

func heaviestRuns() {
	const ends, halves, row = 33, 2, 2 * ymm
	begin("heaviestRunsAVX2", "func(best *[8]float64, weights *[3][8]float64, sums *[33][3]float64, starts *[33]uint8)")
	best, weights, sums, starts := argument("best"), argument("weights"), argument("sums"), argument("starts")
	// Row i of the table holds the least weight before end i.
	table, next, left := build.GP64(), build.GP64(), build.GP64()
	build.LEAQ(build.AllocLocal((ends+1)*row), table)
	build.MOVQ(table, next)
	build.MOVQ(operand.U32(ends), left)
	var least, most [halves]reg.VecVirtual
	for h := range halves {
		least[h], most[h] = constant(math.Float64bits(math.Inf(1))), constant(math.Float64bits(math.Inf(-1)))
	}
	repeat("end", left, func() {
		start, terms := build.GP64(), []reg.VecVirtual{build.YMM(), build.YMM(), build.YMM()}
		build.MOVBQZX(at(starts, 0), start)
		build.SHLQ(operand.U8(6), start)
		for t, term := range terms {
			build.VBROADCASTSD(at(sums, t*double), term)
		}
		for h := range halves {
			weight, product := build.YMM(), build.YMM()
			build.VMOVUPD(least[h], at(next, h*ymm))
			build.VMULPD(at(weights, h*ymm), terms[0], weight)
			for t := 1; t < len(terms); t++ {
				build.VMULPD(at(weights, t*row+h*ymm), terms[t], product)
				build.VADDPD(product, weight, weight)
			}
			build.VMINPD(weight, least[h], least[h])
			build.VSUBPD(operand.Mem{Base: table, Index: start, Scale: 1, Disp: h * ymm}, weight, weight)
			build.VMAXPD(weight, most[h], most[h])
		}
		advance(3*double, sums)
		advance(1, starts)
		advance(row, next)
	})
	for h := range halves {
		build.VMOVUPD(most[h], at(best, h*ymm))
	}
	end()
}
