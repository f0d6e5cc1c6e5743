package genesets

import (
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
)

// verdict says whether a file has a set in each column.
type verdict int

const (
	notGMX verdict = iota
	mayBeGMX
	isGMX
)

// judge weighs GMX against GMT and tables. The tests go from the most telling to the least.
func (g *gmx) judge() verdict {
	if len(g.rows) < 2 || len(g.names) < 2 || widthOf(g.rows) > len(g.names) {
		return notGMX
	}
	columns := g.columns()
	if !g.holdsSets(columns) {
		return notGMX
	}
	// No line of a GMT file begins with an empty cell, na or a URL.
	if g.descriptions != nil && isPlaceholderOrURL(g.descriptions[0]) {
		return isGMX
	}
	// In a GMT file, the genes begin in the third column.
	from := 2
	inner := cellsOf(g.rows, from)
	if g.hasIndex || len(inner) == 0 {
		from, inner = 0, cellsOf(g.rows, 0)
	}
	isLikeGenes := styledLike(inner)
	if g.secondColumnDescribes(columns[1], isLikeGenes) || share(columns[0], isLikeGenes) < 0.5 {
		return notGMX
	}
	holes, resumes := g.gaps()
	switch {
	case g.descriptions != nil, isCountingUp(g.names), share(filled(g.names[from:]), isLikeGenes) < 0.5, share(filled(g.names), isLikeGenes) < 0.5:
		return isGMX
	case holes > 0 && resumes == 0 && share(g.names, isKnownGene) < 0.5, g.namesAreNoGenes(columns):
		return isGMX
	}
	return mayBeGMX
}

// holdsSets reports whether every column could be a named list of distinct genes.
func (g *gmx) holdsSets(columns [][]string) bool {
	for c, cells := range columns {
		isUnnamed := g.names[c] == "" || strings.EqualFold(g.names[c], "na") || strings.Contains(g.names[c], "://")
		if isUnnamed && (len(cells) > 0 || c == 1 && g.descriptions == nil && g.names[c] != "") ||
			3*countDistinct(cells) < 2*len(cells) || share(cells, isMeasurement) > 0.5 {
			return false
		}
	}
	return share(g.names, vocabulary.IsIDOrGeneAnnotation) <= 0.5
}

// secondColumnDescribes reports whether the second column is like the descriptions of a GMT file.
func (g *gmx) secondColumnDescribes(cells []string, isLikeGenes func(string) bool) bool {
	if len(cells) == 0 {
		// It may keep two sets apart, but then the names are no genes.
		return g.descriptions == nil && share(filled(g.names[2:]), isLikeGenes) >= 0.5
	}
	repeatsName := 0
	for _, row := range g.rows {
		if len(row.Cells) > 1 && strings.EqualFold(row.Cells[0], row.Cells[1]) {
			repeatsName++
		}
	}
	return share(cells, isLikeGenes) < 0.5 || 2*repeatsName > len(g.rows) && strings.EqualFold(g.names[0], g.names[1])
}

// gaps counts the rows with a hole, which a column that ends early leaves and a GMT line
// lacks, and the columns that resume below an empty cell, as they do when a line is longer than the last.
func (g *gmx) gaps() (holes, resumes int) {
	lastFilled := make([]int, len(g.names)) // counting rows from 1
	for i, row := range g.rows {
		isOpen, hasHole := false, false
		for c, cell := range row.Cells {
			if spelling.IsMissing(cell) || isSpreadsheetError(cell) {
				isOpen = isOpen || c != 1 // a GMT line may lack its description
				continue
			}
			if hasHole = isOpen; lastFilled[c] < i {
				resumes++
			}
			lastFilled[c] = i + 1
		}
		if hasHole {
			holes++
		}
	}
	return holes, resumes
}

// isCountingUp reports whether names are like C1, C2, C3 or 0, 1, 2.
func isCountingUp(names []string) bool {
	stem := strings.TrimRight(names[0], "0123456789")
	first, err := strconv.Atoi(names[0][len(stem):])
	for i, name := range names {
		if n, _ := strconv.Atoi(strings.TrimPrefix(name, stem)); n != first+i || !strings.HasPrefix(name, stem) {
			return false
		}
	}
	return err == nil && first <= 1
}

// namesAreNoGenes reports whether the first row shows a sign of a gene far more rarely than it would if it
// were a row like the others, while the first column does show it. The signs are to be well known or in
// another set, and to be either of these or to have a digit.
func (g *gmx) namesAreNoGenes(columns [][]string) bool {
	chance, names := 0.01, filled(g.names)
	if slices.ContainsFunc(names, isKnownGene) {
		return false
	}
	if len(g.names) < narrowestGMT { // as GMT, it would hold no set that can be used
		chance = 0.2
	}
	counts := map[string]int{}
	all := slices.Concat(columns...)
	for _, cell := range slices.Concat(g.names, all) {
		counts[cell]++
	}
	isSeen := func(cell string) bool { return counts[cell] > 1 || isKnownGene(cell) }
	for _, sign := range []func(string) bool{isSeen, func(cell string) bool { return hasDigit(cell) || isSeen(cell) }} {
		usual := share(all, sign) * float64(len(all)) / float64(len(all)+1)
		shown, _ := vocabulary.Count(names, sign)
		if float64(shown) >= usual*float64(len(names))/2 || share(columns[0], sign) < usual/2 {
			continue
		}
		if (distuv.Binomial{N: float64(len(names)), P: usual}).CDF(float64(shown)) < chance {
			return true
		}
	}
	return false
}

// isOneColumnGMX reports whether a single column begins with a name and GSEA's "na" or a URL.
// R's NA, in capitals, is a missing gene in a list.
func isOneColumnGMX(rows []delimited.Row) bool {
	if len(rows) < 3 {
		return false
	}
	name, description := rows[0].Cells[0], rows[1].Cells[0]
	return (description == "na" || strings.Contains(description, "://")) && !isKnownGene(name) && !vocabulary.IsIDHeader(name)
}
