package symbols

import (
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Cleaned returns "" for a cell that says that a gene has no symbol.
func Cleaned(cell string) string {
	if cell == "---" || spelling.IsMissing(cell) { // Affymetrix writes three dashes
		return ""
	}
	return cell
}

// looksLikeSymbol is false for a description, a number and a database's accession.
func looksLikeSymbol(cell string) bool {
	first := append(members(cell), "")[0]
	return first != "" && !strings.Contains(first, " ") && spelling.Classify(first) == spelling.Word && !geneid.IsAccession(first) && !vocabulary.IsGeneAccession(first)
}

// Likeness says how much the cells of a column look like gene symbols. It is 0 if they do not, 1 if they may be, and more for each well-known gene.
func Likeness(cells []string) int {
	// Genes without a symbol often have their id in its place, and can be the greater part of a genome.
	const leastSymbols, leastDistinct = 0.2, 0.1
	cells = slices.DeleteFunc(lists.Map(cells, Cleaned), func(cell string) bool { return cell == "" })
	some, distinct := vocabulary.Some(cells), lists.Distinct(cells)
	alike, _ := vocabulary.Count(some, looksLikeSymbol)
	_, areWords := vocabulary.Most(some, func(cell string) bool { return strings.Contains(append(members(cell), "")[0], " ") })
	if alike == 0 || areWords || float64(alike) < leastSymbols*float64(len(some)) || float64(len(distinct)) < leastDistinct*float64(len(cells)) {
		return 0
	}
	known, _ := vocabulary.Count(distinct, func(cell string) bool { return vocabulary.IsWellKnownGene(strings.ToUpper(cell)) })
	return 1 + known
}

// Column returns the one of a matrix's other id columns that holds the symbols of its ids, or nil.
func Column(ids []string, others [][]string) (best []string) {
	if len(others) == 0 {
		return nil
	}
	// Ids that are well-known genes are symbols already.
	most := Likeness(ids)
	if most == 1 {
		most = 0
	}
	for _, column := range others {
		if likeness := Likeness(column); likeness > most {
			best, most = column, likeness
		}
	}
	return best
}
