package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// wideMatrix reads a table with a row for each gene, or for each sample. It also
// returns the genes' names in the other id columns.
func (r *reading) wideMatrix(f *frame.Frame, l *layout) (*expression.Matrix, [][]string, error) {
	if err := r.budget.CheckNames(limits.Names{Rows: int64(f.Rows), Columns: int64(len(f.Columns))}); err != nil {
		return nil, nil, err
	}
	id, err := l.chooseIDs()
	if err != nil {
		return nil, nil, err
	}
	if len(l.values) == 0 {
		return nil, nil, r.noNumbers(f)
	}
	if err := r.checkNotLong(f, l, id); err != nil {
		return nil, nil, err
	}
	if name := r.opts.Measure; name != "" && name != allMeasures {
		if err := l.takeMeasure(name); err != nil {
			return nil, nil, err
		}
	}
	a, err := r.axesOf(f, l, id)
	if err != nil {
		return nil, nil, err
	}
	side, err := a.orient(r.opts.GenesIn, r.wanted)
	if err != nil {
		return nil, nil, err
	}
	r.found.GenesIn, r.found.Evidence = side.genesIn, append(r.found.Evidence, side.evidence...)
	r.warnOfDoubts(side)
	columns, err := r.valueColumns(f, l)
	if err != nil {
		return nil, nil, err
	}

	if err := f.CheckUncut(id); err != nil {
		return nil, nil, err
	}
	rows := a.rows
	if rows == nil {
		if r.found.GenesIn == frame.InRows && r.opts.IDColumn == "" {
			return nil, nil, fault.Inputf("the genes are in rows (%s), but no column holds their ids; give --id-column NAME, or --id-column %s to number them",
				r.found.Evidence[0], noIDColumn)
		}
		for row := range f.Rows {
			rows = append(rows, fmt.Sprintf("row%d", row+1))
		}
	}
	defer limits.HoldHeap(8 * len(rows) * len(columns))()
	m := &expression.Matrix{Genes: rows, Samples: columns, Values: make([]float64, len(rows)*len(columns))}
	dst := frame.ByRows(m.Values, len(columns))
	if r.found.GenesIn == frame.InColumns {
		m.Genes, m.Samples, a.aliases = columns, rows, nil
		dst = frame.ByColumns(m.Values, len(rows))
	}
	footer, err := l.footer(id)
	if err == nil {
		err = f.MoveNumbers(l.values, dst)
	}
	if err == nil && r.found.GenesIn == frame.InColumns {
		r.dropFooter(m, footer)
	}
	return m, a.aliases, err
}

func (r *reading) warnOfDoubts(o orientation) {
	advice := "; --genes-in settles it"
	if r.opts.GenesIn != "" {
		advice = ""
	}
	for _, why := range o.doubts {
		r.notes.Warnf("the genes were taken to be in %s, although %s%s", o.genesIn, why, advice)
	}
}

// valueColumns narrows l.values down to the columns of the matrix, and returns their names.
func (r *reading) valueColumns(f *frame.Frame, l *layout) ([]string, error) {
	if l.measure == "" {
		l.dropAnnotations(r.found.GenesIn, r.wanted)
	}
	if len(l.values) == 0 {
		return nil, r.noNumbers(f)
	}
	mayMixMeasures := r.found.GenesIn == frame.InRows && !f.IsDeclared() && r.opts.Measure == ""
	if mayMixMeasures && !f.Verbatim && !l.keepsUnit() {
		if err := r.findMeasure(f, l); err != nil {
			return nil, err
		}
	}
	names := l.valueNames()
	if i := slices.Index(names, ""); i >= 0 {
		return nil, fault.Inputf("column %d holds values but has no header; name it or remove it, or move the header one cell to the right if it lacks a cell over the ids", l.values[i]+1)
	}
	if mayMixMeasures {
		if err := r.checkUnits(names); err != nil {
			return nil, err
		}
	}
	r.warnOfOddNames(names)
	l.warnOfTextAmongValues()
	return names, nil
}

// valueNames returns those of the samples or genes in the columns.
func (l *layout) valueNames() []string {
	return lists.Map(l.values, func(c int) string { return cmp.Or(l.samples[c], l.frame.Columns[c].Name) })
}

// keepsUnit reports whether --keep-columns names a column with a unit in its header, which says that all such columns are samples.
func (l *layout) keepsUnit() bool {
	return slices.ContainsFunc(l.opts.KeepColumns, func(name string) bool { return vocabulary.UnitIn(name) != "" })
}

func (r *reading) noNumbers(f *frame.Frame) error {
	fix := "check that this is the expression matrix"
	if r.notes.Delimiter != "" {
		fix += ", and give --delimiter or --header-row if those were mistaken"
	}
	return fault.Inputf("no column holds expression values (the columns are %s); %s", prose.QuoteSome(f.Names()), fix)
}

func (r *reading) axesOf(f *frame.Frame, l *layout, id int) (axes, error) {
	a := axes{declared: f.Declared, columns: l.valueNames(), levels: func() quality.Levels { return r.levels(f, l) }}
	if i := slices.IndexFunc(f.RowHeaders, isGeneHeader); i >= 0 {
		a.otherNames = []clue{{frame.InColumns, "the row " + prose.Quote(f.RowHeaders[i]) + " names a gene for each column"}}
	}
	if id < 0 {
		return a, nil
	}
	ids, err := r.ids(f, id)
	if err != nil {
		return a, err
	}
	a.rows, a.header = ids.All(), f.Columns[id].Name
	r.found.IDColumn = columnName(f, id)
	delete(l.ignored, id)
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
			// Samples may have a gene too, such as the one that was knocked out, but then replicates share it.
			if name := f.Columns[c].Name; a.otherNames == nil && !isGeneHeader(a.header) && isGeneHeader(name) && 2*len(other.Texts) > f.Rows {
				a.otherNames = []clue{{frame.InRows, "the column " + prose.Quote(name) + " names a gene for each row"}}
			}
			if vocabulary.RoleOf(a.header) != vocabulary.Samples {
				l.ignored[c] = holdsAliases
			}
		}
	}
	return a, nil
}

func isGeneHeader(name string) bool { return vocabulary.RoleOf(name) == vocabulary.Genes }

// namesGenes reports whether a column beside the ids may hold the genes' other names. GTEx has its symbols under Description.
func namesGenes(f *frame.Frame, c int) bool {
	name := f.Columns[c].Name
	return isGeneHeader(name) || vocabulary.FoldHeader(name) == "name" || c == 0 && (name == "" || f.IsDeclared()) ||
		f.IsDeclared() && vocabulary.FoldHeader(name) == "description"
}

// mostMeasures is more than any quantifier writes for one sample.
const mostMeasures = 20

// checkUnits refuses the output of a quantifier for one sample, and a table that mixes units.
func (r *reading) checkUnits(samples []string) error {
	// A quantifier writes bounds and annotations beside its measures, but no sample is named by a measure alone.
	bare, _ := vocabulary.Count(samples, vocabulary.IsMeasureHeader)
	measures := lists.Keep(samples, lists.Map(samples, func(name string) bool { return vocabulary.IsMeasureHeader(name) || vocabulary.UnitIn(name) != "" }))
	if bare > 1 && 2*len(measures) > len(samples) && len(samples) <= mostMeasures || bare > 1 && bare == len(samples) {
		return fault.Inputf("its columns (%s) are measures of one sample; join the samples into one table, with a column for each, or give --measure %s if they are samples", prose.QuoteSome(measures), allMeasures)
	}
	var units, examples []string
	for _, name := range samples {
		if unit := vocabulary.UnitIn(name); unit != "" && !slices.Contains(units, unit) {
			units, examples = append(units, unit), append(examples, name)
		}
	}
	if len(units) > 1 && len(r.opts.KeepColumns) == 0 {
		return fault.Inputf("its columns are in different units (%s); pick one with --measure, or give --measure %s if they are all samples", prose.QuoteSome(examples), allMeasures)
	}
	return nil
}

// warnOfOddNames warns of a few columns whose names differ in kind from all the others.
func (r *reading) warnOfOddNames(names []string) {
	for _, like := range []func(string) bool{vocabulary.IsSampleAccession, vocabulary.IsGeneAccession} {
		if _, ok := vocabulary.Most(names, like); !ok {
			continue
		}
		odd := slices.DeleteFunc(slices.Clone(names), like)
		if len(odd) > 0 && len(odd) <= 10 && 4*len(odd) < len(names) {
			r.notes.Warnf("some columns were read as values although their names are unlike the others: %s; --ignore-columns leaves them out", prose.QuoteSome(odd))
		}
	}
}
