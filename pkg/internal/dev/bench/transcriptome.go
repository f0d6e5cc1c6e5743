package main

import (
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

var transcriptomeFlags = []string{"--transform=log2", "--top=20000", "--subset-size=0"}

// lungCohort writes the two halves of the lung cohort as one CSV file, and returns its path.
func (b *bench) lungCohort() (string, error) {
	first, err := b.load(filepath.Join(b.data, "lung_a.csv.gz"))
	if err != nil {
		return "", err
	}
	second, err := b.load(filepath.Join(b.data, "lung_b.csv.gz"))
	if err != nil {
		return "", err
	}
	if !slices.Equal(first.Genes, second.Genes) {
		return "", fmt.Errorf("the halves of the lung cohort in %s have different genes", b.data)
	}
	whole := &expression.Matrix{Genes: first.Genes, Samples: slices.Concat(first.Samples, second.Samples)}
	for g := range whole.Genes {
		whole.Values = append(append(whole.Values, first.Gene(g)...), second.Gene(g)...)
	}
	return b.save(whole, format.CSV)
}

// prepared measures the stage prepare, and returns the genes that it chose, as they are after preprocessing.
func (b *bench) prepared(file string) (c cost, columns [][]float64, err error) {
	folder := workdir.Folder{Store: storage.New(), URI: filepath.Join(b.scratch, "prepared")}
	defer os.RemoveAll(folder.URI)
	if c, _, err = b.timed(append([]string{b.program, "prepare", "--input", file, "--output", folder.URI, "--threads=1"}, transcriptomeFlags...)...); err != nil {
		return c, nil, err
	}
	folder, plan, err := series.Locate(b.ctx, folder)
	if err != nil {
		return c, nil, err
	}
	shard, err := folder.ReadShard(b.ctx, plan, plan.Subsets)
	if err != nil {
		return c, nil, err
	}
	return c, shard.Data(plan.Subsets[0]).Columns, nil
}

// transcriptome holds one graph of the lung cohort's most variable genes against WGCNA's modules of the same genes.
func (b *bench) transcriptome() error {
	file, err := b.lungCohort()
	if err != nil {
		return err
	}
	preparing, genes, err := b.prepared(file)
	if err != nil {
		return err
	}
	values := slices.Concat(genes...)
	numbers, err := b.create("matrix.bin", func(w io.Writer) error { return binary.Write(w, binary.NativeEndian, values) })
	if err != nil {
		return err
	}
	ours := func(flags ...string) func(int) (outcome, error) {
		return func(int) (outcome, error) {
			return b.runOf(b.program, file, append(flags, transcriptomeFlags...)...)
		}
	}
	all, err := b.inTurns(func(int) (outcome, error) {
		setup := fmt.Sprintf(`suppressMessages(library(WGCNA)); x <- matrix(readBin(file, "double", %d), %d)`, len(values), len(genes[0]))
		c, err := b.inR(setup, "blockwiseModules(x, power = 6)", numbers)
		return outcome{cost: c}, err
	}, ours(), ours("--threads=2"), ours("--programmes=0"), ours("--context-genes=all"))
	if err != nil {
		return err
	}
	header("Program", "CPU s", "Over WGCNA's", "Wall s", "Busy cores", "Peak MB")
	for i, name := range []string{"WGCNA's `blockwiseModules`, `power = 6`", "sggm-step", "sggm-step, two threads", "sggm-step, `--programmes 0`", "sggm-step, `--context-genes all`"} {
		o := all[i].typical()
		fmt.Printf("| %s | %s | %.2f | %.1f | %.2f | %.0f |\n", name, all[i].cpuText(), o.cpu/all[0].typical().cpu, o.wall, o.cpu/o.wall, o.peak)
	}
	fmt.Printf("| its stage `prepare` alone | %.1f | | %.1f | | %.0f |\n", preparing.cpu, preparing.wall, preparing.peak)
	return nil
}
