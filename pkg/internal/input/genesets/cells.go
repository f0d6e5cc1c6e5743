package genesets

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
)

// style is how a name is written. The genes of one file share a style or two, and set names often have another.
type style int

const (
	phrase      style = iota // T cells
	label                    // HALLMARK_HYPOXIA, GO:0006915
	locusTag                 // PF3D7_0100100
	accession                // ENSG00000141510
	number                   // 7157
	upperCase                // TP53, C1orf112
	capitalized              // Trp53
	lowerCase                // tp53
	styleCount
)

var isLocusTag = regexp.MustCompile(`^[A-Za-z][A-Za-z\d.-]*_[A-Za-z]*\d[\w.]*$`).MatchString

func styleOf(cell string) style {
	const longestSymbol = 15
	switch {
	case spelling.IsDigits(cell):
		return number
	case vocabulary.IsGeneAccession(cell):
		return accession
	case cell == "" || strings.Contains(cell, " "):
		return phrase
	case isLocusTag(cell):
		return locusTag
	case len(cell) > longestSymbol || strings.ContainsAny(cell, "_:/,") || spelling.Classify(cell) == spelling.Number:
		return label
	case !strings.ContainsFunc(strings.Replace(cell, "orf", "", 1), unicode.IsLower):
		return upperCase
	case unicode.IsLower(rune(cell[0])):
		return lowerCase
	}
	return capitalized
}

// isWords reports whether a cell is written as no gene is.
func isWords(cell string) bool { return styleOf(cell) <= label }

// styledLike returns a test of whether a cell has a style that is common among the examples.
func styledLike(examples []string) func(cell string) bool {
	const commonShare = 0.1
	var counts [styleCount]float64
	examples = vocabulary.Some(examples)
	for _, cell := range examples {
		counts[styleOf(cell)]++
	}
	return func(cell string) bool { return counts[styleOf(cell)] > commonShare*float64(len(examples)) }
}

// share returns about what share of the cells pass a test. It is 0 if there are none.
func share(cells []string, test func(string) bool) float64 {
	cells = vocabulary.Some(cells)
	n, _ := vocabulary.Count(cells, test)
	return float64(n) / float64(max(1, len(cells)))
}

func isKnownGene(cell string) bool {
	return vocabulary.IsWellKnownGene(strings.ToUpper(cell)) || vocabulary.IsGeneAccession(cell)
}

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

func cellAt(cells []string, c int) string {
	if c < 0 || c >= len(cells) {
		return ""
	}
	return cells[c]
}

// columnOf returns a cell for each row.
func columnOf(rows []delimited.Row, c int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = cellAt(row.Cells, c)
	}
	return cells
}

// filled returns the cells that are not empty.
func filled(cells []string) []string {
	return slices.DeleteFunc(slices.Clone(cells), spelling.IsMissing)
}

func countDistinct(cells []string) int {
	seen := map[string]bool{}
	for _, cell := range cells {
		seen[cell] = true
	}
	return len(seen)
}
