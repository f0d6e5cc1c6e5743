package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// matrix finds the expression matrix in a frame.
func (r *reading) matrix(f *frame.Frame) (*expression.Matrix, error) {
	if f.Rows == 0 {
		return nil, fault.Inputf("the table has no rows of data")
	}
	if r.notes.HeaderRow == 0 && !f.Verbatim { // a header line is cleaned as it is read
		for c := range f.Columns {
			f.Columns[c].Name = r.notes.CleanName(f.Columns[c].Name)
		}
	}
	l, err := newLayout(f, r.opts, r.notes)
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
	r.found.IgnoredColumns = l.ignoredColumns()
	if err := checkValues(m, r.opts.MissingValues); err != nil {
		return nil, err
	}
	names := namer{duplicates: cmp.Or(r.opts.Duplicates, keepHighest), verbatim: f.Verbatim, genesIn: r.found.GenesIn, notes: r.notes}
	if err := names.makeUnique(m, aliases); err != nil {
		return nil, err
	}
	if err := r.leaveOut(m); err != nil {
		return nil, err
	}
	if !f.Verbatim && !f.IsDeclared() {
		r.checkGenes(m)
	}
	r.warnOfDecoys(m.Genes)
	floor := quality.FindFloor(m)
	r.checkSamples(m, floor)
	if long == nil && r.found.GenesIn == frame.InRows {
		r.warnOfOddEnds(m.Samples)
	}
	r.warnOfFloor(floor)
	r.found.Aliases, r.found.Symbols, r.found.Measure = names.aliases, names.symbols, l.measure
	r.found.Genes, r.found.Samples = len(m.Genes), len(m.Samples)
	for _, v := range m.Values {
		if math.IsNaN(v) {
			r.found.Missing++
		}
	}
	if r.found.Missing == len(m.Values) {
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

// markMissing applies the numbers among --missing-values, which a file may spell in any way.
func markMissing(values []float64, missingValues []string) {
	for _, text := range missingValues {
		mark, err := strconv.ParseFloat(text, 64)
		for i := 0; err == nil && i < len(values); i++ {
			if values[i] == mark {
				values[i] = math.NaN()
			}
		}
	}
}

// checkValues applies --missing-values, and refuses infinity.
func checkValues(m *expression.Matrix, missingValues []string) error {
	markMissing(m.Values, missingValues)
	at := slices.IndexFunc(m.Values, func(v float64) bool { return math.IsInf(v, 0) })
	if at < 0 {
		return nil
	}
	n := len(m.Samples)
	return fault.Inputf("gene %s is infinite in sample %s; replace the value, or give --missing-values=%s to count it as missing",
		prose.Quote(m.Genes[at/n]), prose.Quote(m.Samples[at%n]), strings.TrimPrefix(fmt.Sprint(m.Values[at]), "+"))
}
