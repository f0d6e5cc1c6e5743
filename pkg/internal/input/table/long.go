package table

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// inLongForm is the orientation of a table that has a row for each gene in each sample.
const inLongForm = "long"

// longForm names the three columns of such a table.
type longForm struct{ gene, sample, value int }

const giveLongColumns = "give --long-columns GENE,SAMPLE,VALUE"

// findLongForm returns nil unless the table is in long form.
func (r *reading) findLongForm(f *frame.Frame, l *layout) (*longForm, error) {
	if names := r.opts.LongColumns; len(names) > 0 {
		var c [3]int
		for i, name := range names {
			var err error
			if c[i], err = findColumn(f, "long-columns", name); err != nil {
				return nil, err
			}
		}
		r.found.Evidence = append(r.found.Evidence, "--long-columns says so")
		return &longForm{c[0], c[1], c[2]}, nil
	}
	if f.IsDeclared() || r.opts.IDColumn != "" || len(l.values) == 0 {
		return nil, nil
	}
	keys, err := crossedKeys(f, l)
	if keys == nil || err != nil {
		return nil, err
	}
	values := slices.DeleteFunc(slices.Clone(l.values), func(c int) bool {
		return vocabulary.IsGeneAnnotation(f.Columns[c].Name) || vocabulary.IsSampleAnnotation(f.Columns[c].Name)
	})
	if measure := vocabulary.FoldMeasure(r.opts.Measure); measure != "" && measure != allMeasures {
		values = slices.DeleteFunc(slices.Clone(l.values), func(c int) bool { return vocabulary.FoldMeasure(f.Columns[c].Name) != measure })
	}
	first, second := keys[0], keys[1]
	if len(values) != 1 {
		named := vocabulary.RoleOf(first.header) == vocabulary.Genes || vocabulary.RoleOf(second.header) == vocabulary.Genes
		if !named && !slices.ContainsFunc(values, func(c int) bool { return vocabulary.IsValueHeader(f.Columns[c].Name) }) {
			return nil, nil // such as samples described by patient and time
		}
		var names []string
		for _, c := range l.values {
			names = append(names, f.Columns[c].Name)
		}
		return nil, fault.Inputf("it seems to be in long form, with a row for each %s and %s, but any of %s could hold the values; name one with --measure, %s, or --id-column if it is a matrix",
			prose.Quote(first.header), prose.Quote(second.header), prose.QuoteSome(names), giveLongColumns)
	}
	// The two keys are judged as the sides of a matrix would be.
	if vocabulary.RoleOf(first.header) != vocabulary.Genes && (vocabulary.RoleOf(second.header) == vocabulary.Genes || vocabulary.RoleOf(first.header) != vocabulary.Samples && vocabulary.RoleOf(second.header) == vocabulary.Samples) {
		first, second = second, first
	}
	sides := axes{header: first.header, rows: first.labels.Texts, columns: second.labels.Texts}
	side, err := sides.orient("", r.wanted)
	if err != nil {
		return nil, fault.Inputf("it is in long form, but nothing tells whether %s or %s holds the genes; %s", prose.Quote(first.header), prose.Quote(second.header), giveLongColumns)
	}
	r.found.Evidence = append(r.found.Evidence, "the ids in "+prose.Quote(first.header)+" and "+prose.Quote(second.header)+" repeat, and one column holds values")
	for _, why := range side.doubts {
		r.notes.Warnf("the genes were taken to be in the column %s, although %s; --long-columns settles it",
			prose.Quote(map[string]key{frame.InRows: first, frame.InColumns: second}[side.genesIn].header), why)
	}
	if side.genesIn == frame.InColumns {
		return &longForm{second.column, first.column, values[0]}, nil
	}
	return &longForm{first.column, second.column, values[0]}, nil
}

// checkNotLong refuses what may be a long table that was not recognized, as when numbers name its samples.
func (r *reading) checkNotLong(f *frame.Frame, l *layout, id int) error {
	const maxColumns = 4
	// A column that cannot be read is refused later, if it is used.
	repeats := func(c int) bool { keys, err := f.Labels(c); return err == nil && isRepetitive(keys) }
	if r.opts.IDColumn != "" || f.IsDeclared() || len(l.values) > maxColumns || !slices.ContainsFunc(l.labels, repeats) || id >= 0 && !repeats(id) {
		return nil
	}
	if id < 0 && !slices.ContainsFunc(l.values, func(c int) bool { return vocabulary.IsValueHeader(f.Columns[c].Name) }) {
		return nil
	}
	return fault.Inputf("its ids repeat and it has few columns (%s), as if it were in long form; %s, or --id-column if it is a matrix", prose.QuoteSome(f.Names()), giveLongColumns)
}

// isRepetitive reports whether a third or more of the rows repeat an earlier label.
func isRepetitive(l *frame.Labels) bool { return 3*len(l.Texts) <= 2*len(l.Codes) }

// key is a column that may name the genes or the samples of a long table.
type key struct {
	column int
	header string
	labels *frame.Labels
}

// crossedKeys returns two columns whose labels each repeat, but together tell nearly all rows apart.
func crossedKeys(f *frame.Frame, l *layout) ([]key, error) {
	const maxTried = 8
	if len(l.labels) < 2 {
		return nil, nil
	}
	var repeating []key
	for _, c := range l.labels[:min(len(l.labels), maxTried)] {
		keys, err := f.Labels(c)
		if err != nil {
			return nil, err
		}
		// A matrix has one column of ids that hardly repeat. A long table may have row numbers.
		name := f.Columns[c].Name
		if _, numbers := vocabulary.Most(keys.Texts, spelling.IsDigits); !isRepetitive(keys) && (vocabulary.RoleOf(name) == vocabulary.Genes || !numbers && len(l.values) > 1) {
			return nil, nil
		}
		if len(keys.Texts) > 1 && isRepetitive(keys) && !vocabulary.IsGeneAnnotation(name) {
			repeating = append(repeating, key{c, name, keys})
		}
	}
	// Columns whose headers say that they hold ids come first.
	slices.SortStableFunc(repeating, func(a, b key) int {
		return min(1, int(vocabulary.RoleOf(b.header))) - min(1, int(vocabulary.RoleOf(a.header)))
	})
	for j, b := range repeating {
		for _, a := range repeating[:j] {
			if crossed(a.labels, b.labels) {
				return []key{a, b}, nil
			}
		}
	}
	return nil, nil
}

// crossed reports whether most rows have a pair of labels of their own. It judges by the first rows.
func crossed(a, b *frame.Labels) bool {
	rows := min(len(a.Codes), 1<<17)
	pairs := make(map[[2]int32]struct{}, rows)
	for row := range rows {
		pairs[[2]int32{a.Codes[row], b.Codes[row]}] = struct{}{}
	}
	return 3*len(pairs) > 2*rows && 3*len(a.Texts)*len(b.Texts) > 2*len(a.Codes)
}

// longMatrix turns a long table into a matrix. A gene that occurs again in a sample starts
// another copy of that gene, so the rule for duplicates applies as in a matrix.
func (r *reading) longMatrix(f *frame.Frame, l *layout, long longForm) (*expression.Matrix, [][]string, error) {
	r.found.GenesIn, r.found.IDColumn = inLongForm, f.Columns[long.gene].Name
	r.found.LongColumns = []string{r.found.IDColumn, f.Columns[long.sample].Name, f.Columns[long.value].Name}
	for _, c := range l.values {
		l.ignored[c] = verdict{unused, "it is not one of the three columns of the long form"}
	}
	for _, c := range []int{long.gene, long.sample, long.value} {
		delete(l.ignored, c)
	}
	if err := f.CheckUncut(long.gene, long.sample, long.value); err != nil {
		return nil, nil, err
	}
	genes, err := r.ids(f, long.gene)
	if err != nil {
		return nil, nil, err
	}
	samples, err := r.ids(f, long.sample)
	if err != nil {
		return nil, nil, err
	}
	if code, ok := samples.Find(""); ok {
		return nil, nil, fault.Inputf("%s names no sample in column %s; fill it in, or remove the row",
			f.Place(slices.Index(samples.Codes, code)), prose.Quote(r.found.LongColumns[1]))
	}
	m := &expression.Matrix{Genes: slices.Clone(genes.Texts), Samples: slices.Clone(samples.Texts)}
	places, firstRows, err := r.placeRows(m, genes, samples)
	if err != nil {
		return nil, nil, err
	}
	values := make([]float64, f.Rows)
	if err := f.Numbers([]int{long.value}, frame.Vector(values)); err != nil {
		return nil, nil, err
	}
	m.Values = slices.Repeat([]float64{math.NaN()}, len(m.Genes)*len(m.Samples))
	for row, v := range values {
		m.Gene(int(places[row]))[samples.Codes[row]] = v
	}
	if absent := len(genes.Texts)*len(m.Samples) - f.Rows; absent > 0 {
		r.notes.Warnf("%d pairs of a gene and a sample have no row, and count as missing; if they stand for zeros, add them", absent)
	}
	aliases, err := r.longAliases(f, l, firstRows)
	return m, aliases, err
}

// placeRows returns the gene of m that each row belongs to, and a row of each gene. It adds the copies to m.Genes.
func (r *reading) placeRows(m *expression.Matrix, genes, samples *frame.Labels) (places []int32, firstRows []int, err error) {
	n, rows := len(m.Samples), len(genes.Codes)
	check := func() error {
		const maxCellsPerRow = 1000
		if cells := len(m.Genes) * n; cells > max(maxCellsPerRow*rows, 1<<20) {
			return fault.Inputf("its %d rows fill under a thousandth of a matrix of %d genes by %d samples; %s if the columns were mistaken", rows, len(m.Genes), n, giveLongColumns)
		}
		return r.budget.CheckCells(int64(len(m.Genes)), int64(n), limits.DirectCell)
	}
	if err := check(); err != nil {
		return nil, nil, err
	}
	seen := make([]uint64, (len(m.Genes)*n+63)/64)
	repeats := map[int]int{}      // by cell, of those that occur again
	copies := map[int32][]int32{} // by gene, beyond the first
	places, firstRows = make([]int32, rows), make([]int, len(m.Genes))
	for row, gene := range genes.Codes {
		cell := int(gene)*n + int(samples.Codes[row])
		if seen[cell/64]&(1<<(cell%64)) != 0 {
			if repeats[cell]++; repeats[cell] > len(copies[gene]) {
				copies[gene] = append(copies[gene], int32(len(m.Genes)))
				m.Genes, firstRows = append(m.Genes, m.Genes[gene]), append(firstRows, row)
				if err := check(); err != nil {
					return nil, nil, err
				}
			}
			gene = copies[gene][repeats[cell]-1]
		}
		seen[cell/64] |= 1 << (cell % 64)
		places[row], firstRows[gene] = gene, row
	}
	return places, firstRows, nil
}

func (r *reading) longAliases(f *frame.Frame, l *layout, rows []int) (aliases [][]string, err error) {
	for _, c := range l.labels {
		if _, isSpare := l.ignored[c]; !isSpare || vocabulary.RoleOf(f.Columns[c].Name) != vocabulary.Genes {
			continue
		}
		other, err := r.ids(f, c)
		if err != nil {
			return nil, err
		}
		names := make([]string, len(rows))
		for g, row := range rows {
			names[g] = other.At(row)
		}
		aliases, l.ignored[c] = append(aliases, names), holdsAliases
	}
	return aliases, nil
}
