package samplesheet

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// grid is the text of a sheet, turned if need be so that its rows are samples.
type grid struct {
	columns    []*column
	transposed bool
	syntax     spelling.Numbers
	// rowPlace says where a row is in the file, such as "line 12".
	rowPlace func(row int) string
}

type column struct {
	name string
	// cells is nil if the column cannot be read, and err then says why.
	cells *frame.Labels
	err   error
	// isIndex marks row names, and autoNamed those under a header that the writer made up.
	isIndex, autoNamed bool
	// unsupported marks dates, lists and the like.
	unsupported bool
	// line is where the column is in a transposed file.
	line string
}

// gridOf decodes every column. One that is damaged matters only if it is used.
func gridOf(f *frame.Frame, notes *frame.Notes) (*grid, error) {
	g := &grid{syntax: f.Syntax, rowPlace: f.Place}
	for i, col := range f.Columns {
		c := &column{name: col.Name, isIndex: col.IsIndex, autoNamed: col.AutoNamed, unsupported: col.Kind == frame.Unsupported}
		cells, err := f.Labels(i)
		switch {
		case err == nil:
			c.cells = cells.Map(notes.CleanName)
			f.Forget(i)
		case fault.KindOf(err) == fault.Input:
			c.err = err
		default:
			return nil, err
		}
		g.columns = append(g.columns, c)
	}
	return g, nil
}

func (g *grid) headers() []string {
	return lists.Map(g.columns, func(c *column) string { return c.name })
}

// title names a column in a message.
func (g *grid) title(c *column) string {
	switch {
	case g.transposed && c == g.columns[0]:
		return "the header"
	case g.transposed:
		return "row " + prose.Quote(c.name)
	case c.name == "":
		return fmt.Sprintf("column %d (no header)", 1+slices.Index(g.columns, c))
	}
	return "column " + prose.Quote(c.name)
}

// cellPlace says on which line of the file a cell is.
func (g *grid) cellPlace(c *column, row int) string {
	if g.transposed {
		return c.line
	}
	return g.rowPlace(row)
}

// transpose turns the grid. The header becomes its first column, and the first column
// that is not row numbers gives the others their names. It returns nil if there is none.
func (g *grid) transpose() *grid {
	first := slices.IndexFunc(g.columns, func(c *column) bool { return c.cells != nil && !c.numbersRows() })
	if first < 0 {
		return nil
	}
	names, header := g.columns[first], &frame.Labels{}
	var places []int
	for i, c := range g.columns {
		if i > first && c.cells != nil {
			places = append(places, i)
			header.Add(c.name)
		}
	}
	turned := &grid{transposed: true, syntax: g.syntax, columns: []*column{{name: names.name, cells: header, isIndex: true}}}
	turned.rowPlace = func(row int) string { return fmt.Sprintf("column %d", places[row]+1) }
	for row, name := range names.cells.All() {
		c := &column{name: name, cells: &frame.Labels{}, line: g.rowPlace(row)}
		for _, i := range places {
			c.cells.Add(g.columns[i].cells.At(row))
		}
		turned.columns = append(turned.columns, c)
	}
	return turned
}

// orient transposes the sheet if that names more samples, and returns the columns that name any.
func (s *Sheet) orient(names *namematch.Samples) ([]*candidate, error) {
	upright := s.grid.candidates(names, len(s.samples))
	toBeat := min(1, len(s.samples)-1) // one match may be chance
	for _, c := range upright {
		toBeat = max(toBeat, c.named())
		if c.standing == headedIDs {
			toBeat = max(toBeat, 2*c.named())
		}
	}
	headers := lists.Distinct(s.grid.headers())
	inHeader := names.Match(headers, namematch.Loose).Pairs
	// If the ids lie along a row, each column has one of them.
	if len(inHeader) <= toBeat && slices.ContainsFunc(upright, func(c *candidate) bool { return c.named() > 1 }) {
		return upright, nil
	}
	turned := s.grid.transpose()
	if turned == nil {
		return upright, nil
	}
	corner := turned.columns[0]
	if len(inHeader) > toBeat && slices.ContainsFunc(inHeader, func(p namematch.Pair) bool { return headers[p.IDs[0]] == corner.name }) {
		return nil, fault.Inputf("its header names the samples, but its rows have no names; add a first column that names them")
	}
	across := turned.candidates(names, len(s.samples))
	if !slices.ContainsFunc(across, func(c *candidate) bool { return c.named() > toBeat && (c.column == corner || c.standing == headedIDs) }) {
		return upright, nil
	}
	s.grid = turned
	return across, nil
}
