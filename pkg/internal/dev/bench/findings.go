package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// manyFindings measures the stage merge where half of all pairs of genes are findings.
func (b *bench) manyFindings() error {
	header("Genes", "Findings", "CPU s", "Peak MB")
	for _, genes := range []int{1000, 2000} {
		output := filepath.Join(b.scratch, "findings")
		if err := b.fitTwoBlocks(genes, output); err != nil {
			return err
		}
		c, _, err := b.timed(b.program, "merge", "--output", output, "--threads=1")
		if err != nil {
			return err
		}
		summary, err := b.summaryOf(output)
		if err != nil {
			return err
		}
		fmt.Printf("| %d | %d | %.1f | %.0f |\n", genes, summary.FindingCount, c.cpu, c.peak)
		if err := os.RemoveAll(output); err != nil {
			return err
		}
	}
	return nil
}

// fitTwoBlocks runs the stages before merge.
func (b *bench) fitTwoBlocks(genes int, output string) error {
	samples := lists.Numbered("sample", 400)
	data, group := scenario.TwoBlocks(genes, len(samples), rand.New(rand.NewPCG(1, 1)))
	file, err := b.save(&expression.Matrix{Genes: data.Names, Samples: samples, Values: slices.Concat(data.Columns...)}, format.Parquet)
	if err != nil {
		return err
	}
	rows := lists.Map(lists.Sequence(len(samples)), func(s int) string { return samples[s] + "," + group.Labels[s] + "\n" })
	sheet, err := b.create("sheet.csv", func(w io.Writer) error {
		_, err := io.WriteString(w, "sample,group\n"+strings.Join(rows, ""))
		return err
	})
	if err != nil {
		return err
	}
	_, _, err = b.timed(b.program, "prepare", "--input", file, "--output", output, "--contexts", sheet, "--pairs=all", "--top=0", "--subset-size=0", "--normalize=none")
	if err == nil {
		_, _, err = b.timed(b.program, "fit", "--output", output, "--shard=0")
	}
	return err
}
