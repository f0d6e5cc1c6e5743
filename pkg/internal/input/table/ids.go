package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// chooseIDs returns the column that holds the ids of the rows, or -1.
func (l *layout) chooseIDs() (int, error) {
	f := l.frame
	switch name := l.opts.IDColumn; {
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
		return l.declaredIDs()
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
	if best >= 0 || len(l.values) < 2 || l.values[0] != 0 || slices.Contains(l.opts.KeepColumns, f.Columns[0].Name) {
		return best, nil
	}
	return -1, l.checkFirstColumn()
}

// declaredIDs returns the first column, where the format has its ids, unless that only counts the rows and another names the genes.
func (l *layout) declaredIDs() (int, error) {
	f := l.frame
	first, err := f.Labels(0)
	if err != nil || f.Verbatim {
		return 0, err
	}
	// No database numbers a gene 0, so rising numbers from there are those of a table that was filtered.
	ids := first.All()
	_, whole := vocabulary.Most(ids, spelling.IsDigits)
	if !vocabulary.IsRowNumbers(ids) && (!whole || ids[0] != "0" || !isRising(ids)) {
		return 0, nil
	}
	for _, c := range l.labels {
		names, err := f.Labels(c)
		if err != nil {
			return 0, err
		}
		_, words := vocabulary.Most(names.Texts, func(name string) bool {
			return !strings.Contains(name, " ") && spelling.Classify(name) == spelling.Word
		})
		if c > 0 && namesGenes(f, c) && words && 2*len(names.Texts) > f.Rows {
			l.ignored[0] = verdict{unused, "it numbers the rows"}
			l.notes.Warnf("the first column only numbers the rows, so the genes were named by the column %s; --id-column picks another", prose.Quote(f.Columns[c].Name))
			return c, nil
		}
	}
	return 0, nil
}

// isRising takes whole numbers.
func isRising(numbers []string) bool {
	return slices.IsSortedFunc(numbers, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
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
func (l *layout) checkFirstColumn() error {
	f := l.frame
	first, err := f.Labels(0)
	if err != nil {
		return err
	}
	const minRows = 4 // rows, for a pattern to mean anything
	if n, _ := vocabulary.Count(first.Texts, spelling.IsDigits); n < f.Rows || f.Rows < minRows {
		return nil
	}
	if vocabulary.IsRowNumbers(first.Texts) {
		l.values, l.ignored[0] = l.values[1:], verdict{unused, "it numbers the rows"}
		return nil
	}
	second, err := f.Labels(l.values[1])
	if err != nil {
		return err
	}
	_, counts := vocabulary.Most(second.Texts, spelling.IsDigits)
	name := f.Columns[0].Name
	if !counts || isRising(first.Texts) && f.Rows >= 2*minRows || strings.HasSuffix(vocabulary.FoldHeader(name), "id") && !spelling.IsDigits(name) {
		return fault.Inputf("the first column, %s, holds whole numbers that all differ, so it could hold ids or values; give --id-column %s or --id-column %s",
			prose.Quote(name), prose.Quote(name), noIDColumn)
	}
	return nil
}
