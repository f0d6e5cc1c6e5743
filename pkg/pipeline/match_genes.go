package pipeline

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/genenames"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// nameBothCohorts settles the symbols of a second cohort. The table, which may be nil, can be for its genes, for
// those of the analysis, or for both. The analysis also takes the symbols that the second cohort has for its very ids.
func nameBothCohorts(d *dataset.Dataset, table *genenames.Table, found *results.Results, genes, needed []string) error {
	if table != nil {
		first, err := table.Of(genes)
		if err != nil {
			return err
		}
		found.AddSymbols(first.Symbols)
		if second, err := table.Of(d.Genes); err == nil && second.Listed == 0 && first.Listed > 0 {
			table = nil
		}
	}
	isOwnID := lists.Among(d.Genes)
	if err := d.NameGenes(table, lists.Map(slices.DeleteFunc(slices.Clone(needed), isOwnID), found.Symbols().Symbol), nil); err != nil {
		return err
	}
	found.AddSymbols(d.Symbols)
	return nil
}

// geneMatcher finds the genes of an analysis among those of a second cohort.
type geneMatcher struct {
	*geneid.Index
	genes []string
	// symbols are those of the analysis.
	symbols *symbols.Table
}

// find goes by a gene's id, and else by its symbol.
func (m geneMatcher) find(id string) []int {
	if found := m.Find(id); found != nil {
		return found
	}
	return m.Find(m.symbols.Symbol(id))
}

// rows returns the row of each id that means one gene, and notes in lacking why another does not. Probes of one gene may share a row.
func (m geneMatcher) rows(ids []string, lacking map[string]string) map[string]int {
	idsOf := map[int][]string{}
	for _, id := range ids {
		if found := m.find(id); len(found) == 1 {
			idsOf[found[0]] = append(idsOf[found[0]], id)
		} else if len(found) > 1 {
			lacking[id] = "ambiguous: it could mean any of " + prose.SomeOf(lists.Pick(m.genes, found))
		}
	}
	rows := map[string]int{}
	for row, rivals := range idsOf {
		// A name that fits whole goes before one that fits only by a part.
		distinct := lists.Distinct(lists.Map(rivals, m.symbols.Symbol))
		whole, areProbes := lists.Keep(distinct, lists.Map(distinct, m.FitsWhole)), len(distinct) == 1
		for _, id := range rivals {
			if areProbes || id == m.genes[row] || len(whole) == 1 && m.symbols.Symbol(id) == whole[0] {
				rows[id] = row
			} else {
				lacking[id] = fmt.Sprintf("ambiguous: %s all match %s", prose.SomeOf(rivals), m.genes[row])
			}
		}
	}
	return rows
}
