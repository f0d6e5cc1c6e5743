package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// compare prints the row of one job, which an earlier release and this program each run with several seeds.
func (b *bench) compare(name, input string, flags ...string) error {
	if b.release == "" {
		return errors.New("it needs the program of an earlier release: give it with -release")
	}
	with := func(program string) func(int) (outcome, error) {
		return func(repeat int) (outcome, error) {
			return b.runOf(program, input, append(slices.Clip(flags), fmt.Sprint("--seed=", repeat+1))...)
		}
	}
	all, err := b.inTurns(with(b.release), with(b.program))
	if err == nil {
		then, now := all[0].typical(), all[1].typical()
		fmt.Printf("| %s | %s | %s | %.2f | %+.1f | %+.1f |\n", name, all[0].cpuText(), all[1].cpuText(), now.cpu/then.cpu, now.plain-then.plain, now.score-then.score)
	}
	return err
}

func releaseHeader() {
	header("Data", "Earlier release, CPU s", "This release", "Ratio", "Plain score, less the earlier", "Stratified score, the same")
}

// againstRelease measures whole runs with the default options.
func (b *bench) againstRelease() error {
	releaseHeader()
	if err := b.compare("`tcga_breast`, Hallmark sets", filepath.Join(b.data, "tcga_breast.csv.gz"), "--gene-sets="+filepath.Join(b.data, "hallmark.gmt")); err != nil {
		return err
	}
	const many = 100_000
	planted := plantedCliques(6, 5, many)
	for i, m := range []*expression.Matrix{
		{Genes: planted.Names, Samples: lists.Numbered("sample", many), Values: slices.Concat(planted.Columns...)}, factorMatrix(30, many, 30, 7),
	} {
		file, err := b.save(m, format.Parquet)
		if err != nil {
			return err
		}
		if err := b.compare("30 genes x 100,000 samples, "+[...]string{"six cliques with strata", "four hidden factors"}[i], file); err != nil {
			return err
		}
	}
	return nil
}

// scores compares the searches on the other real data, without the test of strata.
func (b *bench) scores() error {
	releaseHeader()
	counts, metabric := filepath.Join(b.data, "brca_rnaseq.parquet"), filepath.Join(b.data, "metabric_a.csv.gz")
	lung, breast := filepath.Join(b.data, "lung_a.csv.gz"), filepath.Join(b.data, "tcga_breast.csv.gz")
	for _, job := range [][]string{
		{"`lung_a`, one graph of 2,000", lung, "--transform=log2", "--top=2000", "--subset-size=0"},
		{"`lung_a`, modules", lung, "--transform=log2"},
		{"`tcga_breast`, one graph of 2,598", breast, "--top=0", "--subset-size=0"},
		{"leukemia, one graph of 1,000", leukemiaFile, "--normalize=none", "--subset-size=0"},
		{"leukemia, modules", leukemiaFile},
		{"`metabric_a`, one graph of 489", metabric, "--normalize=none", "--subset-size=0"},
		{"`metabric_a`, Hallmark sets", metabric, "--normalize=none", "--gene-sets=" + filepath.Join(b.data, "hallmark.gmt")},
		{"`brca_rnaseq`, one graph of 353", counts, "--transform=log2", "--subset-size=0"},
		{"`brca_rnaseq`, modules", counts, "--transform=log2"},
		{"the 51 proteins", filepath.Join(b.data, "aml_rppa.csv")},
	} {
		if err := b.compare(job[0], job[1], append(job[2:], "--permutations=0")...); err != nil {
			return err
		}
	}
	return nil
}
