package main

import (
	"context"
	"fmt"
	"os"

	"golang.org/x/sys/cpu"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/correlated"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

// Both sides multiply so many vectors by as many, in single precision.
const kernelVectors, kernelDepth = 10_000, 500

// timeKernel prints the time of all that a search does for its partners: packing the vectors, their products, and picking the leaders.
func timeKernel(ctx context.Context) error {
	m := factorMatrix(kernelVectors, kernelDepth, kernelVectors, 50)
	elapsed := stopwatch()
	queries, candidates := correlated.NewQueries(kernelVectors, kernelDepth), correlated.NewCandidates(kernelVectors, kernelDepth)
	for g := range m.Genes {
		queries.Set(g, m.Gene(g))
		candidates.Set(g, m.Gene(g))
	}
	err := queries.Leaders(ctx, candidates, correlated.Options{Most: 24, Threads: 1}, func(int, int, []correlated.Leader[int]) {})
	fmt.Println(simd.Name(), elapsed())
	return err
}

// sgemm prints the time of OpenBLAS's product, through Debian's NumPy, into memory that is already mapped.
var sgemm = fmt.Sprintf(`import numpy, time
a, b = numpy.random.default_rng(1).standard_normal((2, %[1]d, %[2]d), dtype="float32")
c = numpy.ones((%[1]d, %[1]d), dtype="float32")
start = time.process_time()
numpy.matmul(a, b.T, out=c)
seconds = time.process_time() - start
print("OpenBLAS" if "openblas" in open("/proc/self/maps").read() else "other", seconds)`, kernelVectors, kernelDepth)

// kernel holds our product against OpenBLAS's with the same instructions. Those are named,
// as OpenBLAS falls back on older ones for a processor that it does not know.
func (b *bench) kernel() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	seconds := func(want string, command ...string) func(int) (outcome, error) {
		return func(int) (o outcome, err error) {
			_, output, err := b.timed(append([]string{"env"}, command...)...)
			if err != nil {
				return o, err
			}
			var got string
			if _, err := fmt.Sscan(string(output), &got, &o.cpu); err != nil || got != want {
				return o, fmt.Errorf("wanted the time of %s, and got %q", want, output)
			}
			return o, nil
		}
	}
	header("Instructions", "sggm-step, Gflop/s", "OpenBLAS, Gflop/s", "Ratio")
	for _, c := range []struct {
		name, turnOff, core string
		isPresent           bool
	}{{"AVX2", "cpu.avx512f=off", "Haswell", cpu.X86.HasAVX2}, {"AVX-512", "", "SkylakeX", cpu.X86.HasAVX512F}} {
		if !c.isPresent {
			continue
		}
		all, err := b.inTurns(seconds(c.name, "GODEBUG="+c.turnOff, self, "-time-kernel"), seconds("OpenBLAS", "OPENBLAS_CORETYPE="+c.core, "/usr/bin/python3", "-c", sgemm))
		if err != nil {
			return err
		}
		const billions = 2 * kernelVectors * kernelVectors * kernelDepth / 1e9
		ours, theirs := billions/all[0].typical().cpu, billions/all[1].typical().cpu
		fmt.Printf("| %s | %.0f | %.0f | %.2f |\n", c.name, ours, theirs, ours/theirs)
	}
	return nil
}
