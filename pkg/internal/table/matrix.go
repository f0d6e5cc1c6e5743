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
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

// matrix finds the expression matrix in a frame.
func (r *reading) matrix(f *frame) (*expression.Matrix, error) {
	if f.rows == 0 {
		return nil, fault.Inputf("the table has no rows of data")
	}
	for c := range f.columns {
		if r.HeaderRow == 0 && !f.isOwn {
			f.columns[c].name = r.name(f.columns[c].name)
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
	for c, col := range f.columns {
		if reason, ok := l.reasons[c]; ok && (reason != empty || col.name != "") {
			r.ignore(cmp.Or(col.name, fmt.Sprintf("column %d", c+1)), reason)
		}
	}
	if err := r.checkValues(m); err != nil {
		return nil, err
	}
	if err := r.settleNames(m, aliases, f.isOwn); err != nil {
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
func (r *reading) ids(f *frame, c int) (*labels, error) {
	if f.isOwn {
		return f.cells.labels(c)
	}
	l, err := f.labels(c)
	if err != nil {
		return nil, err
	}
	return l.mapped(func(text string) string {
		// Drosophila has a gene named nan, so only the usual spellings count.
		if text = r.name(text); spelling.IsMissing(text) && text != "nan" && text != "na" || text == "---" || slices.Contains(r.opts.MissingValues, text) {
			return ""
		}
		return text
	}), nil
}

// wideMatrix reads a table with a row for each gene, or for each sample. It also
// returns the genes' names in the other id columns.
func (r *reading) wideMatrix(f *frame, l *layout) (*expression.Matrix, [][]string, error) {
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
		if columns[i] = f.columns[c].name; columns[i] == "" {
			return nil, nil, fault.Inputf("column %d holds values but has no header; name it or remove it, or move the header one cell to the right if it lacks a cell over the ids", c+1)
		}
	}
	if r.GenesIn == inRows && !f.isDeclared() {
		if err := r.checkUnits(columns); err != nil {
			return nil, nil, err
		}
	}
	r.warnOfStrangers(columns)
	r.warnOfTextAmongValues(f, l)

	rows := a.rows
	if rows == nil {
		if r.GenesIn == inRows && r.opts.IDColumn == "" {
			return nil, nil, fault.Inputf("the genes are in rows (%s), but no column holds their ids; give --id-column NAME, or --id-column %s to number them",
				r.Evidence[0], noIDColumn)
		}
		for row := range f.rows {
			rows = append(rows, fmt.Sprintf("row%d", row+1))
		}
	}
	m := &expression.Matrix{Genes: rows, Samples: columns, Values: make([]float64, len(rows)*len(columns))}
	dst := grid{m.Values, len(columns), 1}
	if r.GenesIn == inColumns {
		m.Genes, m.Samples, a.aliases = columns, rows, nil
		dst = grid{m.Values, 1, len(rows)}
	}
	return m, a.aliases, f.numbers(l.values, dst)
}

func (r *reading) noNumbers(f *frame) error {
	mend := "check that this is the expression matrix"
	if r.Delimiter != "" {
		mend += ", and give --delimiter or --header-row if those were mistaken"
	}
	return fault.Inputf("no column holds expression values (the columns are %s); %s", excerpt.List(f.names()), mend)
}

func (r *reading) axesOf(f *frame, l *layout, id int) (axes, error) {
	a := axes{declared: f.declared}
	for _, c := range l.values {
		a.columns = append(a.columns, f.columns[c].name)
	}
	if id < 0 {
		return a, nil
	}
	ids, err := r.ids(f, id)
	if err != nil {
		return a, err
	}
	a.rows, a.header = ids.all(), f.columns[id].name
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
		if all := other.all(); !vocabulary.IsRowNumbers(all) {
			a.aliases = append(a.aliases, all)
			if vocabulary.RoleOf(a.header) != vocabulary.Samples {
				l.reasons[c] = holdsAliases
			}
		}
	}
	return a, nil
}

// namesGenes reports whether a column beside the ids may hold the genes' other names. GTEx has its symbols under Description.
func namesGenes(f *frame, c int) bool {
	name := f.columns[c].name
	return vocabulary.RoleOf(name) == vocabulary.Genes || vocabulary.FoldHeader(name) == "name" || c == 0 && (name == "" || f.isDeclared()) ||
		f.isDeclared() && vocabulary.FoldHeader(name) == "description"
}

// warnOfTextAmongValues warns of text columns where a sample or a gene would be expected.
func (r *reading) warnOfTextAmongValues(f *frame, l *layout) {
	var names []string
	for _, c := range l.labels {
		name := f.columns[c].name
		if l.reasons[c] == holdsText && c > l.values[0] && !vocabulary.IsGeneAnnotation(name) && !vocabulary.IsSampleAnnotation(name) {
			names = append(names, name)
		}
	}
	if len(names) > 0 {
		r.warnf("columns after the first of values hold text, and were ignored: %s", excerpt.List(names))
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
