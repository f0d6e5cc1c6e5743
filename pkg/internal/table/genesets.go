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

// setRow is a line of a gene-set file, without the empty cells at its end.
type setRow struct {
	cells  []string
	number int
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
		widest = max(widest, len(row.cells))
	}
	first := max(0, slices.IndexFunc(rows, func(row setRow) bool { return len(row.cells) > 1 }))
	header := rows[first].cells
	switch gene := slices.IndexFunc(header, func(name string) bool { return vocabulary.RoleOf(name) == vocabulary.Genes }); {
	case widest == 1:
		sets, err = r.listedSet(rows, listName)
	case gene >= 0 && len(header) >= widest-1 && len(rows) > first+1 && (gene != 1 || len(header) == 2 || looksLikeHeader(header)):
		sets = tabledSets(rows[first:], gene, listName)
	case isGeneList(rows, tabs):
		sets = []GeneSet{{Name: listName}}
		for _, row := range rows {
			sets[0].Genes = append(sets[0].Genes, row.cells...)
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

// setRows reads the whole file, and reports whether tabs part its cells.
func (r *reading) setRows(c content) (rows []setRow, tabs bool, err error) {
	var lines *lineReader
	d := delimiter('\t')
	switch c.kind {
	case plainText:
		lines = r.newLineReader(r.decoded(c.stream))
		d = setDelimiter(lines)
	case workbook:
		if lines, err = r.sheetLines(c.file); err != nil {
			return nil, false, err
		}
	default:
		return nil, false, fault.Inputf("it is a Parquet or Arrow file; give gene sets as a GMT file or a list")
	}
	const mostNames = 50_000_000 // MSigDB has about 4 million
	for names := int64(0); r.ctx.Err() == nil; {
		l, ok := lines.next()
		if !ok {
			return rows, d == '\t', lines.err
		}
		if isBlank(l.text) || isComment(l.text) {
			continue
		}
		cells := d.strings(l.text)
		if _, open := d.split(nil, l.text); open { // GMT has no quoting, so this is a mere quote
			cells = strings.Split(string(l.text), string(d))
		}
		for i, cell := range cells {
			cells[i] = r.notes.CleanName(cell)
		}
		if cells = trimEmpty(cells); len(cells) > 0 {
			rows = append(rows, setRow{cells, l.number})
		}
		if names += int64(len(cells)); names > min(r.budget.MaxCells, mostNames) {
			return nil, false, fault.Inputf("it has more than %d names; check that it holds gene sets, and split it if so", min(r.budget.MaxCells, mostNames))
		}
	}
	return nil, false, r.ctx.Err()
}

// setDelimiter returns a tab if any line has one between cells, or else the delimiter that parts the most cells.
func setDelimiter(lines *lineReader) delimiter {
	coming := lines.peek(200)
	if len(coming) > 0 && len(coming[0].text) == len("sep=;") && strings.HasPrefix(string(coming[0].text), "sep=") {
		lines.next()
		return delimiter(coming[0].text[len("sep=")])
	}
	best, bestCuts := delimiter('\t'), 0
	for _, d := range []delimiter{'\t', ';', ','} {
		cuts, parted, filled := 0, 0, 0
		for _, l := range coming {
			if !isComment(l.text) && !isBlank(l.text) {
				cells, _ := d.split(nil, l.text)
				cuts, parted, filled = cuts+len(cells)-1, parted+min(1, len(cells)-1), filled+1
			}
		}
		if d == '\t' && cuts > 0 && 2*parted >= filled {
			return d
		}
		if cuts > bestCuts && 2*parted >= filled {
			best, bestCuts = d, cuts
		}
	}
	return best
}

// listedSet reads a list with a gene on each line, or genes parted by spaces.
func (r *reading) listedSet(rows []setRow, name string) ([]GeneSet, error) {
	set := GeneSet{Name: name}
	spaced := 0
	for _, row := range rows {
		if strings.Contains(row.cells[0], " ") {
			spaced++
		}
	}
	for i, row := range rows {
		cell := row.cells[0]
		words := strings.Fields(cell)
		switch {
		case i < 3 && (vocabulary.IsIDHeader(cell) || cell == "x" || strings.HasPrefix(cell, ">")):
			set.Genes = nil // a header, and so whatever came before is a title
		case len(words) > 2 && isGMTLine(words):
			return nil, fault.Inputf("line %d looks like a GMT line with spaces in place of tabs; part its cells with tabs", row.number)
		case len(words) > 2 && spaced == len(rows):
			set.Genes = append(set.Genes, words...)
		case len(words) > 1 && i == 0 && spaced == 1 && len(rows) > 1:
			r.notes.Warnf("line %d, %s, was taken for a title", row.number, excerpt.Quote(cell))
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
func tabledSets(rows []setRow, gene int, listName string) (sets []GeneSet) {
	header := rows[0].cells
	named := slices.IndexFunc(header, func(name string) bool { return setHeader.MatchString(vocabulary.FoldHeader(name)) })
	several := strings.HasSuffix(vocabulary.FoldHeader(header[gene]), "s")
	index := map[string]int{}
	for _, row := range rows[1:] {
		cells := row.cells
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
func isGeneList(rows []setRow, tabs bool) bool {
	if slices.ContainsFunc(rows, func(row setRow) bool { return isGMTLine(row.cells) }) {
		return false
	}
	isGene := func(cell string) bool {
		return vocabulary.IsWellKnownGene(strings.ToUpper(cell)) || vocabulary.IsGeneAccession(cell)
	}
	cells := rows[0].cells
	return len(rows) == 1 && (!tabs || len(cells) < 3 || isGene(cells[0]) && isGene(cells[1]))
}

// isTable reports whether the rows hold measurements, as a table of results does.
func isTable(rows []setRow) bool {
	last := rows[len(rows)-1].cells
	return slices.ContainsFunc(last[min(2, len(last)):], func(cell string) bool { return spelling.Classify(cell) == spelling.Number && !spelling.IsDigits(cell) })
}

var weighted = regexp.MustCompile(`^(.+),-?\d+(\.\d+)?$`) // as Enrichr writes genes

func (r *reading) gmtSets(rows []setRow) (sets []GeneSet, err error) {
	var bare, described []string
	for _, row := range rows {
		cells := row.cells
		switch {
		case cells[0] == "":
			return nil, fault.Inputf("line %d has no set name in its first cell; add one", row.number)
		case len(cells) == 1 && strings.Contains(cells[0], " "):
			r.notes.Warnf("line %d, %s, has no tabs and was taken for a note", row.number, excerpt.Quote(cells[0]))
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
