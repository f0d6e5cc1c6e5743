package samplesheet

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Kind is what the cells of a column are.
type Kind int

// The kinds of column.
const (
	// Numeric columns hold only numbers and missing values.
	Numeric Kind = iota
	// QuantityWithText is plainly a quantity, with some stray cells such as #DIV/0! or >90.
	QuantityWithText
	// NumbersWithText is mostly numbers, which may be labels, as in 1, 2, 3, pilot.
	NumbersWithText
	Labels
)

// Column has a value for each sample of the matrix.
type Column struct {
	Name string
	// Problem says why the column cannot be used, and how to fix that. If it is set, there are no values.
	Problem string
	Kind    Kind
	// Text is empty where the value is missing or the sample has no row. Numbers has NaN there, and for a cell that is no number.
	Text    []string
	Numbers []float64

	// strays are the samples whose cells are neither numbers nor missing.
	strays []int
	place  func(sample int) string
}

func newColumn(name string, cells []string, syntax spelling.Numbers, place func(int) string) *Column {
	c := &Column{Name: name, Text: withoutMissing(cells, syntax), place: place}
	c.parse(syntax)
	if other := c.withOtherDecimalMark(syntax); other != nil {
		c = other
	}
	words := lists.Distinct(lists.Pick(c.Text, c.strays))
	switch numbers, _ := c.distinctNumbers(); {
	case len(words) == 0:
		c.Kind = Numeric
	case len(words) >= len(numbers):
		c.Kind = Labels
	case c.isQuantity():
		c.Kind = QuantityWithText
	default:
		c.Kind = NumbersWithText
	}
	return c
}

// withoutMissing empties the cells that mark a missing value. Among words, "none"
// and "-" are levels like any other, as of a treatment or a receptor's status.
func withoutMissing(cells []string, syntax spelling.Numbers) []string {
	words := slices.ContainsFunc(cells, func(cell string) bool { return syntax.Classify(cell) == spelling.Word })
	for i, cell := range cells {
		level := words && slices.Contains([]string{"none", "None", "NONE", "-", "–", "null", "Null"}, cell) && !slices.Contains(syntax.Missing, cell)
		if !level && syntax.Classify(cell) == spelling.Missing {
			cells[i] = ""
		}
	}
	return cells
}

func (c *Column) parse(syntax spelling.Numbers) {
	c.Numbers, c.strays = make([]float64, len(c.Text)), nil
	for s, cell := range c.Text {
		x, ok := syntax.Parse([]byte(cell))
		if !ok || math.IsInf(x, 0) {
			x, c.strays = math.NaN(), append(c.strays, s)
		}
		c.Numbers[s] = x
	}
}

// withOtherDecimalMark rereads a quantity that has another decimal mark than most cells of
// the sheet, which may lie in unused columns. It returns nil if the column is not one.
func (c *Column) withOtherDecimalMark(syntax spelling.Numbers) *Column {
	const leastCells = 3 // fewer are strays
	grouped := spelling.Numbers{Comma: syntax.Comma, Grouped: true}
	if !slices.ContainsFunc(c.strays, func(s int) bool { _, ok := grouped.Parse([]byte(c.Text[s])); return !ok }) {
		return nil // the mark may part the thousands
	}
	other := *c
	other.parse(spelling.Numbers{Comma: !syntax.Comma, Missing: syntax.Missing})
	if len(other.strays)+leastCells > len(c.strays) || !other.isQuantity() {
		return nil
	}
	return &other
}

// distinctNumbers also counts the samples that have a number.
func (c *Column) distinctNumbers() (distinct []float64, samples int) {
	numbers := slices.DeleteFunc(slices.Clone(c.Numbers), math.IsNaN)
	return lists.Distinct(numbers), len(numbers)
}

var (
	groupHeader = regexp.MustCompile(`(?i)batch|plate|lane|site|cent(er|re)|chip|slide|pool|flowcell|cluster|group|stage|grade|donor|patient|subject|family|litter|cage|(^|[ _.-])(run|id|code|tss)($|[ _.-])`)
	// failedNumber matches what stands where a measurement should: an error, a bound, a number with a unit, a mark of absence.
	failedNumber = regexp.MustCompile(`(?i)^([#<>≤≥~\[]|[-+]?inf|[\d.]+(,\d|\.\d+\.|\+|\*|%| )|n\.?d\.?$|not |unknown|fail|error)`)
)

// isQuantity reports whether the numbers cannot well be labels, as those of batches or doses can.
// It takes more of them to show that if a stray cell is a word such as "pilot" or "vehicle".
func (c *Column) isQuantity() bool {
	const fewGroups, manyGroups, leastGroupSize = 4, 12, 3
	numbers, samples := c.distinctNumbers()
	hasFractions := slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Trunc(x) })
	seldomRepeated := samples < leastGroupSize*len(numbers)
	headedAsQuantity := quantityHeader.MatchString(c.Name)
	switch {
	case len(numbers) <= fewGroups || groupHeader.MatchString(c.Name) && !headedAsQuantity && !hasFractions:
		return false
	case !slices.ContainsFunc(c.strays, func(s int) bool { return !failedNumber.MatchString(c.Text[s]) }):
		return len(numbers) > manyGroups || 2*len(numbers) > samples || hasFractions && seldomRepeated
	case hasFractions || headedAsQuantity:
		return len(numbers) > 2*manyGroups || len(numbers) > manyGroups && seldomRepeated
	}
	return len(numbers) > manyGroups && 2*len(numbers) > samples+len(c.strays)
}

// Strays names the first cell that is not a number, and sums up the others. It returns "" if there is none.
func (c *Column) Strays() string {
	if len(c.strays) == 0 {
		return ""
	}
	first := c.strays[0]
	text := fmt.Sprintf("%s: %s is not a number", c.place(first), prose.Quote(c.Text[first]))
	if others := c.strays[1:]; len(others) > 0 {
		text += fmt.Sprintf(" (and %d more: %s)", len(others), prose.QuoteSome(lists.Distinct(lists.Pick(c.Text, others))))
	}
	return text
}
