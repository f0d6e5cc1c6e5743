package genesets

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

var setHeader = regexp.MustCompile(`^((gene)?sets?|gs|pathways?|terms?|signatures?|modules?|category|ont|go)(names?|ids?)?$`)

func looksLikeHeader(cells []string) bool {
	return cells[0] == "" || slices.ContainsFunc(cells, func(name string) bool {
		return setHeader.MatchString(vocabulary.FoldHeader(name)) || vocabulary.IsGeneAnnotation(name)
	}) || vocabulary.IsIDHeader(cells[0])
}

// fromTable reads a table with a column of genes and, if there are several sets, a column of their names.
func fromTable(rows []delimited.Row, gene int, listName string) (sets []Set) {
	header := rows[0].Cells
	named := slices.IndexFunc(header, func(name string) bool { return setHeader.MatchString(vocabulary.FoldHeader(name)) })
	several := strings.HasSuffix(vocabulary.FoldHeader(header[gene]), "s")
	index := map[string]int{}
	for _, row := range rows[1:] {
		cells := row.Cells
		if len(cells) == len(header)+1 && !several { // R's row names
			cells = cells[1:]
		}
		name := listName
		if named >= 0 && named < len(cells) {
			name = cells[named]
		}
		if gene >= len(cells) {
			continue
		}
		if _, ok := index[name]; !ok {
			index[name], sets = len(sets), append(sets, Set{Name: name})
		}
		genes := cells[gene : gene+1]
		if several && named >= 0 {
			genes = strings.FieldsFunc(cells[gene], func(r rune) bool { return strings.ContainsRune(",;/ ", r) })
		}
		sets[index[name]].Genes = append(sets[index[name]].Genes, genes...)
	}
	return sets
}

// isTable reports whether the rows hold measurements, as a table of results does.
func isTable(rows []delimited.Row) bool {
	last := rows[len(rows)-1].Cells
	return slices.ContainsFunc(last[min(2, len(last)):], func(cell string) bool { return spelling.Classify(cell) == spelling.Number && !spelling.IsDigits(cell) })
}
