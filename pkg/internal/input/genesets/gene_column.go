package genesets

import (
	"regexp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
)

// tableByHeader returns the table whose header names a column of genes, or nil.
func tableByHeader(rows []delimited.Row) *table {
	header := rows[0].Cells
	gene := slices.IndexFunc(header, isGeneHeader)
	// In the second cell, "genes" may be the description of a GMT line.
	if gene < 0 || len(header) < widthOf(rows)-1 || len(rows) < 2 || gene == 1 && len(header) > 2 && !looksLikeHeader(header) {
		return nil
	}
	t := newTable(rows)
	t.chooseSetColumn()
	return t
}

func looksLikeHeader(cells []string) bool {
	return cells[0] == "" || vocabulary.IsIDHeader(cells[0]) ||
		slices.ContainsFunc(cells, func(name string) bool { return isSetHeader(name) || vocabulary.IsGeneAnnotation(name) })
}

// tableByValues returns the table that the values of the rows show them to be, or nil.
func tableByValues(rows []delimited.Row) *table {
	const maxColumns = 1000 // WGCNA's tables have two for each module
	width := widthOf(rows)
	if len(rows) < 4 || width > len(rows[0].Cells)+1 || width > maxColumns {
		return nil
	}
	t := newTable(rows)
	isAlone := true
	if t.gene < 0 || !holdsGenes(filled(columnOf(t.rows, t.gene))) {
		if t.gene, isAlone = t.findGeneColumn(); t.gene < 0 {
			return nil
		}
	}
	if !t.hasHeader() {
		t.header, t.rows, t.width = nil, rows, width
	}
	t.chooseSetColumn()
	if mayBeGMT(rows) && !t.outweighsGMT(rows[0].Cells) {
		return nil
	}
	if t.set < 0 && (t.header == nil || !isAlone || !t.isSurelyGenes()) {
		return nil
	}
	return t
}

// mayBeGMT reports whether each row begins with a name of its own, and has no measurements.
func mayBeGMT(rows []delimited.Row) bool {
	names := columnOf(rows, 0)
	return widthOf(rows) > 2 && names[0] != "" && 2*countDistinct(names) > len(names) && !endsInMeasurements(rows)
}

// outweighsGMT reports whether the table is a better reading than GMT of rows that begin with top.
func (t *table) outweighsGMT(top []string) bool {
	if t.set < 0 || 2*t.levels(t.set) > len(t.rows) {
		return false
	}
	if t.width < narrowestGMT && !isGMTLine(top) {
		return true
	}
	isLikeGenes := styledLike(filled(columnOf(t.rows, t.gene)))
	name := cellAt(t.header, t.set)
	return (isSetHeader(name) || isGroupHeader(name) || t.hasNumbersUnderWord()) && share(top[min(2, len(top)):], isLikeGenes) < 1
}

// hasNumbersUnderWord reports whether a column that would hold a GMT file's genes has numbers below a header.
func (t *table) hasNumbersUnderWord() bool {
	for c := 2; c < len(t.header); c++ {
		if !hasDigit(t.header[c]) && !isKnownGene(t.header[c]) && t.header[c] != "" && share(columnOf(t.rows, c), spelling.IsDigits) == 1 {
			return true
		}
	}
	return false
}

func holdsGenes(cells []string) bool {
	return countDistinct(cells) > 2 && share(cells, isWords) < 0.5 && !vocabulary.IsRowNumbers(cells)
}

// findGeneColumn returns the column with the most distinct names that could be genes, or -1.
// A header such as "names" and well-known genes speak for a column, and plain numbers against it.
// isAlone is false if another column has names of the same style.
func (t *table) findGeneColumn() (best int, isAlone bool) {
	best, bestScore := -1, 0.0
	var candidates []int
	for c := range t.width {
		cells := filled(columnOf(t.rows, c))
		if !holdsGenes(cells) || 2*len(cells) < len(t.rows) {
			continue
		}
		score := float64(countDistinct(cells)) * (1 + share(cells, isKnownGene)/2)
		if share(cells, spelling.IsDigits) > 0.5 {
			score *= 0.45
		} else if vocabulary.IsIDHeader(t.header[c]) {
			score *= 3
		}
		if candidates = append(candidates, c); score > bestScore {
			best, bestScore = c, score
		}
	}
	isLikeBest := styledLike(filled(columnOf(t.rows, best)))
	return best, !slices.ContainsFunc(candidates, func(c int) bool { return c != best && share(filled(columnOf(t.rows, c)), isLikeBest) > 0.5 })
}

// isSurelyGenes reports whether the gene column has more to show for itself than distinct names.
func (t *table) isSurelyGenes() bool {
	return isGeneHeader(t.header[t.gene]) || slices.ContainsFunc(vocabulary.Some(columnOf(t.rows, t.gene)), isKnownGene)
}

var isDefaultHeader = regexp.MustCompile(`^([VX]?[012]|x|)$`).MatchString

// hasHeader reports whether the first row is a header, and not a row like the others.
func (t *table) hasHeader() bool {
	top := t.header[t.gene]
	switch {
	case vocabulary.IsIDHeader(top), top == "", !slices.ContainsFunc(t.header, func(name string) bool { return !isDefaultHeader(name) }):
		return true
	case isKnownGene(top):
		return false
	}
	for c, name := range t.header {
		if c != t.gene && name != "" && (spelling.Classify(name) == spelling.Number || slices.Contains(columnOf(t.rows, c), name)) {
			return false
		}
	}
	return true
}
