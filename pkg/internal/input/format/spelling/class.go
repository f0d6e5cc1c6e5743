package spelling

import (
	"math"
	"slices"
	"strings"
)

// Class is what a cell holds.
type Class int

// The classes of cell.
const (
	Missing Class = iota
	Number
	Word
)

// Classify says what a cell holds, under either decimal mark.
func Classify(cell string) Class {
	v, ok := Numbers{Grouped: true}.Parse([]byte(cell))
	if !ok && strings.ContainsAny(cell, ",.") {
		v, ok = Numbers{Grouped: true, Comma: true}.Parse([]byte(cell))
	}
	switch {
	case !ok:
		return Word
	case math.IsNaN(v):
		return Missing
	}
	return Number
}

// Classify is [Classify] with the user's own missing values.
func (s Numbers) Classify(cell string) Class {
	if slices.Contains(s.Missing, cell) {
		return Missing
	}
	return Classify(cell)
}

// Tally counts the cells of a row or a column by [Class].
type Tally [3]int

// Numeric reports whether the cells are meant as numbers. A few words among them
// are errors to report, not a reason to ignore the row or column.
func (t Tally) Numeric() bool { return t[Number] >= t[Word] }

// IsDigits reports whether s consists of one or more digits.
func IsDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }
