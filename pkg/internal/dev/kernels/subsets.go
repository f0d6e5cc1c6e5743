package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The lanes of a register stand for the subsets of the first laneNodes nodes.
const laneNodes, maxNodes = 2, 6

// subsetKernels writes straight code for each number of nodes. Its values outnumber the
// registers, so each has a place on the stack.
func subsetKernels() {
	numbers := build.GLOBL("subsetNumbers", attr.RODATA|attr.NOPTR)
	for i := range 1 << maxNodes {
		build.DATA(i*double, operand.U64(i))
	}
	constants := build.GLOBL("subsetConstants", attr.RODATA|attr.NOPTR)
	one, all := math.Float64bits(1), uint64(math.MaxUint64)
	same := func(bits uint64) [4]uint64 { return [4]uint64{bits, bits, bits, bits} }
	for i, lanes := range [][4]uint64{
		{0, all, 0, all}, {0, 0, all, all}, same(one),
		same(math.Float64bits(1e-12)), same(math.Float64bits(1e300)), same(all &^ (1<<maxNodes - 1)),
	} {
		for lane, bits := range lanes {
			build.DATA(i*ymm+lane*double, operand.U64(bits))
		}
	}
	for nodes := laneNodes; nodes <= maxNodes; nodes++ {
		k := &subsetKernel{
			nodes: nodes, numbers: numbers, holding: [laneNodes]operand.Mem{constants, constants.Offset(ymm)},
			one: constants.Offset(2 * ymm), floor: constants.Offset(3 * ymm), ceiling: constants.Offset(4 * ymm), noIndex: constants.Offset(5 * ymm),
		}
		k.write()
	}
}

type subsetKernel struct {
	nodes int
	// holding marks the lanes whose subsets hold a node.
	holding                               [laneNodes]operand.Mem
	numbers, one, floor, ceiling, noIndex operand.Mem

	stack   reg.Register
	used    int
	weights []operand.Mem
}

// triangle is a covariance matrix. Row i has the entries up to i.
type triangle [][]operand.Mem

// stackRoom is the most values that any kernel keeps.
const stackRoom = 160

func (k *subsetKernel) write() {
	begin(fmt.Sprintf("subsets%dAVX2", k.nodes),
		"func(out *[4]float64, covariance *[64][64]float64, weights *[64]float64, target int, nodes, separator uint64, links []struct{Need uint64; Factor float64})")
	k.stack = build.GP64()
	build.LEAQ(build.AllocLocal((stackRoom+1)*ymm).Offset(ymm-1), k.stack)
	build.ANDQ(operand.I8(-ymm), k.stack)
	k.used = k.vectors() // the values of the subsets come first

	matrix, weight := k.gather(), load(k.one)
	for node, holding := range k.holding {
		inverse, own := k.inverse(matrix), load(k.one)
		build.VANDPD(holding, inverse, inverse)
		matrix = k.condition(matrix, inverse)
		build.VBLENDVPD(load(holding), k.weights[node], own, own)
		build.VMULPD(own, weight, weight)
	}
	k.descend(matrix, weight, 0)
	if k.used > stackRoom {
		panic("the kernel needs more of the stack")
	}

	out, nodes, separator, scalar := argument("out"), argument("nodes"), argument("separator"), build.GP64()
	build.PEXTQ(nodes, separator, separator)
	for i, value := range []operand.Mem{{Base: k.stack, Index: separator, Scale: double}, at(k.stack, k.vectors()*ymm-double)} {
		build.MOVQ(value, scalar)
		build.MOVQ(scalar, at(out, (2+i)*double))
	}
	k.applyLinks(nodes)
	k.pickLeast(out, separator)
	end()
}

func (k *subsetKernel) vectors() int { return 1 << (k.nodes - laneNodes) }

func load(from operand.Mem) reg.VecVirtual {
	x := build.YMM()
	build.VMOVUPD(from, x)
	return x
}

func broadcast(from operand.Op) reg.VecVirtual {
	x := build.YMM()
	build.VBROADCASTSD(from, x)
	return x
}

func (k *subsetKernel) keep(x reg.VecVirtual) operand.Mem {
	place := at(k.stack, k.used*ymm)
	k.used++
	build.VMOVUPD(x, place)
	return place
}

// gather returns the covariance of the nodes and, last, the target.
func (k *subsetKernel) gather() (matrix triangle) {
	covariance, weights, left := argument("covariance"), argument("weights"), argument("nodes")
	var members []reg.Register
	for range k.nodes {
		node := build.GP64()
		build.TZCNTQ(left, node)
		build.BLSRQ(left, left)
		members, k.weights = append(members, node), append(k.weights, k.keep(broadcast(operand.Mem{Base: weights, Index: node, Scale: double})))
	}
	members = append(members, argument("target"))
	matrix = make(triangle, len(members))
	for i, a := range members {
		row := build.GP64()
		build.MOVQ(a, row)
		build.SHLQ(operand.U8(9), row)
		build.ADDQ(covariance, row)
		for _, b := range members[:i+1] {
			matrix[i] = append(matrix[i], k.keep(broadcast(operand.Mem{Base: row, Index: b, Scale: double})))
		}
	}
	return matrix
}

func (k *subsetKernel) inverse(matrix triangle) reg.VecVirtual {
	inverse := load(k.one)
	build.VDIVPD(matrix[0][0], inverse, inverse)
	return inverse
}

// condition returns the covariance of the other variables given the first.
func (k *subsetKernel) condition(matrix triangle, inverse reg.VecVirtual) triangle {
	rest := make(triangle, len(matrix)-1)
	for i, row := range matrix[1:] {
		slope := build.YMM()
		build.VMULPD(row[0], inverse, slope)
		for j, entry := range row[1:] {
			explained, left := build.YMM(), load(entry)
			build.VMULPD(matrix[j+1][0], slope, explained)
			build.VSUBPD(explained, left, left)
			rest[i] = append(rest[i], k.keep(left))
		}
	}
	return rest
}

// descend works out the values of the subsets that add any of the matrix's nodes to those of one vector.
func (k *subsetKernel) descend(matrix triangle, weight reg.VecVirtual, vector int) {
	if len(matrix) == 1 {
		value := load(matrix[0][0])
		build.VMAXPD(k.floor, value, value)
		build.VMULPD(weight, value, value)
		build.VMOVUPD(value, at(k.stack, vector*ymm))
		return
	}
	node, with, heavier := k.nodes+1-len(matrix), k.condition(matrix, k.inverse(matrix)), build.YMM()
	var without triangle
	for _, row := range matrix[1:] {
		without = append(without, row[1:])
	}
	k.descend(without, weight, vector)
	build.VMULPD(k.weights[node], weight, heavier)
	k.descend(with, heavier, vector|1<<(node-laneNodes))
}

// spread puts an integer into each lane.
func spread(x reg.Register) reg.VecVirtual {
	lanes := build.YMM()
	build.VMOVQ(x, lanes.AsX())
	build.VPBROADCASTQ(lanes.AsX(), lanes)
	return lanes
}

// holders marks the lanes of a vector whose subsets hold need.
func (k *subsetKernel) holders(vector int, need reg.VecVirtual) reg.VecVirtual {
	marks := build.YMM()
	build.VPAND(k.numbers.Offset(vector*ymm), need, marks)
	build.VPCMPEQQ(need, marks, marks)
	return marks
}

func (k *subsetKernel) applyLinks(nodes reg.Register) {
	links, count := build.Load(build.Param("links").Base(), build.GP64()), build.Load(build.Param("links").Len(), build.GP64())
	build.TESTQ(count, count)
	build.JZ(operand.LabelRef("linked"))
	repeat("link", count, func() {
		index := build.GP64()
		build.MOVQ(at(links, 0), index)
		build.PEXTQ(nodes, index, index)
		need, factor, one := spread(index), broadcast(at(links, double)), load(k.one)
		for vector := range k.vectors() {
			value := build.YMM()
			build.VBLENDVPD(k.holders(vector, need), factor, one, value)
			build.VMULPD(at(k.stack, vector*ymm), value, value)
			build.VMOVUPD(value, at(k.stack, vector*ymm))
		}
		advance(2*double, links)
	})
	build.Label("linked")
}

// pickLeast stores the least value of all subsets, and of those that hold the separator.
func (k *subsetKernel) pickLeast(out, separator reg.Register) {
	need, ceiling, least := spread(separator), load(k.ceiling), []reg.VecVirtual{load(k.ceiling), load(k.ceiling)}
	for vector := range k.vectors() {
		value := build.YMM()
		build.VMINPD(at(k.stack, vector*ymm), ceiling, value)
		build.VANDPD(k.noIndex, value, value)
		build.VORPD(k.numbers.Offset(vector*ymm), value, value)
		build.VMINPD(value, least[0], least[0])
		build.VBLENDVPD(k.holders(vector, need), value, ceiling, value)
		build.VMINPD(value, least[1], least[1])
	}
	lower, upper := build.YMM(), build.YMM()
	build.VUNPCKLPD(least[1], least[0], lower)
	build.VUNPCKHPD(least[1], least[0], upper)
	build.VMINPD(upper, lower, lower)
	build.VEXTRACTF128(operand.U8(1), lower, upper.AsX())
	build.VMINPD(upper.AsX(), lower.AsX(), lower.AsX())
	build.VMOVUPD(lower.AsX(), at(out, 0))
}
