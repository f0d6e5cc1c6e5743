// Package simd holds the inner loops that use vector instructions: AVX2 and FMA, and
// AVX-512 for the matrix product. They are chosen when the program starts.
//
// Each has a twin in Go, for other processors and for the build tag purego, that
// gives the same bits. So a twin sums in the order of the vector lanes, and converts
// each product to float64, which keeps a compiler from fusing it with a sum.
package simd

//go:generate go run ../../dev/kernels -pkg simd -out kernels_amd64.s -stubs kernels_amd64.go

// level is a set of instructions. Each includes those before it.
type level int

const (
	plainGo level = iota
	avx2
	avx512
)

// inUse changes only in tests.
var inUse = supported()

// Name says which instructions are in use.
func Name() string { return [...]string{"Go", "AVX2", "AVX-512"}[inUse] }
