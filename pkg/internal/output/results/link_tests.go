package results

import (
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// linkTestTable has the tests of the edges, and after them the findings on other pairs.
func (r *Results) linkTestTable() table {
	edges, isListed := r.selection.Edges, map[[3]string]bool{}
	for _, t := range edges {
		if t.Indirect { // it is an edge in another subset
			isListed[[3]string{t.A, t.B, t.Context}] = true
		}
	}
	others := lists.Marked(lists.Map(r.findings, func(f finding) bool { return f.Indirect && !isListed[[3]string{f.A, f.B, f.Context}] }))
	// There can be a million, so the rows are only numbers.
	test := func(row int) findings.EdgeTest {
		if row < len(edges) {
			return edges[row]
		}
		f := r.findings[others[row-len(edges)]]
		return findings.EdgeTest{Test: f.Test, Subset: f.Subset, Kind: f.Kind, PValue: f.PValue, QValue: f.QValue}
	}
	return newTable(workdir.LinkTestsTable, lists.Sequence(len(edges)+len(others)), withSymbols(r, []field[int]{
		fieldOf("subset", func(row int) string { return r.stored.Plan.Subsets[test(row).Subset].Name }),
		fieldOf("a", func(row int) string { return test(row).A }),
		fieldOf("b", func(row int) string { return test(row).B }),
		fieldOf("given", func(row int) string { return strings.Join(test(row).Given, ";") }),
		fieldOf("context", func(row int) string { return test(row).Context }),
		fieldOf("context_kind", func(row int) string { return test(row).Kind.String() }),
		fieldOf("z", func(row int) float64 { return test(row).Z }),
		fieldOf("p_value", func(row int) float64 { return test(row).PValue }),
		fieldOf("q_value", func(row int) float64 { return test(row).QValue }),
	}, linkSymbolFields(r.symbols, func(row int) linkGenes { return genesOfTest(test(row).Test, test(row).Kind) }, "context", "given")...))
}
