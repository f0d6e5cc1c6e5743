package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
)

func (b *bench) graphs() error {
	header("Genes", "CPU s", "Peak MB")
	for _, genes := range []int{500, 1000, 2000, 5000} {
		file, err := b.save(factorMatrix(genes, 500, genes, 25), format.Parquet)
		if err != nil {
			return err
		}
		o, err := b.run(file, "--top=0", "--subset-size=0")
		if err != nil {
			return err
		}
		fmt.Printf("| %d | %.1f | %.0f |\n", genes, o.cpu, o.peak)
	}
	return nil
}

func (b *bench) runs() error {
	const genes, size = 20_000, 30
	header("Samples", "Subsets", "Threads", "Permutations", "Wall s", "CPU s", "Peak MB")
	for _, c := range []struct{ samples, subsets, threads, permutations int }{
		{1000, 50, 1, 0}, {1000, 50, 2, 0}, {1000, 50, 2, 1000}, {10_000, 50, 2, 0},
	} {
		file, err := b.save(factorMatrix(genes, c.samples, size, 6), format.Parquet)
		if err != nil {
			return err
		}
		var text strings.Builder
		for g := range c.subsets * size {
			if g%size == 0 {
				fmt.Fprintf(&text, "\nset%d\tna", g/size)
			}
			text.WriteString("\t" + geneName(g))
		}
		sets, err := b.create("sets.gmt", func(w io.Writer) error { _, err := io.WriteString(w, text.String()); return err })
		if err != nil {
			return err
		}
		o, err := b.run(file, "--gene-sets", sets, fmt.Sprint("--threads=", c.threads), fmt.Sprint("--permutations=", c.permutations))
		if err != nil {
			return err
		}
		fmt.Printf("| %d | %d | %d | %d | %.1f | %.1f | %.0f |\n", c.samples, c.subsets, c.threads, c.permutations, o.wall, o.cpu, o.peak)
	}
	return nil
}

func (b *bench) reading() error {
	header("Format", "Samples", "CPU s", "Peak MB")
	for _, fileFormat := range []format.Format{format.Parquet, format.Arrow, format.TSV} {
		for _, samples := range []int{500, 5000} {
			file, err := b.save(factorMatrix(20_000, samples, 1000, 25), fileFormat)
			if err != nil {
				return err
			}
			c, _, err := b.timed(b.program, "inspect", "--input", file)
			if err != nil {
				return err
			}
			fmt.Printf("| %s | %d | %.1f | %.0f |\n", fileFormat, samples, c.cpu, c.peak)
		}
	}
	return nil
}
