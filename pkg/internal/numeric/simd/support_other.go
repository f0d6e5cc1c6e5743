//go:build !amd64 || purego

package simd

func supported() level { return plainGo }

// These stand in for the assembly, which no call reaches at that level.

const noAssembly = "simd: this build has no assembly"

func dotAVX2(_, _ *float64, _ int) float64                            { panic(noAssembly) }
func addScaledAVX2(_ *float64, _ *[]float64, _ *float64, _, _, _ int) { panic(noAssembly) }
func multiplyAVX2(_, _, _ *float64, _ int)                            { panic(noAssembly) }
func addSquaresAVX2(_, _, _ *float64, _ int, _ float64)               { panic(noAssembly) }
func pullsAVX2(_, _, _ *float64, _ int, _, _ float64)                 { panic(noAssembly) }
func gramAVX2(_ *[9][4]float64, _, _ *[3][]float64, _ int)            { panic(noAssembly) }
func betweenAVX2(_ *uint64, _ *float64, _ int, _, _ float64)          { panic(noAssembly) }
func squaresAVX2(_ *uint64, _, _ *float64, _ int, _, _ float64)       { panic(noAssembly) }
func tileAVX2(_ *[13][32]float32, _, _ *float32, _ int)               { panic(noAssembly) }
func tileAVX512(_ *[13][32]float32, _, _ *float32, _ int)             { panic(noAssembly) }

func heaviestRunsAVX2(_ *[8]float64, _ *[3][8]float64, _ *[33][3]float64, _ *[33]uint8) {
	panic(noAssembly)
}

func differingAVX2(_ *[6][20]float64, _, _ *[6]float64, _ *[2]float64, _ int) uint64 {
	panic(noAssembly)
}

var subsets2AVX2, subsets3AVX2, subsets4AVX2, subsets5AVX2, subsets6AVX2 func(*[4]float64, *[64][64]float64, *[64]float64, int, uint64, uint64, []Link)
