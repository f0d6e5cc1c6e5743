//go:build amd64 && !purego

package simd

import "golang.org/x/sys/cpu"

// supported follows GODEBUG, in which cpu.avx2=off or cpu.avx512f=off turns instructions off.
func supported() level {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !cpu.X86.HasBMI1 || !cpu.X86.HasBMI2:
		return plainGo
	case cpu.X86.HasAVX512F:
		return avx512
	}
	return avx2
}
