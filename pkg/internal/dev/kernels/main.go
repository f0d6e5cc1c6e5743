// Kernels writes the assembly of package simd, whose go:generate line runs it.
// The Go twin of each kernel, in that package, says what it computes.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The bytes in a vector register, and in a number.
const ymm, zmm, single, double = 32, 64, 4, 8

func main() {
	build.ConstraintExpr("amd64,!purego")
	dot()
	addScaled()
	pairKernels()
	gram()
	between()
	squares()
	heaviestRuns()
	differing()
	subsetKernels()
	tileAVX2()
	tileAVX512()
	build.Generate()
}

// begin starts a kernel that keeps none of its pointers.
func begin(name, signature string) {
	build.TEXT(name, 0, signature)
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

// argument loads a pointer or an integer.
func argument(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// everyLane loads a float64 argument into each lane of a register.
func everyLane(name string) reg.VecVirtual {
	lanes := build.YMM()
	build.VBROADCASTSD(build.Load(build.Param(name), build.XMM()), lanes)
	return lanes
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func advance(bytes int, pointers ...reg.Register) {
	for _, p := range pointers {
		build.ADDQ(operand.U32(bytes), p)
	}
}

// repeat runs body count times, which is at least once, and uses count up.
func repeat(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

func zeros(n int) []reg.VecVirtual {
	all := make([]reg.VecVirtual, n)
	for i := range all {
		all[i] = build.YMM()
		build.VXORPD(all[i], all[i], all[i])
	}
	return all
}
