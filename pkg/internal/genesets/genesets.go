// Package genesets reads gene sets from GMT files, tables and plain lists.
package genesets

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/format"
	"github.com/sggm-step/sggm-step/pkg/internal/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

// Set is a named list of distinct genes.
type Set struct {
	Name, Description string
	Genes             []string
}

// Read reads a GMT file, a table with a row for each gene of each set, or a list of
// genes, which is one set named after the file. The names of the sets are unique.
// Of opts, only the limits and the encoding apply.
func Read(ctx context.Context, store storage.Store, uri string, opts format.Options) (sets []Set, warnings []string, err error) {
	opts = format.Options{Limits: opts.Limits, Encoding: opts.Encoding, AsText: true}
	err = format.Read(ctx, store, uri, opts, func(in *format.Input) error {
		list, err := in.List()
		if errors.Is(err, format.ErrNotList) {
			return fault.Inputf("it is a Parquet or Arrow file; give gene sets as a GMT file or a list")
		}
		if err != nil {
			return err
		}
		rows, err := readRows(ctx, list, in.Budget.MaxCells)
		if err != nil {
			return err
		}
		if sets, err = parse(rows, list.HasTabs(), stem(uri), in.Notes); err != nil {
			return err
		}
		for _, warning := range in.Notes.Warnings {
			warnings = append(warnings, path.Base(uri)+": "+warning)
		}
		return nil
	})
	return sets, warnings, err
}

func readRows(ctx context.Context, list *delimited.List, maxCells int64) (rows []delimited.Row, err error) {
	const maxNames = 50_000_000 // MSigDB has about 4 million
	limit := min(maxCells, maxNames)
	for names := int64(0); ctx.Err() == nil; {
		row, ok := list.Next()
		if !ok {
			return rows, list.Err()
		}
		rows, names = append(rows, row), names+int64(len(row.Cells))
		if names > limit {
			return nil, fault.Inputf("it has more than %d names; check that it holds gene sets, and split it if so", limit)
		}
	}
	return nil, ctx.Err()
}

var extensions = regexp.MustCompile(`(?i)(\.[a-z]{2,7})?(\.(gz|zst|bz2|xz|lz4|zip))?$`)

// stem returns a file's name without its extensions.
func stem(uri string) string {
	return cmp.Or(extensions.ReplaceAllString(path.Base(strings.ReplaceAll(uri, `\`, "/")), ""), "genes")
}

// parse tells which kind of file the rows come from, and reads the sets. A set without a name gets listName.
func parse(rows []delimited.Row, tabs bool, listName string, notes *frame.Notes) ([]Set, error) {
	if len(rows) == 0 {
		return nil, fault.Inputf("it holds no genes")
	}
	var sets []Set
	var err error
	widest := 0
	for _, row := range rows {
		widest = max(widest, len(row.Cells))
	}
	first := max(0, slices.IndexFunc(rows, func(row delimited.Row) bool { return len(row.Cells) > 1 }))
	header := rows[first].Cells
	switch gene := slices.IndexFunc(header, func(name string) bool { return vocabulary.RoleOf(name) == vocabulary.Genes }); {
	case widest == 1:
		sets, err = fromList(rows, listName, notes)
	case gene >= 0 && len(header) >= widest-1 && len(rows) > first+1 && (gene != 1 || len(header) == 2 || looksLikeHeader(header)):
		sets = fromTable(rows[first:], gene, listName)
	case isGeneList(rows, tabs):
		sets = []Set{{Name: listName}}
		for _, row := range rows {
			sets[0].Genes = append(sets[0].Genes, row.Cells...)
		}
	case widest == 2 || isTable(rows):
		err = fault.Inputf("it is a table, but no header says which column holds the genes; head that column \"gene\", and any column of set names \"set\"")
	default:
		sets, err = fromGMT(rows[first:], notes)
	}
	if err != nil {
		return nil, err
	}
	return deduplicate(sets, notes), nil
}

// deduplicate drops empty and repeated genes, and gives each set a name of its own.
func deduplicate(sets []Set, notes *frame.Notes) []Set {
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
		notes.Warnf("some set names occur more than once: %s; all were kept, the later ones as NAME#2 and so on", excerpt.List(repeated))
	}
	vocabulary.WarnOfDates(all, notes.Warnf)
	return sets
}
