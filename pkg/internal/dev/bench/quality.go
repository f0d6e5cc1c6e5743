package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// quality shows how far each seed ends below one search of ten times the effort.
func (b *bench) quality() error {
	proteins, err := b.load(filepath.Join(b.data, "aml_rppa.csv"))
	if err != nil {
		return err
	}
	tumours, err := b.load(filepath.Join(b.data, "brca_rnaseq.parquet"))
	if err != nil {
		return err
	}
	for i, count := range tumours.Values {
		tumours.Values[i] = math.Log2(count + 1)
	}
	leukemia, err := b.load(leukemiaFile)
	if err != nil {
		return err
	}
	header("Data", "Samples", "CPU s", "Plain: median, worst", "Stratified: median, worst", "Gain of the strata at effort 10")
	for _, c := range []struct {
		name string
		data sggm.Data
	}{
		{"proteins, the first 11", dataOf(proteins, 0, 11)},
		{"proteins, all 51", dataOf(proteins, 0, 51)},
		{"breast cancer, the first 25", dataOf(tumours, 0, 25)},
		{"breast cancer, the next 50", dataOf(tumours, 25, 75)},
		{"leukemia, the first 30", dataOf(leukemia, 0, 30)},
		{"planted, 4 cliques of 5", plantedCliques(4, 5, 2000)},
		{"planted, 4 cliques of 6", plantedCliques(4, 6, 7500)},
	} {
		if err := b.compareEfforts(c.name, c.data); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) compareEfforts(name string, data sggm.Data) error {
	long, err := search.Run(b.ctx, data, search.Options{Penalty: defaultPenalty, Effort: 10, Seed: seeds + 1})
	if err != nil {
		return err
	}
	var plain, stratified []float64
	elapsed := stopwatch()
	for seed := uint64(1); seed <= seeds; seed++ {
		found, err := search.Run(b.ctx, data, search.Options{Penalty: defaultPenalty, Seed: seed, Threads: 1})
		if err != nil {
			return err
		}
		plain = append(plain, long.Plain.Score.Total-found.Plain.Score.Total)
		stratified = append(stratified, long.Model.Score.Total-found.Model.Score.Total)
	}
	summary := func(gaps []float64) string {
		slices.Sort(gaps)
		return fmt.Sprintf("%.1f, %.1f", gaps[seeds/2], gaps[seeds-1])
	}
	fmt.Printf("| %s | %d | %.1f | %s | %s | %.1f |\n", name, data.Samples(), elapsed()/seeds,
		summary(plain), summary(stratified), long.Model.Score.Total-long.Plain.Score.Total)
	return nil
}
