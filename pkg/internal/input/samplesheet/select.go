package samplesheet

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Selection is some columns of a sheet, in the order of the matrix's samples.
type Selection struct {
	Columns []*Column
	// Ambiguous says, for each sample that several rows might describe, why none was taken.
	// Absent marks those samples, and those that no row names.
	Ambiguous []string
	Absent    []bool
	// Unsupported names the columns of dates or lists that were passed over, as no columns were asked for.
	Unsupported []string
}

// Select returns the named columns or, without names, all that describe the samples.
// What is wrong with other columns, or with rows that describe no sample, does not matter.
func (s *Sheet) Select(names []string) (*Selection, error) {
	var unsupported []string
	if len(names) == 0 {
		names, unsupported = s.defaults, s.unsupported
	}
	names = lists.Distinct(names)
	headed := s.byHeader()
	var used []*column
	for _, name := range names {
		if name == "" || headed[name] == nil {
			return nil, fault.Inputf("%s has no column %s: its columns are %s", s.uri, prose.Quote(name), prose.SomeOf(s.Columns))
		}
		used = append(used, headed[name]...)
	}
	rows, ambiguous := s.rowsFor(used)
	sel := &Selection{Ambiguous: ambiguous, Unsupported: unsupported, Absent: lists.Map(rows, func(own []int) bool { return own == nil })}
	if !slices.Contains(sel.Absent, false) {
		sample := s.id.Pairs[0].Sample
		return nil, fault.Inputf("%s: no sample has a row of its own: %s %s; keep one row for each sample, or use only columns in which they agree",
			s.uri, prose.Quote(s.samples[sample]), ambiguous[sample])
	}
	for _, name := range names {
		sel.Columns = append(sel.Columns, s.readColumn(headed[name], rows))
	}
	return sel, nil
}

// rowsFor returns each sample's rows. A sample gets none if it is matched by
// a TCGA barcode of another length, and the rows that fit differ in a used column.
func (s *Sheet) rowsFor(used []*column) (rows [][]int, ambiguous []string) {
	rows, ambiguous = make([][]int, len(s.samples)), make([]string, len(s.samples))
	for _, p := range s.id.Pairs {
		rows[p.Sample] = s.id.rows[p.Sample]
		if p.Rule != namematch.Barcode {
			continue
		}
		for _, c := range used {
			if a, b, ok := s.conflict(c, rows[p.Sample]); ok {
				rows[p.Sample] = nil
				ambiguous[p.Sample] = fmt.Sprintf("has an ambiguous barcode: it fits %s (%s) and %s (%s) of the sample sheet, which differ in %s",
					s.grid.rowPlace(a), s.id.cells.At(a), s.grid.rowPlace(b), s.id.cells.At(b), s.grid.title(c))
			}
		}
	}
	for sample, ids := range s.id.Ambiguous {
		ambiguous[sample] = "has an ambiguous name: it fits the sample sheet's " + prose.Quote(s.id.cells.Texts[ids[0]])
		if len(ids) > 1 {
			ambiguous[sample] += " and " + prose.Quote(s.id.cells.Texts[ids[1]])
		} else {
			ambiguous[sample] += ", and so does another sample"
		}
	}
	return rows, ambiguous
}

// conflict returns two of the rows in which a column differs, if there are any.
func (s *Sheet) conflict(c *column, rows []int) (a, b int, found bool) {
	for _, row := range rows {
		if c.cells != nil && c.cells.Codes[row] != c.cells.Codes[rows[0]] {
			return rows[0], row, true
		}
	}
	return 0, 0, false
}

// readColumn takes all the columns that have one header.
func (s *Sheet) readColumn(headed []*column, rows [][]int) *Column {
	source := headed[0]
	unusable := func(format string, args ...any) *Column {
		return &Column{Name: source.name, Problem: fmt.Sprintf(format, args...)}
	}
	cells := make([]string, len(rows))
	for _, c := range headed {
		switch {
		case c.unsupported:
			return unusable("%v; save it as text or numbers", c.err)
		case c.err != nil:
			return unusable("%s cannot be read: %v; save the file again", s.grid.title(c), c.err)
		}
		for sample, own := range rows {
			if a, b, ok := s.conflict(c, own); ok {
				return unusable("%s and %s both describe sample %s, and differ in %s; keep one",
					s.grid.rowPlace(a), s.grid.rowPlace(b), prose.Quote(s.samples[sample]), s.grid.title(c))
			}
			if own == nil {
				continue
			}
			if cells[sample] = source.cells.At(own[0]); cells[sample] != c.cells.At(own[0]) {
				return unusable("two %ss are headed %s; rename one", map[bool]string{false: "column", true: "row"}[s.Transposed], prose.Quote(c.name))
			}
		}
	}
	return newColumn(source.name, cells, s.grid.syntax, func(sample int) string {
		return fmt.Sprintf("%s (sample %s), %s", s.grid.cellPlace(source, rows[sample][0]), prose.Quote(s.samples[sample]), s.grid.title(source))
	})
}

// All returns every column, used or not, each on its own. The first is that of the ids: in a sheet with a row for each patient, those name the samples' patients.
func (s *Sheet) All() []*Column {
	rows, _ := s.rowsFor(nil)
	all := []*Column{{Name: s.IDColumn, Kind: Labels, Text: lists.Map(rows, func(own []int) string {
		if own == nil {
			return ""
		}
		return s.id.cells.At(own[0])
	})}}
	headed := s.byHeader()
	for _, name := range s.Columns {
		all = append(all, s.readColumn(headed[name], rows))
	}
	return all
}

// byHeader returns the columns but that of the ids.
func (s *Sheet) byHeader() map[string][]*column {
	headed := map[string][]*column{}
	for _, c := range s.grid.columns {
		if c != s.id.column {
			headed[c.name] = append(headed[c.name], c)
		}
	}
	return headed
}

// Reserve keeps a column out of those that Select returns unasked.
func (s *Sheet) Reserve(name string) {
	s.defaults = slices.DeleteFunc(s.defaults, func(other string) bool { return other == name })
}
