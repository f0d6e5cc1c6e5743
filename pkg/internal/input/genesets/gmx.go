package genesets

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// gmx is a file's rows, taken as a set in each column.
type gmx struct {
	names, descriptions []string        // descriptions may be nil
	rows                []delimited.Row // of genes
	// hasIndex is set if a first column of row numbers was dropped.
	hasIndex bool
}

// newGMX takes at least one row. It restores the rows that were taken for comments.
func newGMX(rows, comments []delimited.Row) *gmx {
	top, width := rows[0], widthOf(rows)
	rows = slices.Clone(rows)
	for _, row := range comments {
		if row.Line > top.Line && isSpreadsheetError(row.Cells[0]) {
			rows = append(rows, row)
		}
		// A header that begins with # stands right above a row of genes or of descriptions.
		if row.Line == top.Line-1 && len(row.Cells) == width && !slices.Contains(row.Cells, "") && !slices.ContainsFunc(row.Cells, isKnownGene) &&
			(share(top.Cells, isKnownGene) > 0.5 || share(top.Cells, isPlaceholderOrURL) == 1) {
			rows = append(rows, delimited.Row{Cells: append([]string{strings.TrimLeft(row.Cells[0], "# ")}, row.Cells[1:]...), Line: row.Line})
		}
	}
	slices.SortStableFunc(rows, func(a, b delimited.Row) int { return cmp.Compare(a.Line, b.Line) })
	g := &gmx{names: rows[0].Cells, rows: rows[1:]}
	isShort := len(g.names) == width-1 // as R's write.table leaves it
	if g.hasIndex = vocabulary.IsRowNumbers(columnOf(g.rows, 0)) && (isShort || !spelling.IsDigits(g.names[0])); g.hasIndex {
		if !isShort {
			g.names = g.names[1:]
		}
		for i := range g.rows {
			g.rows[i].Cells = g.rows[i].Cells[1:]
		}
	}
	if len(g.rows) > 1 && g.isDescriptions(g.rows[0].Cells, g.rows[1:]) {
		g.descriptions, g.rows = g.rows[0].Cells, g.rows[1:]
	}
	return g
}

func isSpreadsheetError(cell string) bool {
	return slices.Contains([]string{"#N/A", "#NA", "#REF!", "#VALUE!", "#NAME?", "#NULL!"}, cell)
}

func isPlaceholderOrURL(cell string) bool {
	return spelling.IsMissing(cell) || strings.Contains(cell, "://")
}

// isDescriptions reports whether cells, which come right after the names, describe the sets whose genes are below.
func (g *gmx) isDescriptions(cells []string, below []delimited.Row) bool {
	isLikeGenes, described := styledLike(cellsOf(below, 0)), 0
	for c, cell := range cells {
		switch isRepeated := len(cells) > 1 && cell == cells[0] && cell == cells[1]; {
		case isKnownGene(cell) && cell != cellAt(g.names, c):
			return false
		case isPlaceholderOrURL(cell) || cell == cellAt(g.names, c):
			described++
		case !isLikeGenes(cell) && (isWords(cell) || !hasDigit(cell) || isRepeated):
			described++
		}
	}
	return 4*described >= 3*len(cells) && described > 0
}

// cellsOf returns the filled cells of some evenly spread rows, from a column on.
func cellsOf(rows []delimited.Row, from int) (cells []string) {
	for i := 0; i < len(rows); i += 1 + len(rows)/200 {
		cells = append(cells, filled(rows[i].Cells[min(from, len(rows[i].Cells)):])...)
	}
	return cells
}

// columns returns the filled cells under each name.
func (g *gmx) columns() [][]string {
	columns := make([][]string, len(g.names))
	for _, row := range g.rows {
		for c, cell := range row.Cells[:min(len(row.Cells), len(columns))] {
			if !spelling.IsMissing(cell) && !isSpreadsheetError(cell) {
				columns[c] = append(columns[c], cell)
			}
		}
	}
	return columns
}

func (g *gmx) sets(notes *frame.Notes) (sets []Set) {
	var bare []string
	for c, genes := range g.columns() {
		if g.names[c] == "" { // a column that only keeps two others apart
			continue
		}
		if len(genes) == 0 {
			bare = append(bare, g.names[c])
		}
		sets = append(sets, Set{Name: g.names[c], Description: cellAt(g.descriptions, c), Genes: genes})
	}
	warnOfEmptySets(bare, notes)
	return sets
}

func warnOfEmptySets(names []string, notes *frame.Notes) {
	if len(names) > 0 {
		notes.Warnf("some sets have no genes: %s", prose.QuoteSome(names))
	}
}
