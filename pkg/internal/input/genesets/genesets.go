// Package genesets reads gene sets from GMT and GMX files, JSON, tables and plain lists.
package genesets

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Set is a named list of distinct genes.
type Set struct {
	Name, Description string
	Genes             []string
	// Others has its genes as other columns of a table name them. All sets of a file have the same columns.
	Others []Naming
}

// Read reads a GMT or GMX file, JSON, a table with a row for each gene of each set, or a list
// of genes, which is one set named after the file. The names of the sets are unique.
// Of opts, only the limits and the encoding apply.
func Read(ctx context.Context, store storage.Store, uri string, opts format.Options) (sets []Set, warnings []string, err error) {
	opts = format.Options{Limits: opts.Limits, Encoding: opts.Encoding, Options: delimited.Options{AsText: true}}
	err = format.Read(ctx, store, uri, opts, func(in *format.Input) error {
		list, err := in.List()
		if err != nil {
			return err
		}
		if sets, err = readList(ctx, list, uri, min(in.Budget.MaxCells, maxNames), in.Notes); err != nil {
			return err
		}
		sets = deduplicate(sets, in.Notes)
		for _, warning := range in.Notes.Warnings {
			warnings = append(warnings, path.Base(uri)+": "+warning)
		}
		return nil
	})
	return sets, warnings, err
}

const maxNames = 50_000_000 // MSigDB has about 4 million

func tooManyNames(limit int64) error {
	return fault.Inputf("it has more than %d names; check that it holds gene sets, and split it if so", limit)
}

func readList(ctx context.Context, list *delimited.List, uri string, limit int64, notes *frame.Notes) ([]Set, error) {
	if list.IsJSON() {
		text, err := list.Text()
		if err != nil {
			return nil, err
		}
		return fromJSON(ctx, text, stem(uri), limit, notes)
	}
	rows, err := readRows(ctx, list, limit)
	if err != nil {
		return nil, err
	}
	isNamedGMX := strings.Contains(strings.ToLower(path.Base(uri)), ".gmx")
	return parse(file{rows: rows, comments: list.Comments(), hasTabs: list.HasTabs(), listName: stem(uri), isNamedGMX: isNamedGMX}, notes)
}

func readRows(ctx context.Context, list *delimited.List, limit int64) (rows []delimited.Row, err error) {
	for names := int64(0); ctx.Err() == nil; {
		row, ok := list.Next()
		if !ok {
			return rows, list.Err()
		}
		rows, names = append(rows, row), names+int64(len(row.Cells))
		if names > limit {
			return nil, tooManyNames(limit)
		}
	}
	return nil, ctx.Err()
}

var extensions = regexp.MustCompile(`(?i)(\.[a-z]{2,7})?(\.(gz|zst|bz2|xz|lz4|zip))?$`)

// stem returns a file's name without its extensions.
func stem(uri string) string {
	return cmp.Or(extensions.ReplaceAllString(path.Base(strings.ReplaceAll(uri, `\`, "/")), ""), "genes")
}

// distinctGenes works in place.
func distinctGenes(genes []string) []string {
	seen := map[string]bool{"": true, "NA": true}
	return slices.DeleteFunc(genes, func(gene string) bool {
		drop := seen[gene]
		seen[gene] = true
		return drop
	})
}

// deduplicate drops empty and repeated genes, and gives each set a name of its own.
func deduplicate(sets []Set, notes *frame.Notes) []Set {
	taken, next := map[string]bool{}, map[string]int{}
	var repeated, all []string
	known := map[string]bool{}
	for i := range sets {
		set := &sets[i]
		for _, gene := range set.Genes {
			if !known[gene] {
				known[gene], all = true, append(all, gene)
			}
		}
		set.Genes = distinctGenes(set.Genes)
		for c, other := range set.Others {
			set.Others[c].Genes = distinctGenes(other.Genes)
		}
		for name := set.Name; taken[set.Name]; {
			if next[name]++; next[name] == 1 {
				repeated = append(repeated, name)
			}
			set.Name = fmt.Sprintf("%s#%d", name, next[name]+1)
		}
		taken[set.Name] = true
	}
	if len(repeated) > 0 {
		notes.Warnf("some set names occur more than once: %s; all were kept, the later ones as NAME#2 and so on", prose.QuoteSome(repeated))
	}
	vocabulary.WarnOfDates(all, notes.Warnf)
	return sets
}
