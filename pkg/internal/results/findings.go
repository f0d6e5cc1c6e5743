package results

import (
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/workdir"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// finding is a row of the table findings.
type finding struct {
	findings.Finding
	subsetName string
	// hasStratum says that the subset's model.json has a stratum on the pair.
	hasStratum bool
}

type genePair [2]string

func pairOf(a, b string) genePair { return genePair{min(a, b), max(a, b)} }

// placeFindings joins each finding to its subset.
func placeFindings(stored *workdir.Analysis, selection *findings.Selection) (placed []finding) {
	if selection == nil {
		return nil
	}
	strata := make([][]sggm.Edge, len(stored.Fits))
	for i, fit := range stored.Fits {
		if fit.Model != nil {
			strata[i] = slices.DeleteFunc(slices.Clone(fit.Model.Edges), func(e sggm.Edge) bool { return len(e.Stratum) == 0 })
		}
	}
	for _, f := range selection.Findings {
		hasStratum := slices.ContainsFunc(strata[f.Subset], func(e sggm.Edge) bool { return pairOf(e.A, e.B) == pairOf(f.A, f.B) })
		placed = append(placed, finding{f, stored.Plan.Subsets[f.Subset].Name, hasStratum})
	}
	return placed
}

// bestByPair returns each gene pair's best finding, or nil if the analysis has no findings.
func (r *Results) bestByPair() map[genePair]finding {
	if r.selection == nil {
		return nil
	}
	best := map[genePair]finding{}
	for _, f := range slices.Backward(r.findings) {
		best[pairOf(f.A, f.B)] = f
	}
	return best
}

func contextKind(isColumn bool) string {
	if isColumn {
		return "column"
	}
	return "gene"
}

func (f finding) condition() string { return f.Weak.Region.Condition(f.Context) }

// groupFields are the columns of a group's correlation and its interval.
func groupFields[Row any](side string, group func(Row) findings.Group) []field[Row] {
	return []field[Row]{
		fieldOf("r_"+side, func(row Row) float64 { return group(row).R }),
		fieldOf("r_"+side+"_low", func(row Row) float64 { return group(row).Low }),
		fieldOf("r_"+side+"_high", func(row Row) float64 { return group(row).High }),
	}
}

var findingFields = slices.Concat(
	[]field[finding]{
		fieldOf("subset", func(f finding) string { return f.subsetName }),
		fieldOf("a", func(f finding) string { return f.A }),
		fieldOf("b", func(f finding) string { return f.B }),
		fieldOf("given", func(f finding) string { return strings.Join(f.Given, ";") }),
		fieldOf("context", func(f finding) string { return f.Context }),
		fieldOf("context_kind", func(f finding) string { return contextKind(f.IsColumn) }),
		fieldOf("condition", finding.condition),
	},
	groupFields("weak", func(f finding) findings.Group { return f.Weak }),
	groupFields("strong", func(f finding) findings.Group { return f.Strong }),
	[]field[finding]{
		fieldOf("samples_weak", func(f finding) int { return f.Weak.Samples }),
		fieldOf("samples_strong", func(f finding) int { return f.Strong.Samples }),
		fieldOf("verdict", func(f finding) string { return string(f.Verdict) }),
		fieldOf("explained_by", func(f finding) string { return strings.Join(f.ExplainedBy, ";") }),
		fieldOf("direct", func(f finding) bool { return !f.Indirect }),
		fieldOf("stratum", func(f finding) bool { return f.hasStratum }),
		fieldOf("p_value", func(f finding) float64 { return f.PValue }),
		fieldOf("q_value", func(f finding) float64 { return f.QValue }),
		fieldOf("condition_strong", func(f finding) string { return f.Strong.Region.Condition(f.Context) }),
		fieldOf("zeros_left_out", func(f finding) int { return f.ZerosLeftOut }),
		fieldOf("sentence", func(f finding) string { return f.Sentence().String() + "." }),
	})
