package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

// matrix finds the expression matrix in a frame.
func (r *reading) matrix(f *frame.Frame) (*expression.Matrix, error) {
	if f.Rows == 0 {
		return nil, fault.Inputf("the table has no rows of data")
	}
	for c := range f.Columns {
		if r.notes.HeaderRow == 0 && !f.Verbatim {
			f.Columns[c].Name = r.notes.CleanName(f.Columns[c].Name)
		}
	}
	l, err := r.sortColumns(f)
	if err != nil {
		return nil, err
	}
	long, err := r.findLongForm(f, l)
	if err != nil {
		return nil, err
	}
	var m *expression.Matrix
	var aliases [][]string
	if long != nil {
		m, aliases, err = r.longMatrix(f, l, *long)
	} else {
		m, aliases, err = r.wideMatrix(f, l)
	}
	if err != nil {
		return nil, err
	}
	for c, col := range f.Columns {
		if reason, ok := l.reasons[c]; ok && (reason != empty || col.Name != "") {
			r.ignore(cmp.Or(col.Name, fmt.Sprintf("column %d", c+1)), reason)
		}
	}
	if err := r.checkValues(m); err != nil {
		return nil, err
	}
	if err := r.settleNames(m, aliases, f.Verbatim); err != nil {
		return nil, err
	}
	r.Genes, r.Samples = len(m.Genes), len(m.Samples)
	for _, v := range m.Values {
		if math.IsNaN(v) {
			r.Missing++
		}
	}
	if r.Missing == len(m.Values) {
		return nil, fault.Inputf("the table holds no values: every cell is missing, or belongs to a row without an id")
	}
	return m, nil
}

// ids returns a column as names. A missing name is empty.
func (r *reading) ids(f *frame.Frame, c int) (*frame.Labels, error) {
	if f.Verbatim {
		return f.Cells.Labels(c)
	}
	l, err := f.Labels(c)
	if err != nil {
		return nil, err
	}
	return l.Map(func(text string) string {
		// Drosophila has a gene named nan, so only the usual spellings count.
		if text = r.notes.CleanName(text); spelling.IsMissing(text) && text != "nan" && text != "na" || text == "---" || slices.Contains(r.opts.MissingValues, text) {
			return ""
		}
		return text
	}), nil
}

// wideMatrix reads a table with a row for each gene, or for each sample. It also
// returns the genes' names in the other id columns.
func (r *reading) wideMatrix(f *frame.Frame, l *layout) (*expression.Matrix, [][]string, error) {
	id, err := r.chooseIDs(f, l)
	if err != nil {
		return nil, nil, err
	}
	if len(l.values) == 0 {
		return nil, nil, r.noNumbers(f)
	}
	if err := r.checkNotLong(f, l, id); err != nil {
		return nil, nil, err
	}
	a, err := r.axesOf(f, l, id)
	if err != nil {
		return nil, nil, err
	}
	if err := r.orient(a); err != nil {
		return nil, nil, err
	}
	if r.dropAnnotations(f, l); len(l.values) == 0 {
		return nil, nil, r.noNumbers(f)
	}
	columns := make([]string, len(l.values))
	for i, c := range l.values {
		if columns[i] = f.Columns[c].Name; columns[i] == "" {
			return nil, nil, fault.Inputf("column %d holds values but has no header; name it or remove it, or move the header one cell to the right if it lacks a cell over the ids", c+1)
		}
	}
	if r.GenesIn == frame.InRows && !f.IsDeclared() {
		if err := r.checkUnits(columns); err != nil {
			return nil, nil, err
		}
	}
	r.warnOfStrangers(columns)
	r.warnOfTextAmongValues(f, l)

	rows := a.rows
	if rows == nil {
		if r.GenesIn == frame.InRows && r.opts.IDColumn == "" {
			return nil, nil, fault.Inputf("the genes are in rows (%s), but no column holds their ids; give --id-column NAME, or --id-column %s to number them",
				r.Evidence[0], noIDColumn)
		}
		for row := range f.Rows {
			rows = append(rows, fmt.Sprintf("row%d", row+1))
		}
	}
	m := &expression.Matrix{Genes: rows, Samples: columns, Values: make([]float64, len(rows)*len(columns))}
	dst := frame.ByRows(m.Values, len(columns))
	if r.GenesIn == frame.InColumns {
		m.Genes, m.Samples, a.aliases = columns, rows, nil
		dst = frame.ByColumns(m.Values, len(rows))
	}
	return m, a.aliases, f.Numbers(l.values, dst)
}

func (r *reading) noNumbers(f *frame.Frame) error {
	mend := "check that this is the expression matrix"
	if r.notes.Delimiter != "" {
		mend += ", and give --delimiter or --header-row if those were mistaken"
	}
	return fault.Inputf("no column holds expression values (the columns are %s); %s", excerpt.List(f.Names()), mend)
}

func (r *reading) axesOf(f *frame.Frame, l *layout, id int) (axes, error) {
	a := axes{declared: f.Declared}
	for _, c := range l.values {
		a.columns = append(a.columns, f.Columns[c].Name)
	}
	if id < 0 {
		return a, nil
	}
	ids, err := r.ids(f, id)
	if err != nil {
		return a, err
	}
	a.rows, a.header = ids.All(), f.Columns[id].Name
	r.IDColumn = cmp.Or(a.header, fmt.Sprintf("column %d", id+1))
	delete(l.reasons, id)
	for _, c := range l.labels {
		if c == id || !namesGenes(f, c) {
			continue
		}
		other, err := r.ids(f, c)
		if err != nil {
			return a, err
		}
		if all := other.All(); !vocabulary.IsRowNumbers(all) {
			a.aliases = append(a.aliases, all)
			if vocabulary.RoleOf(a.header) != vocabulary.Samples {
				l.reasons[c] = holdsAliases
			}
		}
	}
	return a, nil
}

// namesGenes reports whether a column beside the ids may hold the genes' other names. GTEx has its symbols under Description.
func namesGenes(f *frame.Frame, c int) bool {
	name := f.Columns[c].Name
	return vocabulary.RoleOf(name) == vocabulary.Genes || vocabulary.FoldHeader(name) == "name" || c == 0 && (name == "" || f.IsDeclared()) ||
		f.IsDeclared() && vocabulary.FoldHeader(name) == "description"
}

// warnOfTextAmongValues warns of text columns where a sample or a gene would be expected.
func (r *reading) warnOfTextAmongValues(f *frame.Frame, l *layout) {
	var names []string
	for _, c := range l.labels {
		name := f.Columns[c].Name
		if l.reasons[c] == holdsText && c > l.values[0] && !vocabulary.IsGeneAnnotation(name) && !vocabulary.IsSampleAnnotation(name) {
			names = append(names, name)
		}
	}
	if len(names) > 0 {
		r.notes.Warnf("columns after the first of values hold text, and were ignored: %s", excerpt.List(names))
	}
}

// checkValues applies the numbers among --missing-values, which a file may spell in any way, and refuses infinity.
func (r *reading) checkValues(m *expression.Matrix) error {
	for _, text := range r.opts.MissingValues {
		mark, err := strconv.ParseFloat(text, 64)
		for i := 0; err == nil && i < len(m.Values); i++ {
			if m.Values[i] == mark {
				m.Values[i] = math.NaN()
			}
		}
	}
	at := slices.IndexFunc(m.Values, func(v float64) bool { return math.IsInf(v, 0) })
	if at < 0 {
		return nil
	}
	n := len(m.Samples)
	return fault.Inputf("gene %s is infinite in sample %s; replace the value, or give --missing-values=%s to count it as missing",
		excerpt.Quote(m.Genes[at/n]), excerpt.Quote(m.Samples[at%n]), strings.TrimPrefix(fmt.Sprint(m.Values[at]), "+"))
}
