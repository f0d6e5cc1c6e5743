package delimited

import (
	"bytes"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
)

// nameCounter holds the names in a file to its budget line by line, before a line is cut into cells.
type nameCounter struct {
	budget   *limits.Budget
	allNames bool // and not only those of a header
	size     limits.Names
}

// add counts the most cells that any delimiter would give, as the true one is not known at first.
func (c *nameCounter) add(l line) error {
	text, cuts := bytes.Trim(l.text, " "), max(0, len(l.cells)-1)
	c.size.Columns = max(c.size.Columns, int64(len(l.cells)))
	for _, d := range delimiters {
		if all := bytes.Count(text, []byte{byte(d)}); all > 0 {
			c.size.Columns = max(c.size.Columns, int64(1+all))
			cuts = max(cuts, all-len(text)+len(d.withoutPadding(text)))
		}
	}
	if c.allNames && !l.isBlank() {
		c.size.Rows++
		c.size.Cells += int64(1 + cuts)
		c.size.TextBytes += int64(l.size())
	}
	return c.budget.CheckNames(c.size)
}

// withoutPadding drops the empty cells that a spreadsheet adds to the end of a line.
func (d delimiter) withoutPadding(text []byte) []byte {
	return bytes.TrimRight(text, string(rune(d)))
}
