package genesets

import (
	"regexp"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// narrowestGMT is how many cells a GMT line needs for the three genes of the smallest graph.
const narrowestGMT = 5

// isGMTLine reports whether the second cell is a description and not a gene.
func isGMTLine(cells []string) bool {
	return len(cells) > 2 && (spelling.IsMissing(cells[1]) || strings.Contains(cells[1], "://") || strings.Contains(cells[1], " "))
}

var weighted = regexp.MustCompile(`^(.+),-?\d+(\.\d+)?$`) // as Enrichr writes genes

// fromGMT reads a set from each line: its name, a description, and its genes.
func fromGMT(rows []delimited.Row, notes *frame.Notes) (sets []Set, err error) {
	var bare, described []string
	for _, row := range rows {
		cells := row.Cells
		switch {
		case cells[0] == "":
			return nil, fault.Inputf("line %d has no set name in its first cell; add one", row.Line)
		case len(cells) == 1 && strings.Contains(cells[0], " "):
			notes.Warnf("line %d, %s, has no tabs and was taken for a note", row.Line, prose.Quote(cells[0]))
			continue
		case len(cells) < 3:
			bare, cells = append(bare, cells[0]), append(cells, "")
		case vocabulary.IsWellKnownGene(cells[1]) && cells[1] != cells[0]:
			described = append(described, cells[0])
		}
		set := Set{Name: cells[0], Description: cells[1], Genes: cells[2:]}
		for i, gene := range set.Genes {
			if strings.Contains(gene, ",") {
				set.Genes[i] = weighted.ReplaceAllString(gene, "$1")
			}
		}
		sets = append(sets, set)
	}
	warnOfEmptySets(bare, notes)
	if len(described) > 0 {
		notes.Warnf("the second cell of a GMT line is a description and was not read as a gene, although it looks like one in %s", prose.QuoteSome(described))
	}
	return sets, nil
}
