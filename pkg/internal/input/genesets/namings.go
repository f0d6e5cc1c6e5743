package genesets

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Naming is a set's genes as one column of a table names them, such as by probe where another has symbols.
type Naming struct {
	// Column reads as in "the column \"probe\"".
	Column string
	Genes  []string
}

// otherNamings returns the columns that may name the same genes as the gene column does.
func (t *table) otherNamings(hasLists bool) (columns []int) {
	const most = 8
	genes := t.levels(t.gene)
	for c := 0; c < t.width && len(columns) < most && !hasLists; c++ {
		cells, header := filled(columnOf(t.rows, c)), cellAt(t.header, c)
		if c == t.gene || c == t.set || !holdsGenes(cells) || 2*countDistinct(cells) < genes || share(cells, isMeasurement) > 0.5 {
			continue
		}
		// Any whole numbers would match some Entrez ids.
		if share(cells, spelling.IsDigits) <= 0.5 || vocabulary.IsIDHeader(header) || vocabulary.EndsInID(header) {
			columns = append(columns, c)
		}
	}
	return columns
}

// AllNames returns the genes of some sets, in every naming.
func AllNames(sets []Set) (names []string) {
	for _, set := range sets {
		names = append(names, set.Genes...)
		for _, other := range set.Others {
			names = append(names, other.Genes...)
		}
	}
	return lists.Distinct(names)
}

// Matching returns the sets in the naming that finds most genes of a matrix, and its column, which is empty for the sets' own.
// Another naming must find nearly all that the own one does, or it may name other genes, such as each one's partner.
func Matching(sets []Set, index *geneid.Index) (_ []Set, column string) {
	const nearlyAll = 0.9
	if len(sets) == 0 || len(sets[0].Others) == 0 {
		return sets, ""
	}
	find := func(sets []Set) []int {
		return index.Match(lists.Distinct(slices.Concat(lists.Map(sets, func(s Set) []string { return s.Genes })...))).Genes
	}
	own := find(sets)
	best, most := sets, len(own)
	for c, naming := range sets[0].Others {
		renamed := lists.Map(sets, func(s Set) Set { return Set{Name: s.Name, Description: s.Description, Genes: s.Others[c].Genes} })
		found := find(renamed)
		if shared := len(own) + len(found) - len(lists.Distinct(slices.Concat(own, found))); len(found) > most && float64(shared) >= nearlyAll*float64(len(own)) {
			best, most, column = renamed, len(found), naming.Column
		}
	}
	return best, column
}
