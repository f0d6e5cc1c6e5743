package genesets

import (
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// fromList reads a list with a gene on each line, or genes separated by spaces.
func fromList(rows []delimited.Row, name string, notes *frame.Notes) ([]Set, error) {
	set := Set{Name: name}
	spaced := 0
	for _, row := range rows {
		if strings.Contains(row.Cells[0], " ") {
			spaced++
		}
	}
	for i, row := range rows {
		cell := row.Cells[0]
		words := strings.Fields(cell)
		switch {
		case i < 3 && (vocabulary.IsIDHeader(cell) || cell == "x" || strings.HasPrefix(cell, ">")):
			set.Genes = nil // a header, and so whatever came before is a title
		case len(words) > 2 && isGMTLine(words):
			return nil, fault.Inputf("line %d looks like a GMT line with spaces in place of tabs; part its cells with tabs", row.Line)
		case len(words) > 2 && spaced == len(rows):
			set.Genes = append(set.Genes, words...)
		case len(words) > 1 && i == 0 && spaced == 1 && len(rows) > 1:
			notes.Warnf("line %d, %s, was taken for a title", row.Line, prose.Quote(cell))
		default:
			set.Genes = append(set.Genes, cell)
		}
	}
	if len(set.Genes) == 0 {
		return nil, fault.Inputf("it holds a header and no genes")
	}
	return []Set{set}, nil
}

// isGeneList reports whether every cell is a gene, as in "TP53, MDM2, CDKN1A".
func isGeneList(rows []delimited.Row, tabs bool) bool {
	if slices.ContainsFunc(rows, func(row delimited.Row) bool { return isGMTLine(row.Cells) }) {
		return false
	}
	cells := rows[0].Cells
	return len(rows) == 1 && (!tabs || len(cells) < 3 || isKnownGene(cells[0]) && isKnownGene(cells[1]))
}
