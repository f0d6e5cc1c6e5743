package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// layout sorts the columns of a frame by their use.
type layout struct {
	frame *frame.Frame
	opts  Options
	notes *frame.Notes

	values []int // columns of numbers, which may yet prove to be annotations
	labels []int // columns that hold ids or descriptions
	// ignored has the columns that are not read, unless they are later chosen as the ids.
	ignored map[int]verdict

	// measure is set if one of several is read. samples then names its columns.
	measure string
	samples map[int]string
}

// use is what a column is good for.
type use int

const (
	asValues use = iota
	asLabels     // ids or descriptions, by its header, its place or the format
	asText       // ids or descriptions, only because its cells are words
	isEmpty
	unused
)

// verdict is the use of a column. Unless that is asValues, the reason tells the user why it holds none.
type verdict struct {
	use    use
	reason string
}

var (
	holdsValues  = verdict{use: asValues}
	noHeader     = verdict{asLabels, "it has no header"}
	holdsText    = verdict{asText, "it holds text"}
	holdsAliases = verdict{asLabels, "it holds other names of the genes, which gene sets may use"}
)

func newLayout(f *frame.Frame, opts Options, notes *frame.Notes) (*layout, error) {
	for _, name := range slices.Concat(opts.IgnoreColumns, opts.KeepColumns) {
		mayBeRow := vocabulary.IsSampleAnnotation(name) && slices.Contains(opts.KeepColumns, name)
		if _, err := findColumn(f, "ignore-columns or --keep-columns", name); err != nil && !mayBeRow {
			return nil, err
		}
	}
	l := &layout{frame: f, opts: opts, notes: notes, ignored: map[int]verdict{}}
	for c := range f.Columns {
		v, err := l.judge(c)
		if err != nil {
			return nil, err
		}
		switch v.use {
		case asValues:
			l.values = append(l.values, c)
		case asLabels, asText:
			l.labels, l.ignored[c] = append(l.labels, c), v
		default:
			l.ignored[c] = v
		}
	}
	return l, nil
}

// judge decides on the use of a column: by the flags, then the format, then its header, then its cells.
func (l *layout) judge(c int) (verdict, error) {
	switch col := l.frame.Columns[c]; {
	case slices.Contains(l.opts.IgnoreColumns, col.Name):
		return verdict{unused, "--ignore-columns names it"}, nil
	case col.Kind == frame.Unsupported:
		return verdict{unused, col.NotData}, nil
	case slices.Contains(l.opts.KeepColumns, col.Name):
		return holdsValues, nil
	case col.NotData != "":
		return verdict{asLabels, col.NotData}, nil
	case col.IsIndex:
		return verdict{asLabels, "it is the index of a data frame"}, nil
	case c == 0 && l.frame.IsDeclared(), col.Name == l.opts.IDColumn && col.Name != "":
		return verdict{asLabels, "it holds ids"}, nil
	case l.frame.Verbatim:
		return holdsValues, nil
	case vocabulary.IsIDHeader(col.Name), vocabulary.EndsInID(col.Name):
		return l.judgeIDHeader(c)
	case col.Kind == frame.Text:
		return judgeText(l.frame, c)
	case col.Name == "" && c == 0:
		return noHeader, nil
	}
	return holdsValues, nil
}

// ignoredColumns lists the columns that are not read, except those with neither a header nor a cell.
func (l *layout) ignoredColumns() []remarks.Omission {
	list := []remarks.Omission{}
	for c, col := range l.frame.Columns {
		if v, ok := l.ignored[c]; ok && (v.use != isEmpty || col.Name != "") {
			list = append(list, remarks.Omission{Kind: remarks.Column, Name: columnName(l.frame, c), Reason: v.reason})
		}
	}
	return list
}

// columnName returns the headers of a column, or its number if it has none.
func columnName(f *frame.Frame, c int) string {
	return cmp.Or(strings.TrimSpace(f.Columns[c].Name+" "+f.Columns[c].SecondName), fmt.Sprintf("column %d", c+1))
}

// judgeIDHeader judges a column with a header like gene_id. It may still hold
// values: a sample may be called Case, and Drosophila has a gene called run.
func (l *layout) judgeIDHeader(c int) (verdict, error) {
	f, amongValues := l.frame, len(l.values) > 0
	cells, err := f.Labels(c)
	if err != nil {
		return verdict{}, err
	}
	_, numbers := vocabulary.Most(cells.Texts, func(text string) bool { return spelling.Classify(text) != spelling.Word })
	_, fractions := vocabulary.Most(cells.Texts, func(text string) bool { return !spelling.IsDigits(text) && spelling.Classify(text) == spelling.Number })
	if fractions && c > 0 {
		return holdsValues, nil
	}
	if numbers && amongValues && !strings.HasSuffix(strings.TrimSuffix(vocabulary.FoldHeader(f.Columns[c].Name), "s"), "id") {
		l.notes.Warnf("column %s holds whole numbers, and was taken for ids because of its header; --keep-columns reads it as values", prose.Quote(f.Columns[c].Name))
	}
	return verdict{asLabels, "its header says that it holds ids"}, nil
}

// judgeText judges a column that is stored as text, by its cells.
func judgeText(f *frame.Frame, c int) (verdict, error) {
	l, err := f.Labels(c)
	if err != nil {
		return verdict{}, err
	}
	classes := make([]spelling.Class, len(l.Texts))
	var kinds, cells spelling.Tally
	for i, text := range l.Texts {
		classes[i] = f.Syntax.Classify(text)
		kinds[classes[i]]++
	}
	for _, code := range l.Codes {
		cells[classes[code]]++
	}
	name := f.Columns[c].Name
	switch first := !slices.ContainsFunc(f.Columns[:c], func(col frame.Column) bool { return col.Name != "" }); {
	case cells[spelling.Number]+cells[spelling.Word] == 0 && (name == "" || first):
		return verdict{isEmpty, "it is empty"}, nil
	case name == "" && first:
		return noHeader, nil
	case cells[spelling.Word] > 0 && (vocabulary.IsGeneAnnotation(name) || vocabulary.IsSampleAnnotation(name)):
		return holdsText, nil
	// A few distinct words among many distinct numbers mark values, as "<LOD" does.
	case cells.Numeric() || kinds[spelling.Number] > kinds[spelling.Word]:
		if c > 0 {
			f.Forget(c)
		}
		return holdsValues, nil
	}
	return holdsText, nil
}

// dropAnnotations takes the columns out of l.values whose headers say that they describe the rows.
func (l *layout) dropAnnotations(genesIn string, wanted []string) {
	f := l.frame
	isAnnotation, other := vocabulary.IsGeneAnnotation, "sample"
	if genesIn == frame.InColumns {
		isAnnotation, other = vocabulary.IsSampleAnnotation, "gene"
	}
	var dropped []string
	l.values = slices.DeleteFunc(l.values, func(c int) bool {
		name := f.Columns[c].Name
		if f.IsDeclared() || !isAnnotation(name) || slices.Contains(l.opts.KeepColumns, name) || slices.Contains(wanted, name) {
			return false
		}
		l.ignored[c], dropped = verdict{unused, "its header says that it is not a " + other}, append(dropped, name)
		return true
	})
	if len(dropped) > 0 {
		l.notes.Warnf("columns of numbers were ignored because their headers do not name %ss: %s; --keep-columns keeps them", other, prose.QuoteSome(dropped))
	}
}

// findColumn returns the column that a flag names.
func findColumn(f *frame.Frame, flag, name string) (int, error) {
	if c := slices.IndexFunc(f.Columns, func(col frame.Column) bool { return col.Name == name }); c >= 0 {
		return c, nil
	}
	return 0, fault.Inputf("--%s names the column %s, but the columns are %s", flag, prose.Quote(name), prose.QuoteSome(f.Names()))
}

// warnOfTextAmongValues warns of text columns where a sample or a gene would be expected.
func (l *layout) warnOfTextAmongValues() {
	f := l.frame
	var names []string
	for _, c := range l.labels {
		name := f.Columns[c].Name
		if l.ignored[c].use == asText && c > l.values[0] && !vocabulary.IsGeneAnnotation(name) && !vocabulary.IsSampleAnnotation(name) {
			names = append(names, name)
		}
	}
	if len(names) > 0 && l.measure == "" {
		l.notes.Warnf("columns after the first of values hold text, and were ignored: %s", prose.QuoteSome(names))
	}
}
