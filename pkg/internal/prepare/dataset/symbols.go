package dataset

import (
	"maps"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/genenames"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// NameGenes sets Symbols, from a table or, if that is nil, from the matrix's own second id column, and lets Index find
// the genes by them. Of several genes with one symbol it finds only one, and warns if that symbol is among those wanted.
// A symbol that the user has typed stays ambiguous, as the id is as easy to type.
func (d *Dataset) NameGenes(table *genenames.Table, wanted, typed []string) error {
	d.Symbols = d.Description.Symbols
	if table != nil {
		names, err := table.Of(d.Genes)
		if err != nil {
			return err
		}
		if names.Listed == 0 {
			return table.NamesNone(d.Genes)
		}
		d.takeNames(names, table.Warnings)
	}
	d.chooseAmongProbes(wanted, typed)
	return nil
}

func (d *Dataset) takeNames(names genenames.Names, warnings []string) {
	d.Remarks.Log.Info("read the gene names", "ids", names.IDColumn, "symbols", names.SymbolColumn, "listed", names.Listed, "of", len(d.Genes))
	for _, warning := range warnings {
		d.Remarks.Warn("%s", warning)
	}
	if 2*names.Listed < len(d.Genes) {
		d.Remarks.Warn("--gene-names lists only %d of the %d genes, so the others go by their ids", names.Listed, len(d.Genes))
	}
	if len(names.Disputed) > 0 {
		d.Remarks.Warn("--gene-names gives %s several symbols, of which the first is shown: %s", prose.Count(len(names.Disputed), "gene"), prose.SomeOf(names.Disputed))
	}
	vocabulary.WarnOfDates(slices.Compact(slices.Sorted(maps.Values(names.Symbols))), d.Remarks.Warn)
	for gene, aliases := range d.Description.Aliases {
		names.Aliases[gene] = append(names.Aliases[gene], aliases...)
	}
	d.Symbols, d.Description.Aliases = names.Symbols, names.Aliases
}

// chooseAmongProbes leaves each symbol as an alias of one gene: of the usable ones, that with the highest mean, as for duplicates.
func (d *Dataset) chooseAmongProbes(wanted, typed []string) {
	probes := map[string][]int{}
	for g, gene := range d.Genes {
		if symbol := d.Symbols[gene]; symbol != "" {
			probes[symbol] = append(probes[symbol], g)
		}
	}
	isWanted, isTyped := lists.Among(lists.Map(wanted, geneid.Fold)), lists.Among(lists.Map(typed, geneid.Fold))
	var choices []string
	for _, symbol := range slices.Sorted(maps.Keys(probes)) {
		if len(probes[symbol]) == 1 || isTyped(geneid.Fold(symbol)) {
			continue
		}
		best := quality.Highest(d.Matrix, probes[symbol])
		for _, g := range probes[symbol] {
			if gene := d.Genes[g]; g != best {
				d.Description.Aliases[gene] = slices.DeleteFunc(d.Description.Aliases[gene], func(alias string) bool { return alias == symbol })
			}
		}
		if isWanted(geneid.Fold(symbol)) {
			choices = append(choices, symbol+" is "+d.Genes[best])
		}
	}
	if len(choices) > 0 {
		d.Remarks.Warn("the matrix has several ids for %s asked for by symbol, so the id with the highest mean stands for each: %s", prose.Count(len(choices), "gene"), prose.SomeOf(choices))
	}
}
