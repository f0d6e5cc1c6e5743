package table

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
)

// frame is a table of named columns, before it is known which hold ids or where
// the genes are. Every format is read into one, so all formats share one set of rules.
type frame struct {
	columns []column
	rows    int
	cells   cells
	syntax  spelling.Numbers // of numbers in text columns

	// place names a row as the user would look for it.
	place func(row int) string
	// declared says where the format has its genes, if it does. Its ids are then in the first column.
	declared clue
	// isOwn marks a matrix that this package wrote, in which every name stands as it is.
	isOwn bool
}

// cells gives access to a frame's content.
type cells interface {
	// labels returns any readable column as text.
	labels(column int) (*labels, error)
	// numbers writes columns[i], a column of numbers, to column i of dst.
	numbers(columns []int, dst grid) error
}

type columnKind int

const (
	ofNumbers    columnKind = iota
	ofText                  // which may yet be text that spells numbers
	ofOtherKinds            // dates, lists and the like
)

type column struct {
	name string
	kind columnKind
	// rowNames marks a data frame's index, which is never a gene or a sample.
	rowNames bool
	// notData says why the column cannot hold expression values, if it cannot.
	notData string

	labels *labels // once fetched
}

// grid is a view of a matrix that may be stored by rows or by columns.
type grid struct {
	values              []float64
	rowStep, columnStep int
}

// from returns the part of g that begins at the given cell.
func (g grid) from(row, column int) grid {
	g.values = g.values[row*g.rowStep+column*g.columnStep:]
	return g
}

// copyFrom fills the first rows and columns of g. It works in tiles that stay in
// the cache, since either side may be walked against its grain.
func (g grid) copyFrom(src grid, rows, columns int) {
	const tile = 32
	for r0 := 0; r0 < rows; r0 += tile {
		for c0 := 0; c0 < columns; c0 += tile {
			for r := r0; r < min(r0+tile, rows); r++ {
				for c := c0; c < min(c0+tile, columns); c++ {
					g.values[r*g.rowStep+c*g.columnStep] = src.values[r*src.rowStep+c*src.columnStep]
				}
			}
		}
	}
}

// labels is a column of text that stores each distinct text once. A null is the empty text.
type labels struct {
	texts []string // in order of first appearance
	codes []int32  // for each row, an index into texts
	index map[string]int32
}

func (l *labels) code(text string) int32 {
	code, ok := l.index[text]
	if !ok {
		if l.index == nil {
			l.index = map[string]int32{}
		}
		code = int32(len(l.texts))
		l.index[text], l.texts = code, append(l.texts, text)
	}
	return code
}

func (l *labels) add(text string) { l.codes = append(l.codes, l.code(text)) }

// addBytes is add, without a copy of a text that is already known.
func (l *labels) addBytes(text []byte) {
	if code, ok := l.index[string(text)]; ok {
		l.codes = append(l.codes, code)
		return
	}
	l.add(string(text))
}

func (l *labels) at(row int) string { return l.texts[l.codes[row]] }

func (l *labels) all() []string {
	all := make([]string, len(l.codes))
	for row := range all {
		all[row] = l.at(row)
	}
	return all
}

// mapped returns l with f applied to every text.
func (l *labels) mapped(f func(string) string) *labels {
	out, codes := &labels{codes: l.codes}, make([]int32, len(l.texts))
	for i, text := range l.texts {
		codes[i] = out.code(f(text))
	}
	if len(out.texts) < len(l.texts) {
		out.codes = make([]int32, len(l.codes))
		for row, code := range l.codes {
			out.codes[row] = codes[code]
		}
	}
	return out
}

// numberLabels returns a column of numbers as text.
func numberLabels(c cells, column, rows int) (*labels, error) {
	values := make([]float64, rows)
	if err := c.numbers([]int{column}, grid{values, 1, rows}); err != nil {
		return nil, err
	}
	l := &labels{}
	for _, v := range values {
		l.add(spelling.Label(v))
	}
	return l, nil
}

func rowNumber(row int) string { return fmt.Sprintf("row %d", row+1) }

// labels returns a column as text, without stray spaces.
func (f *frame) labels(c int) (*labels, error) {
	col := &f.columns[c]
	if col.kind == ofOtherKinds {
		return nil, fault.Inputf("column %s cannot be read: %s", excerpt.Quote(col.name), col.notData)
	}
	if col.labels == nil {
		l, err := f.cells.labels(c)
		if err != nil {
			return nil, err
		}
		col.labels = l.mapped(spelling.Tidy)
	}
	return col.labels, nil
}

// numbers writes the given columns to dst, whether they are stored as numbers or as text.
func (f *frame) numbers(columns []int, dst grid) error {
	for start := 0; start < len(columns); {
		end := start
		for end < len(columns) && f.columns[columns[end]].kind == ofNumbers {
			end++
		}
		var err error
		if end > start {
			err = f.cells.numbers(columns[start:end], dst.from(0, start))
		} else {
			end++
			err = f.parse(columns[start], dst.from(0, start))
		}
		if err != nil {
			return err
		}
		start = end
	}
	return nil
}

// parse writes a column of text to the first column of dst.
func (f *frame) parse(c int, dst grid) error {
	l, err := f.labels(c)
	if err != nil {
		return err
	}
	f.columns[c].labels = nil
	values := make([]float64, len(l.texts))
	for i, text := range l.texts {
		var ok bool
		if values[i], ok = f.syntax.Parse([]byte(text)); !ok {
			return f.syntax.Refuse(f.place(slices.Index(l.codes, int32(i))), f.columns[c].name, text)
		}
	}
	for row, code := range l.codes {
		dst.values[row*dst.rowStep] = values[code]
	}
	return nil
}

func (f *frame) isDeclared() bool { return f.declared.genesIn != "" }

func (f *frame) names() []string {
	names := make([]string, len(f.columns))
	for c, col := range f.columns {
		names[c] = col.name
	}
	return names
}

// find returns the column that a flag names.
func (f *frame) find(flag, name string) (int, error) {
	if c := slices.IndexFunc(f.columns, func(col column) bool { return col.name == name }); c >= 0 {
		return c, nil
	}
	return 0, fault.Inputf("--%s names the column %s, but the columns are %s", flag, excerpt.Quote(name), excerpt.List(f.names()))
}
