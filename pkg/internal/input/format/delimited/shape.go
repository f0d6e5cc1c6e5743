package delimited

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
)

// shape is what the rows of data near the top of a table have in common.
type shape struct {
	width     int // the usual number of cells, up to the last that is filled in any row
	fullWidth int // the usual number of cells, empty ones included
	numeric   []bool
	firstData int // the first row with a number in a numeric column
	isID      Matcher
}

func shapeOf(rows []row, isID Matcher) shape {
	s := shape{isID: isID}
	widths := map[int]int{}
	for _, r := range rows {
		// On a tie the later rows win, since titles and the header come first.
		if widths[r.width] += 1 + min(1, r.values[spelling.Number]); r.filled > 1 && widths[r.width] >= widths[s.fullWidth] || s.fullWidth == 0 {
			s.fullWidth = r.width
		}
	}
	tallies := make([]spelling.Tally, s.fullWidth)
	started := false
	for _, r := range rows {
		if r.width == s.fullWidth {
			s.width = max(s.width, len(r.cells))
		}
		if started = started || r.values[spelling.Number] > 0; started {
			for c, cell := range r.cells[:min(len(r.cells), s.fullWidth)] {
				tallies[c][spelling.Classify(cell)]++
			}
		}
	}
	for _, t := range tallies {
		s.numeric = append(s.numeric, t[spelling.Number] > 0 && t.Numeric())
	}
	s.firstData = slices.IndexFunc(rows, func(r row) bool {
		t := s.tallyOf(r)
		return t[spelling.Number] > 0 && t.Numeric() && (s.spans(r) || r.width == s.fullWidth && r.filled > 1 && t[spelling.Word] == 0)
	})
	return s
}

// tallyOf counts the cells of r that lie in numeric columns, the first column aside.
func (s shape) tallyOf(r row) (t spelling.Tally) {
	for c, cell := range r.cells[:min(len(r.cells), len(s.numeric))] {
		if s.numeric[c] && (c > 0 || s.fullWidth == 1) {
			t[spelling.Classify(cell)]++
		}
	}
	return t
}

// spans reports whether r is filled widely enough to be the header.
func (s shape) spans(r row) bool {
	return r.filled >= min(s.width, max(s.width-1, 2)) || r.filled >= 3 && 2*r.filled > s.width && len(r.cells) >= s.width-1
}

// isAnnotation reports whether a row under the header describes the columns. A gene with no values does not.
func (s shape) isAnnotation(r row) bool {
	t := s.tallyOf(r)
	return t[spelling.Number] == 0 && (t[spelling.Word] > 0 || r.filled == 1 && s.isID.matches(r.cells[0]))
}

// isOddHeader reports whether the first row of a table of text is its header, although it does not span the
// rows as usual: those end early where their last cells are empty, or it is two cells of which the first is empty.
func (s shape) isOddHeader(r row) bool {
	if len(r.cells) > s.fullWidth {
		return r.filled >= len(r.cells)-1 && slices.ContainsFunc(r.cells, s.isID.matches)
	}
	return s.width == 2 && len(r.cells) == 2 && r.cells[0] == ""
}

// isNumericHeader reports whether a first row of numbers names the columns, as Entrez ids or sample numbers do.
// Its corner cell must say so, by being empty, lacking, or the header of ids.
func (s shape) isNumericHeader(r row, data []row) bool {
	return len(data) > 0 && s.spans(r) && distinct(r.cells) && (r.cells[0] == "" || s.isID.matches(r.cells[0]) || r.width == s.fullWidth-1)
}

// namesValues reports whether r gives each of several numeric columns a name of its own.
func (s shape) namesValues(r row) bool {
	var names []string
	for c := 1; c < len(s.numeric); c++ {
		if !s.numeric[c] {
			continue
		}
		if c >= len(r.cells) || r.cells[c] == "" {
			return false
		}
		names = append(names, r.cells[c])
	}
	return len(names) > 2 && distinct(names)
}
