package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

// layout sorts the columns of a frame by their use.
type layout struct {
	values []int // columns of numbers, which may yet prove to be annotations
	labels []int // columns that hold ids or descriptions
	// reasons says why a column would be ignored, if it does not serve as the ids.
	reasons map[int]string
}

func (r *reading) sortColumns(f *frame.Frame) (*layout, error) {
	for _, name := range slices.Concat(r.opts.IgnoreColumns, r.opts.KeepColumns) {
		if _, err := findColumn(f, "ignore-columns or --keep-columns", name); err != nil {
			return nil, err
		}
	}
	l := &layout{reasons: map[int]string{}}
	for c, col := range f.Columns {
		reason := ""
		switch {
		case slices.Contains(r.opts.IgnoreColumns, col.Name):
			l.reasons[c] = "--ignore-columns names it"
			continue
		case col.Kind == frame.Unsupported:
			l.reasons[c] = col.NotData
			continue
		case slices.Contains(r.opts.KeepColumns, col.Name):
		case col.NotData != "":
			reason = col.NotData
		case col.IsIndex:
			reason = "it is the index of a data frame"
		case c == 0 && f.IsDeclared(), col.Name == r.opts.IDColumn && col.Name != "":
			reason = "it holds ids"
		case f.Verbatim:
		case vocabulary.IsIDHeader(col.Name):
			var err error
			if reason, err = r.whyIDs(f, c, len(l.values) > 0); err != nil {
				return nil, err
			}
		case col.Kind == frame.Text:
			var err error
			if reason, err = whyNotNumbers(f, c); err != nil {
				return nil, err
			}
		case col.Name == "" && c == 0:
			reason = unnamed
		}
		switch reason {
		case "":
			l.values = append(l.values, c)
		case empty:
			l.reasons[c] = reason
		default:
			l.labels, l.reasons[c] = append(l.labels, c), reason
		}
	}
	return l, nil
}

const unnamed, empty, holdsText = "it has no header", "it is empty", "it holds text"

// whyIDs says why a column with a header like gene_id is not one of values, or
// nothing if it is: a sample may be called Case, and a fly's gene run.
func (r *reading) whyIDs(f *frame.Frame, c int, amongValues bool) (string, error) {
	l, err := f.Labels(c)
	if err != nil {
		return "", err
	}
	_, numbers := vocabulary.Most(l.Texts, func(text string) bool { return spelling.Classify(text) != spelling.Word })
	_, fractions := vocabulary.Most(l.Texts, func(text string) bool { return !spelling.IsDigits(text) && spelling.Classify(text) == spelling.Number })
	if fractions && c > 0 {
		return "", nil
	}
	if numbers && amongValues && !strings.HasSuffix(vocabulary.FoldHeader(f.Columns[c].Name), "id") {
		r.notes.Warnf("column %s holds whole numbers, and was taken for ids because of its header; --keep-columns reads it as values", excerpt.Quote(f.Columns[c].Name))
	}
	return "its header says that it holds ids", nil
}

// whyNotNumbers says why a column that is stored as text is not one of values, or nothing if it is.
func whyNotNumbers(f *frame.Frame, c int) (string, error) {
	l, err := f.Labels(c)
	if err != nil {
		return "", err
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
		return empty, nil
	case name == "" && first:
		return unnamed, nil
	case cells[spelling.Word] > 0 && (vocabulary.IsGeneAnnotation(name) || vocabulary.IsSampleAnnotation(name)):
		return holdsText, nil
	// A few distinct words among many distinct numbers mark values, as "<LOD" does.
	case cells.Numeric() || kinds[spelling.Number] > kinds[spelling.Word]:
		if c > 0 {
			f.Forget(c)
		}
		return "", nil
	}
	return holdsText, nil
}

// chooseIDs returns the column that holds the ids of the rows, or -1.
func (r *reading) chooseIDs(f *frame.Frame, l *layout) (int, error) {
	switch name := r.opts.IDColumn; {
	case name == noIDColumn && !slices.Contains(f.Names(), name):
		return -1, nil
	case name != "":
		c, err := findColumn(f, "id-column", name)
		if number, notNumber := strconv.Atoi(name); err != nil && notNumber == nil && number >= 1 && number <= len(f.Columns) {
			c, err = number-1, nil
		}
		l.values = slices.DeleteFunc(l.values, func(v int) bool { return v == c })
		return c, err
	case f.IsDeclared():
		return 0, nil
	}
	best, bestRank := -1, 0
	for _, c := range l.labels {
		rank, err := rankAsIDs(f, c)
		if err != nil {
			return 0, err
		}
		if rank > bestRank {
			best, bestRank = c, rank
		}
	}
	if best >= 0 || len(l.values) < 2 || l.values[0] != 0 || slices.Contains(r.opts.KeepColumns, f.Columns[0].Name) {
		return best, nil
	}
	return -1, r.checkFirstColumn(f, l)
}

// rankAsIDs says how well a column would serve as the ids; 0 is not at all.
func rankAsIDs(f *frame.Frame, c int) (int, error) {
	l, err := f.Labels(c)
	if err != nil {
		return 0, err
	}
	col := f.Columns[c]
	role := vocabulary.RoleOf(col.Name)
	named := role == vocabulary.Genes || role == vocabulary.Samples
	varied := 2*len(l.Texts) > f.Rows
	_, numbers := vocabulary.Most(l.Texts, spelling.IsDigits)
	switch {
	case !named && len(l.Texts) == f.Rows && vocabulary.IsRowNumbers(l.Texts):
		return 0, nil
	case !varied && (role != vocabulary.Genes || len(l.Texts) < 2):
		return 0, nil
	case !varied, numbers && !named: // a filtered data frame keeps its old row numbers
		return 1, nil
	case named || role == vocabulary.AnyIDs || col.IsIndex || col.Name == "" || c == 0:
		return 3, nil
	}
	return 2, nil
}

// checkFirstColumn looks at a first column of numbers in a table that has no other ids.
// Row numbers are dropped. Numbers that could be ids are for the user to judge.
func (r *reading) checkFirstColumn(f *frame.Frame, l *layout) error {
	first, err := f.Labels(0)
	if err != nil {
		return err
	}
	const fewest = 4 // rows, for a pattern to mean anything
	if n, _ := vocabulary.Count(first.Texts, spelling.IsDigits); n < f.Rows || f.Rows < fewest {
		return nil
	}
	if vocabulary.IsRowNumbers(first.Texts) {
		l.values, l.reasons[0] = l.values[1:], "it numbers the rows"
		return nil
	}
	second, err := f.Labels(l.values[1])
	if err != nil {
		return err
	}
	_, counts := vocabulary.Most(second.Texts, spelling.IsDigits)
	rising := slices.IsSortedFunc(first.Texts, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
	name := f.Columns[0].Name
	if !counts || rising && f.Rows >= 2*fewest || strings.HasSuffix(vocabulary.FoldHeader(name), "id") && !spelling.IsDigits(name) {
		return fault.Inputf("the first column, %s, holds whole numbers that all differ, so it could hold ids or values; give --id-column %s or --id-column %s",
			excerpt.Quote(name), excerpt.Quote(name), noIDColumn)
	}
	return nil
}

// dropAnnotations takes the columns out of l.values whose headers say that they describe the rows.
func (r *reading) dropAnnotations(f *frame.Frame, l *layout) {
	isAnnotation, other := vocabulary.IsGeneAnnotation, "sample"
	if r.GenesIn == frame.InColumns {
		isAnnotation, other = vocabulary.IsSampleAnnotation, "gene"
	}
	var dropped []string
	l.values = slices.DeleteFunc(l.values, func(c int) bool {
		name := f.Columns[c].Name
		if f.IsDeclared() || !isAnnotation(name) || slices.Contains(r.opts.KeepColumns, name) || slices.Contains(r.wanted, name) {
			return false
		}
		l.reasons[c], dropped = fmt.Sprintf("its header says that it is not a %s", other), append(dropped, name)
		return true
	})
	if len(dropped) > 0 {
		r.notes.Warnf("columns of numbers were ignored because their headers do not name %ss: %s; --keep-columns keeps them", other, excerpt.List(dropped))
	}
}

// checkUnits refuses the output of a quantifier for one sample, and a table that mixes units.
func (r *reading) checkUnits(samples []string) error {
	if n, _ := vocabulary.Count(samples, vocabulary.IsMeasureHeader); n == len(samples) && n > 1 {
		return fault.Inputf("its columns (%s) are measures of one sample; join the samples into one table, with a column for each", excerpt.List(samples))
	}
	var units, examples []string
	for _, name := range samples {
		if unit := vocabulary.UnitIn(name); unit != "" && !slices.Contains(units, unit) {
			units, examples = append(units, unit), append(examples, name)
		}
	}
	if len(units) > 1 && len(r.opts.KeepColumns) == 0 {
		return fault.Inputf("its columns are in different units (%s); leave one kind with --ignore-columns, or name one in --keep-columns if they are all samples", excerpt.List(examples))
	}
	return nil
}

// warnOfStrangers warns of a few columns whose names differ in kind from all the others.
func (r *reading) warnOfStrangers(names []string) {
	for _, like := range []func(string) bool{vocabulary.IsSampleAccession, vocabulary.IsGeneAccession} {
		if _, ok := vocabulary.Most(names, like); !ok {
			continue
		}
		strangers := slices.DeleteFunc(slices.Clone(names), like)
		if len(strangers) > 0 && len(strangers) <= 10 && 4*len(strangers) < len(names) {
			r.notes.Warnf("some columns were read as values although their names are unlike the others: %s; --ignore-columns leaves them out", excerpt.List(strangers))
		}
	}
}

// findColumn returns the column that a flag names.
func findColumn(f *frame.Frame, flag, name string) (int, error) {
	if c := slices.IndexFunc(f.Columns, func(col frame.Column) bool { return col.Name == name }); c >= 0 {
		return c, nil
	}
	return 0, fault.Inputf("--%s names the column %s, but the columns are %s", flag, excerpt.Quote(name), excerpt.List(f.Names()))
}
