package samplesheet

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
)

// standing is how much a column looks like the samples' own ids, whichever samples it names.
type standing int

const (
	// An attribute is headed as something else: age, rank, matched_normal.
	attribute standing = iota
	// rowNumbers rise from row to row, under no header or one such as X.
	rowNumbers
	unknownHeader
	// numberedIDs may be ids or row numbers: 1, 2, 3 under "id", or row names that are whole numbers out of order.
	numberedIDs
	headedIDs
)

var (
	// indexHeader matches, once folded, what R, pandas, readr and people put over row numbers.
	indexHeader = regexp.MustCompile(`^(|unnamed\d+|index|idx|level0|indexlevel\d+|c0|column[01]+|rn|rows?|row(names?|ids?|labels?|number|num|no|nr))$`)
	// shortHeader matches those that may also head a quantity, such as a position on a slide.
	shortHeader = regexp.MustCompile(`^(x1?|v1|no|nr|sno|obs)$`)
	// idHeader matches the headers of ids that vocabulary does not know, such as tube_id.
	idHeader = regexp.MustCompile(`(?i)[ _.-](id|name|barcode)$|(?-i:[a-z]ID$)`)
	// relationHeader matches the columns that name another sample than the row's own.
	relationHeader = regexp.MustCompile(`(?i)pair|match|partner|control|reference|baseline|normal|twin|sibling|parent|mother|father|previous|duplicate|(^|[ _.-])(of|with|mate|ref|ctrl|next|input)($|[ _.-])`)
	quantityHeader = regexp.MustCompile(`(?i)(^|[ _.-])(age|rin|bmi|rank|order|weight|height|score|purity|days?|weeks?|months?|years?|hours?|time|dose|percent|pct|count)($|[ _.-])|[a-z](rank|order)$`)
)

// wholeNumbers returns the column's values if each row has a whole number of its own.
func (c *column) wholeNumbers() ([]int, bool) {
	if c.cells == nil || len(c.cells.Texts) < len(c.cells.Codes) || len(c.cells.Texts) == 0 {
		return nil, false
	}
	var numbers []int
	for _, text := range c.cells.Texts {
		n, err := strconv.Atoi(text)
		if err != nil || n < 0 || strconv.Itoa(n) != text {
			return nil, false
		}
		numbers = append(numbers, n)
	}
	return numbers, true
}

func (c *column) hasIndexHeader() bool {
	header := vocabulary.FoldHeader(c.name)
	return c.autoNamed || c.name == "...1" || indexHeader.MatchString(header) || shortHeader.MatchString(header)
}

// numbersRows reports whether the column only numbers the rows, which may since have been filtered or sorted.
func (c *column) numbersRows() bool {
	numbers, ok := c.wholeNumbers()
	switch {
	case !ok:
		return false
	case c.hasIndexHeader():
		return !shortHeader.MatchString(vocabulary.FoldHeader(c.name)) || slices.IsSorted(numbers) || slices.Max(numbers) <= len(numbers)
	}
	return vocabulary.RoleOf(c.name) == vocabulary.AnyIDs && vocabulary.IsRowNumbers(c.cells.Texts)
}

func (c *column) rank() standing {
	if c.numbersRows() {
		if numbers, _ := c.wholeNumbers(); c.hasIndexHeader() && slices.IsSorted(numbers) {
			return rowNumbers
		}
		return numberedIDs
	}
	switch role := vocabulary.RoleOf(c.name); {
	case role == vocabulary.Samples || role == vocabulary.AnyIDs || c.isIndex || c.hasIndexHeader():
		return headedIDs
	case relationHeader.MatchString(c.name):
		return attribute
	case idHeader.MatchString(c.name):
		return headedIDs
	case vocabulary.IsSampleAnnotation(c.name) && vocabulary.FoldHeader(c.name) != "label" || quantityHeader.MatchString(c.name):
		return attribute
	}
	return unknownHeader
}

// holdsMeasurements reports whether most of the column's distinct cells have decimals. Loose matching is wasted on those.
func (c *column) holdsMeasurements() bool {
	_, most := vocabulary.Most(c.cells.Texts, func(text string) bool {
		x, err := strconv.ParseFloat(text, 64)
		return err == nil && x != math.Trunc(x)
	})
	return most
}

// holdsNumbers reports whether most of the column's distinct cells are numbers.
func (c *column) holdsNumbers() bool {
	var tally spelling.Tally
	for _, text := range c.cells.Texts {
		tally[spelling.Classify(text)]++
	}
	return tally.Numeric()
}
