package genesets

import (
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// file is a file of gene sets as rows of cells.
type file struct {
	rows, comments      []delimited.Row
	hasTabs, isNamedGMX bool
	listName            string // for a set without a name
}

// parse tells how the sets are laid out in the rows, and reads them.
func parse(f file, notes *frame.Notes) ([]Set, error) {
	if len(f.rows) == 0 {
		return nil, fault.Inputf("it holds no genes")
	}
	widest := widthOf(f.rows)
	if widest == 1 {
		if t := tableByValues(spacedPairs(f.rows)); t != nil && t.set >= 0 {
			return t.sets(f.listName, notes), nil
		}
		if isOneColumnGMX(f.rows) {
			return []Set{{Name: f.rows[0].Cells[0], Description: f.rows[1].Cells[0], Genes: columnOf(f.rows[2:], 0)}}, nil
		}
		return fromList(f.rows, f.listName, notes)
	}
	rows := f.rows[slices.IndexFunc(f.rows, func(row delimited.Row) bool { return len(row.Cells) > 1 }):] // without titles
	if t := tableByHeader(rows); t != nil {
		return t.sets(f.listName, notes), nil
	}
	if isGeneList(f.rows, f.hasTabs) {
		return []Set{{Name: f.listName, Genes: f.rows[0].Cells}}, nil
	}
	columns := newGMX(rows, f.comments)
	verdict := columns.judge()
	if verdict == isGMX {
		return columns.sets(notes), nil
	}
	if t := tableByValues(rows); t != nil {
		return t.sets(f.listName, notes), nil
	}
	switch {
	case verdict == mayBeGMX && f.isNamedGMX:
		notes.Warnf("its cells do not show whether a set is a row (GMT) or a column (GMX); it was read as GMX because of its name")
		return columns.sets(notes), nil
	case verdict == mayBeGMX && widest == 2:
		return nil, fault.Inputf(`it has two columns, and no header says which holds the genes; head that one "gene", or, if each column is a set (GMX), add a row of "na" under the set names`)
	case widest == 2 || endsInMeasurements(f.rows):
		return nil, fault.Inputf(`it is a table, but no header says which column holds the genes; head that column "gene", and any column of set names "set"`)
	case verdict == mayBeGMX:
		notes.Warnf(`it was read as GMT, with a set in each row, but it could be GMX, with a set in each column; if it is, add a row of "na" under the set names`)
	}
	return fromGMT(rows, notes)
}

func widthOf(rows []delimited.Row) (widest int) {
	for _, row := range rows {
		widest = max(widest, len(row.Cells))
	}
	return widest
}

// spacedPairs returns the rows of a table whose two columns are separated by a space, or else nil.
func spacedPairs(rows []delimited.Row) (pairs []delimited.Row) {
	for i, row := range rows {
		words := strings.Fields(strings.ReplaceAll(row.Cells[0], `"`, " "))
		if len(words) == 2 {
			pairs = append(pairs, delimited.Row{Cells: words, Line: row.Line})
		} else if i > 0 {
			return nil
		}
	}
	if !slices.ContainsFunc(slices.Concat(columnOf(pairs, 0), columnOf(pairs, 1)), isKnownGene) {
		return nil // names of two words, such as those of metabolites
	}
	return pairs
}

// endsInMeasurements reports whether the last row holds measurements, as that of a table of results does.
func endsInMeasurements(rows []delimited.Row) bool {
	last := rows[len(rows)-1].Cells
	return slices.ContainsFunc(last[min(2, len(last)):], isMeasurement)
}

func isMeasurement(cell string) bool {
	return spelling.Classify(cell) == spelling.Number && !spelling.IsDigits(cell)
}
