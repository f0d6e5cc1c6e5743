// Package frame is the seam between decoding a format and deciding what a table means.
// Every format is read into a [Frame], so all formats share one set of rules for ids and orientation.
package frame

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Frame is a table of named columns, before it is known which hold ids or where the genes are.
type Frame struct {
	Columns []Column
	Rows    int
	Cells   Cells
	// Syntax is how the columns of text spell numbers.
	Syntax spelling.Numbers
	// Place names a row as the user would look for it, such as "line 12".
	Place func(row int) string
	// Declared is set if the format says where the genes are. The ids are then in the first column.
	Declared Declaration
	// RowHeaders has the first cell of each row under the header that names the columns in another way, such as by an accession.
	RowHeaders []string
	// Apart counts the rows after the last empty line of a text.
	Apart int
	// Verbatim marks a matrix that sggm-step wrote, in which every name stands as it is.
	Verbatim bool

	cache map[int]*Labels // by column
}

// Cells gives access to the content of a frame. Each format implements it, and may decode a column only when asked.
type Cells interface {
	// Labels returns a column of kind [Numeric] or [Text] as text.
	Labels(column int) (*Labels, error)
	// Numbers writes columns[i], which is of kind [Numeric], to column i of dst.
	Numbers(columns []int, dst Grid) error
}

// Mover is [Cells] that hold their numbers in memory, and can free them while they are copied.
type Mover interface {
	// MoveNumbers is Numbers, after which no column of numbers can be read again.
	MoveNumbers(columns []int, dst Grid) error
}

// The sides of a table on which the genes can be.
const (
	InRows    = "rows"
	InColumns = "columns"
)

// Declaration is what a format says of its own orientation.
type Declaration struct {
	GenesIn string // InRows or InColumns
	Why     string // for the user
}

// Kind is how a column is stored.
type Kind int

// The kinds of column.
const (
	Numeric     Kind = iota
	Text             // which may still spell numbers
	Unsupported      // dates, lists and the like
)

// Column describes a column of a frame.
type Column struct {
	Name string
	// SecondName is the column's cell in another header row, where only the two together tell the columns apart.
	SecondName string
	Kind       Kind
	// IsIndex marks the row names of a data frame, which are never values.
	IsIndex bool
	// AutoNamed marks an index whose name the writer made up, such as __index_level_0__.
	AutoNamed bool
	// NotData tells the user why the column cannot hold expression values. It is empty if it can.
	NotData string
	// Cut is the error for a column that some line ends before. It matters only if the column is read.
	Cut error
}

// Labels returns a column as text, without stray spaces. It keeps the result until [Frame.Forget].
func (f *Frame) Labels(c int) (*Labels, error) {
	if col := f.Columns[c]; col.Kind == Unsupported {
		return nil, fault.Inputf("column %s cannot be read: %s", prose.Quote(col.Name), col.NotData)
	}
	if f.cache[c] == nil {
		l, err := f.Cells.Labels(c)
		if err != nil {
			return nil, err
		}
		if f.cache == nil {
			f.cache = map[int]*Labels{}
		}
		f.cache[c] = l.Map(spelling.Tidy)
	}
	return f.cache[c], nil
}

// Forget frees the memory that [Frame.Labels] keeps for a column.
func (f *Frame) Forget(c int) { delete(f.cache, c) }

// RowNumber is the [Frame.Place] of a format that has no lines.
func RowNumber(row int) string { return fmt.Sprintf("row %d", row+1) }

// Numbers writes the given columns to dst, whether they are stored as numbers or as text.
func (f *Frame) Numbers(columns []int, dst Grid) error { return f.numbers(columns, dst, false) }

// MoveNumbers is [Frame.Numbers] as the last use of the frame's cells, so that they and dst need not both fit in memory.
func (f *Frame) MoveNumbers(columns []int, dst Grid) error { return f.numbers(columns, dst, true) }

func (f *Frame) numbers(columns []int, dst Grid, isLastUse bool) error {
	if err := f.CheckUncut(columns...); err != nil {
		return err
	}
	mover, canMove := f.Cells.(Mover)
	isNumeric := func(c int) bool { return f.Columns[c].Kind == Numeric }
	for start := 0; start < len(columns); {
		end := start
		for end < len(columns) && isNumeric(columns[end]) {
			end++
		}
		var err error
		switch {
		case end == start:
			end++
			err = f.parse(columns[start], dst.From(0, start))
		case isLastUse && canMove && !slices.ContainsFunc(columns[end:], isNumeric):
			err = mover.MoveNumbers(columns[start:end], dst.From(0, start))
		default:
			err = f.Cells.Numbers(columns[start:end], dst.From(0, start))
		}
		if err != nil {
			return err
		}
		start = end
	}
	return nil
}

// parse writes a column of text to the first column of dst.
func (f *Frame) parse(c int, dst Grid) error {
	l, err := f.Labels(c)
	if err != nil {
		return err
	}
	f.Forget(c)
	values := make([]float64, len(l.Texts))
	for i, text := range l.Texts {
		var ok bool
		if values[i], ok = f.Syntax.Parse([]byte(text)); !ok {
			return f.Syntax.Refuse(f.Place(slices.Index(l.Codes, int32(i))), f.Columns[c].Name, text)
		}
	}
	for row, code := range l.Codes {
		dst.Values[row*dst.RowStep] = values[code]
	}
	return nil
}

// CheckUncut fails if some line ends before one of the columns.
func (f *Frame) CheckUncut(columns ...int) error {
	for _, c := range columns {
		if c >= 0 && f.Columns[c].Cut != nil {
			return f.Columns[c].Cut
		}
	}
	return nil
}

// IsDeclared reports whether the format says where the genes are.
func (f *Frame) IsDeclared() bool { return f.Declared.GenesIn != "" }

// Names returns the headers of the columns.
func (f *Frame) Names() []string {
	names := make([]string, len(f.Columns))
	for c, col := range f.Columns {
		names[c] = col.Name
	}
	return names
}
