package rewiring

import (
	"cmp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/stat/distuv"
)

// family is the rows whose false discovery rate is controlled together. Genes and subsets are apart. Each has one
// family for all programmes and one for each column, and a gene in focus has one for its context genes.
type family struct {
	ofSubsets bool
	kind      findings.Kind
	// column or focus is a place in the table, if the kind calls for it.
	column, focus int
}

func (t *Table) familyOf(r Row) family {
	f := family{ofSubsets: t.Pools[r.Pool].IsSubset, kind: t.Contexts[r.Context].Kind}
	switch f.kind {
	case findings.Column:
		f.column = r.Context
	case findings.Gene:
		f.focus = r.Pool
	}
	return f
}

// correct sets what takes all rows, and sorts them.
func (t *Table) correct() {
	families, subsetsBy := map[family][]*Row{}, map[int][]*Row{}
	for i, r := range t.Rows {
		if !r.IsTested() {
			continue
		}
		f := t.familyOf(r)
		if families[f] = append(families[f], &t.Rows[i]); f.ofSubsets {
			subsetsBy[r.Context] = append(subsetsBy[r.Context], &t.Rows[i])
		}
	}
	for _, rows := range families {
		for i, q := range pvalue.QValues(lists.Map(rows, func(r *Row) float64 { return r.P }), len(rows)) {
			if rows[i].Q = q; q > findings.Threshold {
				rows[i].Detail = nil
			}
		}
	}
	for _, rows := range subsetsBy {
		singleOut(rows)
	}
	slices.SortStableFunc(t.Rows, func(x, y Row) int {
		return cmp.Or(cmp.Compare(x.Q, y.Q), cmp.Compare(x.P, y.P), cmp.Compare(min(1, y.Links), min(1, x.Links)))
	})
}

// singleOut marks the significant subsets of one context whose effect lies above the median, at a false discovery rate.
func singleOut(rows []*Row) {
	squares := slices.Sorted(slices.Values(lists.Map(rows, func(r *Row) float64 { return r.Effect * r.Effect })))
	median := (squares[len(squares)/2] + squares[(len(squares)-1)/2]) / 2
	above := lists.Map(rows, func(r *Row) float64 { return distuv.UnitNormal.Survival((r.Effect*r.Effect - median) / r.effectError) })
	for i, q := range pvalue.QValues(above, len(rows)) {
		rows[i].StandsOut = rows[i].IsSignificant() && q <= findings.Threshold
	}
}
