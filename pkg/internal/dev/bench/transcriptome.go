package main

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/sggm-step/sggm-step/pkg/internal/format"
)

// transcriptome holds one graph of all genes against WGCNA's modules of the same matrix.
func (b *bench) transcriptome() error {
	const genes, samples, factors = 20_000, 500, 400
	m := factorMatrix(genes, samples, genes, genes/factors)
	file, err := b.save(m, format.Parquet)
	if err != nil {
		return err
	}
	numbers, err := b.create("matrix.bin", func(w io.Writer) error { return binary.Write(w, binary.NativeEndian, m.Values) })
	if err != nil {
		return err
	}
	ours := func(flags ...string) func(int) (outcome, error) {
		return func(int) (outcome, error) {
			return b.runOf(b.program, file, append(flags, "--top=0", "--subset-size=0")...)
		}
	}
	all, err := b.inTurns(func(int) (outcome, error) {
		setup := fmt.Sprintf(`suppressMessages(library(WGCNA)); x <- matrix(readBin(file, "double", %d), %d)`, len(m.Values), samples)
		c, err := b.inR(setup, "blockwiseModules(x, power = 6)", numbers)
		return outcome{cost: c}, err
	}, ours(), ours("--threads=2"), ours("--context-genes=all"))
	if err != nil {
		return err
	}
	header("Program", "CPU s", "Over WGCNA's", "Wall s", "Peak MB")
	for i, name := range []string{"WGCNA's `blockwiseModules`, `power = 6`", "sggm-step", "sggm-step, two threads", "sggm-step, `--context-genes all`"} {
		o := all[i].typical()
		fmt.Printf("| %s | %s | %.2f | %.1f | %.0f |\n", name, all[i].cpuText(), o.cpu/all[0].typical().cpu, o.wall, o.peak)
	}
	return nil
}
