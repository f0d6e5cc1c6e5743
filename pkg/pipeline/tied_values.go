package pipeline

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// tiedGenes holds, for each gene that has a quality.LargeTie, the number of samples in it.
type tiedGenes map[string]int

// findTiedGenes needs the values as they were read, because normalization moves tied values apart and ties others.
func findTiedGenes(ctx context.Context, d *dataset.Dataset) (tiedGenes, error) {
	tied, sizes := tiedGenes{}, make([]int, len(d.Genes))
	err := parallel.For(ctx, len(d.Genes), d.Threads, func(_, g int) error {
		sizes[g] = quality.LargeTie(d.Gene(g))
		return nil
	})
	for g, size := range sizes {
		if size > 0 {
			tied[d.Genes[g]] = size
		}
	}
	return tied, err
}

// warn names those that are in a subset or a context.
func (t tiedGenes) warn(d *dataset.Dataset, chosen []subsets.Subset, contextGenes []string) {
	used := slices.Concat(append(lists.Map(chosen, func(s subsets.Subset) []string { return s.Genes }), contextGenes)...)
	names := lists.Distinct(slices.DeleteFunc(used, func(gene string) bool { return t[gene] == 0 }))
	if len(names) > 0 {
		most := slices.Max(lists.Map(names, func(gene string) int { return t[gene] }))
		d.Remarks.Warn("in %s, many samples (up to %d) have one value other than the gene's lowest: %s; such ties can fake links and findings, "+
			"so if they stand for missing values, leave those cells empty and add --impute", prose.Count(len(names), "gene"), most, prose.SomeOf(names))
	}
}
