// Package genenames reads a table of gene ids and symbols, such as an array's annotation or an export from BioMart.
package genenames

import (
	"context"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Table is the text of such a file. It need not have a header, so each column's first cell is what would be one.
type Table struct {
	uri      string
	columns  [][]string
	Warnings []string
}

// Read reads a table in any format. Of opts, only the limits and the encoding apply.
func Read(ctx context.Context, store storage.Store, uri string, opts format.Options) (*Table, error) {
	opts = format.Options{
		Limits: opts.Limits, Encoding: opts.Encoding,
		Options: delimited.Options{AsText: true, Headers: delimited.Headers{IsID: vocabulary.IsIDHeader, NotValues: vocabulary.IsIDOrGeneAnnotation}},
	}
	t := &Table{uri: uri}
	return t, format.Read(ctx, store, uri, opts, func(in *format.Input) error {
		f, err := in.Frame()
		if err != nil {
			return err
		}
		if err := in.Budget.CheckNames(limits.Names{Rows: int64(f.Rows), Columns: int64(len(f.Columns))}); err != nil {
			return err
		}
		for c, column := range f.Columns {
			if column.Kind == frame.Unsupported {
				continue
			}
			cells, err := f.Labels(c)
			if err != nil {
				return err
			}
			t.columns = append(t.columns, append([]string{column.Name}, cells.Map(in.Notes.CleanName).All()...))
		}
		if len(t.columns) < 2 {
			return fault.Inputf("--gene-names needs a column of ids and one of symbols, and this table has only %s", prose.QuoteSome(f.Names()))
		}
		t.Warnings = lists.Map(in.Notes.Warnings, func(warning string) string { return uri + ": " + warning })
		return nil
	})
}

// Names is what a table says of some genes.
type Names struct {
	// Symbols has each gene's first, and Aliases all other names that the table gives it.
	Symbols map[string]string
	Aliases map[string][]string
	// Listed counts the genes that have a row. Disputed are those with different symbols in several rows.
	Listed   int
	Disputed []string
	// IDColumn and SymbolColumn are the headers of the columns that were used.
	IDColumn, SymbolColumn string
}

// Of looks up some genes, regardless of letter case and of an id's version, in the column that names most of them.
// If that is the column of symbols, the genes only gain their ids as aliases.
func (t *Table) Of(genes []string) (Names, error) {
	byFolded := map[string][]string{}
	for _, gene := range genes {
		byFolded[geneid.Fold(gene)] = append(byFolded[geneid.Fold(gene)], gene)
	}
	ids, most := 0, 0
	for c, column := range t.columns {
		listed, _ := vocabulary.Count(lists.Distinct(lists.Map(column, geneid.Fold)), func(cell string) bool { return byFolded[cell] != nil })
		if listed > most && (vocabulary.IsIDHeader(column[0]) || !vocabulary.IsRowNumbers(column[1:])) {
			ids, most = c, listed
		}
	}
	if most == 0 {
		return Names{}, nil
	}
	source, err := t.symbolColumn(ids)
	if err != nil {
		return Names{}, err
	}
	n := Names{Symbols: map[string]string{}, Aliases: map[string][]string{}, IDColumn: t.columns[ids][0], SymbolColumn: t.columns[source][0]}
	others := []int{source}
	if source == ids {
		others = slices.DeleteFunc(lists.Sequence(len(t.columns)), func(c int) bool { return c == ids || len(t.columns) > 2 && !vocabulary.IsIDHeader(t.columns[c][0]) })
	}
	isListed := map[string]bool{}
	for row, id := range t.columns[ids] {
		for _, gene := range spelledAs(byFolded[geneid.Fold(id)], id) {
			isListed[gene] = true
			for _, c := range others {
				n.add(gene, symbols.Cleaned(t.columns[c][row]), c == source)
			}
		}
	}
	n.Listed = len(isListed)
	return n, nil
}

// spelledAs returns the one of some genes that has this very id, or else all.
func spelledAs(genes []string, id string) []string {
	if slices.Contains(genes, id) {
		return []string{id}
	}
	return genes
}

func (n *Names) add(gene, name string, isSymbol bool) {
	const mostAliases = 64
	known := n.Aliases[gene]
	if name == "" || name == gene || len(known) == mostAliases || slices.Contains(known, name) {
		return
	}
	switch n.Aliases[gene] = append(known, name); {
	case isSymbol && len(known) == 0:
		n.Symbols[gene] = name
	case isSymbol && len(known) == 1:
		n.Disputed = append(n.Disputed, gene)
	}
}

// symbolColumn goes by the word "symbol" in a header, then by the cells, and then by a header such as gene_name.
func (t *Table) symbolColumn(ids int) (int, error) {
	var best []int
	var highest []int
	for c, column := range t.columns {
		header, likeness := vocabulary.FoldHeader(column[0]), symbols.Likeness(column[1:])
		isNamed := strings.Contains(header, "symbol")
		if !isNamed && (likeness == 0 || c == ids && likeness == 1 || vocabulary.IsGeneAnnotation(header)) {
			continue
		}
		switch rank := []int{lists.Count([]bool{isNamed}), likeness, lists.Count([]bool{vocabulary.RoleOf(header) == vocabulary.Genes})}; slices.Compare(rank, highest) {
		case 1:
			best, highest = []int{c}, rank
		case 0:
			best = append(best, c)
		}
	}
	switch {
	case len(best) == 0 && len(t.columns) == 2 && symbols.Likeness(t.columns[ids][1:]) > 0:
		return ids, nil
	case len(best) == 0:
		return 0, fault.Inputf(`%s: none of the columns %s looks like gene symbols: give the right one the header "symbol"`, t.uri, t.headers(lists.Sequence(len(t.columns))))
	case len(best) > 1 && highest[0] == 0 && highest[1] == 1:
		return 0, fault.Inputf(`%s: any of the columns %s could hold the gene symbols: give the right one the header "symbol"`, t.uri, t.headers(best))
	}
	return best[0], nil
}

func (t *Table) headers(columns []int) string {
	return prose.QuoteSome(lists.Map(columns, func(c int) string { return t.columns[c][0] }))
}

// NamesNone is the error for a table that lists none of some genes.
func (t *Table) NamesNone(genes []string) error {
	return fault.Inputf("--gene-names %s lists none of the genes, such as %s, in any of its columns (%s): use a table with the same kind of id",
		t.uri, prose.SomeOf(genes), t.headers(lists.Sequence(len(t.columns))))
}
