package genesets

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// table has a column of genes and, if there are several sets, a column of their names.
type table struct {
	header    []string // nil if there is none
	rows      []delimited.Row
	width     int
	gene, set int // set is -1 if all genes are one set
	// warning says what was doubtful in the choice of the set column.
	warning string
}

// newTable takes the first row as the header, and gives R's row names a header of their own.
func newTable(rows []delimited.Row) *table {
	t := &table{header: rows[0].Cells, rows: slices.Clone(rows[1:]), set: -1}
	t.gene = slices.IndexFunc(t.header, isGeneHeader)
	longer := 0
	for _, row := range t.rows {
		if len(row.Cells) > len(t.header) {
			longer++
		}
	}
	// Under a last header such as "genes", a further cell is a further gene.
	mayOverflow := t.hasGeneLists() && t.gene == len(t.header)-1 && countDistinct(columnOf(t.rows, 1)) == len(t.rows) && !vocabulary.IsRowNumbers(columnOf(t.rows, 0))
	switch {
	case mayOverflow:
	case 2*longer > len(t.rows):
		t.header = append([]string{""}, t.header...)
		t.gene = slices.IndexFunc(t.header, isGeneHeader)
	case !t.hasGeneLists():
		for i, row := range t.rows {
			if len(row.Cells) > len(t.header) {
				t.rows[i].Cells = row.Cells[1:]
			}
		}
	}
	t.width = len(t.header)
	return t
}

func isGeneHeader(name string) bool { return vocabulary.RoleOf(name) == vocabulary.Genes }

// hasGeneLists reports whether the gene column's header is a plural, so that a cell may list several genes.
func (t *table) hasGeneLists() bool {
	return strings.HasSuffix(vocabulary.FoldHeader(cellAt(t.header, t.gene)), "s")
}

var symbolAndID = regexp.MustCompile(`^\S+ \(\S+\)$`)

// genesIn returns the genes that a row gives its set.
func (t *table) genesIn(row delimited.Row, mayBeList bool) []string {
	cell := cellAt(row.Cells, t.gene)
	if !mayBeList || symbolAndID.MatchString(cell) {
		return []string{cell}
	}
	return strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(",;/ ", r) })
}

// namesNoSet reports whether a cell of the set column is empty or NA.
func namesNoSet(cell string) bool {
	return spelling.IsMissing(cell) && !strings.EqualFold(cell, "none") && !strings.EqualFold(cell, "missing")
}

// describe names a column for a message.
func (t *table) describe(c int) string {
	if name := cellAt(t.header, c); name != "" {
		return "the column " + prose.Quote(name)
	}
	return fmt.Sprintf("column %d", c+1)
}

// sets returns the sets in the order in which they first appear.
func (t *table) sets(listName string, notes *frame.Notes) (sets []Set) {
	if t.warning != "" {
		notes.Warnf("%s", t.warning)
	}
	index, mayBeList := map[string]int{}, t.set >= 0 && t.hasGeneLists()
	var unassigned []string
	others := t.otherNamings(mayBeList)
	for _, row := range t.rows {
		if t.gene >= len(row.Cells) {
			continue
		}
		name := listName
		if t.set >= 0 {
			if name = cellAt(row.Cells, t.set); namesNoSet(name) {
				unassigned = append(unassigned, filled(t.genesIn(row, mayBeList))...)
				continue
			}
		}
		if _, ok := index[name]; !ok {
			index[name], sets = len(sets), append(sets, Set{Name: name})
			for _, c := range others {
				sets[index[name]].Others = append(sets[index[name]].Others, Naming{Column: t.describe(c)})
			}
		}
		set := &sets[index[name]]
		set.Genes = append(set.Genes, t.genesIn(row, mayBeList)...)
		for i, c := range others {
			set.Others[i].Genes = append(set.Others[i].Genes, cellAt(row.Cells, c))
		}
	}
	if len(unassigned) > 0 {
		notes.Warnf("some genes have no entry in %s and belong to no set: %s", t.describe(t.set), prose.QuoteSome(unassigned))
	}
	t.warnOfGrey(index, notes)
	return sets
}

var isModuleHeader = regexp.MustCompile(`module|colou?r|label|^(x|)$`).MatchString

// warnOfGrey points out WGCNA's module of leftover genes. The cluster 0 of Seurat or scanpy is a real one.
func (t *table) warnOfGrey(sets map[string]int, notes *frame.Notes) {
	names := []string{"grey", "gray", "MEgrey"}
	if isModuleHeader(vocabulary.FoldHeader(cellAt(t.header, t.set))) {
		names = append(names, "0", "ME0", "M0")
	}
	for _, name := range names {
		if _, ok := sets[name]; ok && t.set >= 0 {
			notes.Warnf("the set %q was kept, but if these are WGCNA's modules, it holds the unassigned genes and is no module; remove its rows to leave it out", name)
		}
	}
}
