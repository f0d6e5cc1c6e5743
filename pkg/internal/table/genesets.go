package table

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

// GeneSet is a named list of distinct genes.
type GeneSet struct {
	Name, Description string
	Genes             []string
}

// ReadGeneSets reads a GMT file, a table with a row for each gene of each set,
// or a list of genes, which is one set named after the file. The names of the
// sets are unique. Of opts, only the limits and the encoding apply.
func ReadGeneSets(ctx context.Context, store storage.Store, uri string, opts Options) (sets []GeneSet, warnings []string, err error) {
	d, err := read(ctx, uri, opts.forOtherFiles(), func(r *reading) error {
		r.asText = true
		file, err := r.openFile(store, uri)
		if err != nil {
			return err
		}
		c, err := r.unpack(file)
		if err != nil {
			return err
		}
		sets, err = r.geneSets(c, stem(uri))
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	for _, warning := range d.Warnings {
		warnings = append(warnings, path.Base(uri)+": "+warning)
	}
	return sets, warnings, nil
}

// forOtherFiles returns the options that are not about the matrix's own file.
func (o Options) forOtherFiles() Options {
	return Options{Encoding: o.Encoding, MaxCells: o.MaxCells, MaxLineBytes: o.MaxLineBytes, MaxDecompressedBytes: o.MaxDecompressedBytes}
}

var extensions = regexp.MustCompile(`(?i)(\.[a-z]{2,7})?(\.(gz|zst|bz2|xz|lz4|zip))?$`)

func stem(uri string) string {
	return cmp.Or(extensions.ReplaceAllString(path.Base(strings.ReplaceAll(uri, `\`, "/")), ""), "genes")
}

func (r *reading) geneSets(c content, listName string) ([]GeneSet, error) {
	rows, tabs, err := r.setRows(c)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fault.Inputf("it holds no genes")
	}
	var sets []GeneSet
	widest := 0
	for _, row := range rows {
		widest = max(widest, len(row.Cells))
	}
	first := max(0, slices.IndexFunc(rows, func(row delimited.Row) bool { return len(row.Cells) > 1 }))
	header := rows[first].Cells
	switch gene := slices.IndexFunc(header, func(name string) bool { return vocabulary.RoleOf(name) == vocabulary.Genes }); {
	case widest == 1:
		sets, err = r.listedSet(rows, listName)
	case gene >= 0 && len(header) >= widest-1 && len(rows) > first+1 && (gene != 1 || len(header) == 2 || looksLikeHeader(header)):
		sets = tabledSets(rows[first:], gene, listName)
	case isGeneList(rows, tabs):
		sets = []GeneSet{{Name: listName}}
		for _, row := range rows {
			sets[0].Genes = append(sets[0].Genes, row.Cells...)
		}
	case widest == 2 || isTable(rows):
		err = fault.Inputf("it is a table, but no header says which column holds the genes; head that column \"gene\", and any column of set names \"set\"")
	default:
		sets, err = r.gmtSets(rows[first:])
	}
	if err != nil {
		return nil, err
	}
	return r.tidySets(sets), nil
}

// listedSet reads a list with a gene on each line, or genes parted by spaces.
func (r *reading) listedSet(rows []delimited.Row, name string) ([]GeneSet, error) {
	set := GeneSet{Name: name}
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
			r.notes.Warnf("line %d, %s, was taken for a title", row.Line, excerpt.Quote(cell))
		default:
			set.Genes = append(set.Genes, cell)
		}
	}
	if len(set.Genes) == 0 {
		return nil, fault.Inputf("it holds a header and no genes")
	}
	return []GeneSet{set}, nil
}

var setHeader = regexp.MustCompile(`^((gene)?sets?|gs|pathways?|terms?|signatures?|modules?|category|ont|go)(names?|ids?)?$`)

func looksLikeHeader(cells []string) bool {
	return cells[0] == "" || slices.ContainsFunc(cells, func(name string) bool {
		return setHeader.MatchString(vocabulary.FoldHeader(name)) || vocabulary.IsGeneAnnotation(name)
	}) || vocabulary.IsIDHeader(cells[0])
}

// tabledSets reads a table with a column of genes and, if there are several sets, a column of their names.
func tabledSets(rows []delimited.Row, gene int, listName string) (sets []GeneSet) {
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
			index[name], sets = len(sets), append(sets, GeneSet{Name: name})
		}
		genes := cells[gene : gene+1]
		if several && named >= 0 {
			genes = strings.FieldsFunc(cells[gene], func(r rune) bool { return strings.ContainsRune(",;/ ", r) })
		}
		sets[index[name]].Genes = append(sets[index[name]].Genes, genes...)
	}
	return sets
}

// isGMTLine reports whether the second cell is a description and not a gene.
func isGMTLine(cells []string) bool {
	return len(cells) > 2 && (spelling.IsMissing(cells[1]) || strings.Contains(cells[1], "://") || strings.Contains(cells[1], " "))
}

// isGeneList reports whether every cell is a gene, as in "TP53, MDM2, CDKN1A".
func isGeneList(rows []delimited.Row, tabs bool) bool {
	if slices.ContainsFunc(rows, func(row delimited.Row) bool { return isGMTLine(row.Cells) }) {
		return false
	}
	isGene := func(cell string) bool {
		return vocabulary.IsWellKnownGene(strings.ToUpper(cell)) || vocabulary.IsGeneAccession(cell)
	}
	cells := rows[0].Cells
	return len(rows) == 1 && (!tabs || len(cells) < 3 || isGene(cells[0]) && isGene(cells[1]))
}

// isTable reports whether the rows hold measurements, as a table of results does.
func isTable(rows []delimited.Row) bool {
	last := rows[len(rows)-1].Cells
	return slices.ContainsFunc(last[min(2, len(last)):], func(cell string) bool { return spelling.Classify(cell) == spelling.Number && !spelling.IsDigits(cell) })
}

var weighted = regexp.MustCompile(`^(.+),-?\d+(\.\d+)?$`) // as Enrichr writes genes

func (r *reading) gmtSets(rows []delimited.Row) (sets []GeneSet, err error) {
	var bare, described []string
	for _, row := range rows {
		cells := row.Cells
		switch {
		case cells[0] == "":
			return nil, fault.Inputf("line %d has no set name in its first cell; add one", row.Line)
		case len(cells) == 1 && strings.Contains(cells[0], " "):
			r.notes.Warnf("line %d, %s, has no tabs and was taken for a note", row.Line, excerpt.Quote(cells[0]))
			continue
		case len(cells) < 3:
			bare, cells = append(bare, cells[0]), append(cells, "")
		case vocabulary.IsWellKnownGene(cells[1]) && cells[1] != cells[0]:
			described = append(described, cells[0])
		}
		set := GeneSet{Name: cells[0], Description: cells[1], Genes: cells[2:]}
		for i, gene := range set.Genes {
			if strings.Contains(gene, ",") {
				set.Genes[i] = weighted.ReplaceAllString(gene, "$1")
			}
		}
		sets = append(sets, set)
	}
	if len(bare) > 0 {
		r.notes.Warnf("some sets have no genes: %s", excerpt.List(bare))
	}
	if len(described) > 0 {
		r.notes.Warnf("the second cell of a GMT line is a description and was not read as a gene, although it looks like one in %s", excerpt.List(described))
	}
	return sets, nil
}

// tidySets drops empty and repeated genes, and gives each set a name of its own.
func (r *reading) tidySets(sets []GeneSet) []GeneSet {
	taken, next := map[string]bool{}, map[string]int{}
	var repeated, all []string
	known := map[string]bool{}
	for i := range sets {
		set := &sets[i]
		seen := make(map[string]bool, len(set.Genes))
		set.Genes = slices.DeleteFunc(set.Genes, func(gene string) bool {
			drop := gene == "" || gene == "NA" || seen[gene]
			if seen[gene] = true; !known[gene] {
				known[gene], all = true, append(all, gene)
			}
			return drop
		})
		for name := set.Name; taken[set.Name]; {
			if next[name]++; next[name] == 1 {
				repeated = append(repeated, name)
			}
			set.Name = fmt.Sprintf("%s#%d", name, next[name]+1)
		}
		taken[set.Name] = true
	}
	if len(repeated) > 0 {
		r.notes.Warnf("some set names occur more than once: %s; all were kept, the later ones as NAME#2 and so on", excerpt.List(repeated))
	}
	vocabulary.WarnOfDates(all, r.notes.Warnf)
	return sets
}

// setRows reads the whole file, and reports whether tabs separate its cells.
func (r *reading) setRows(c content) (rows []delimited.Row, tabs bool, err error) {
	var list *delimited.List
	switch c.kind {
	case plainText:
		list = delimited.NewList(r.ctx, c.stream, r.opts.Encoding, r.budget, r.notes)
	case xlsx:
		sheet, err := r.openSheet(c.file)
		if err != nil {
			return nil, false, err
		}
		list = delimited.NewSheetList(r.ctx, sheet, r.budget, r.notes)
	default:
		return nil, false, fault.Inputf("it is a Parquet or Arrow file; give gene sets as a GMT file or a list")
	}
	const maxNames = 50_000_000 // MSigDB has about 4 million
	limit := min(r.budget.MaxCells, maxNames)
	for names := int64(0); r.ctx.Err() == nil; {
		row, ok := list.Next()
		if !ok {
			return rows, list.HasTabs(), list.Err()
		}
		rows, names = append(rows, row), names+int64(len(row.Cells))
		if names > limit {
			return nil, false, fault.Inputf("it has more than %d names; check that it holds gene sets, and split it if so", limit)
		}
	}
	return nil, false, r.ctx.Err()
}
