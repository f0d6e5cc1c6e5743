package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// finding is a row of the table findings.
type finding struct {
	*findings.Finding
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
	hasStratum := make([]map[genePair]bool, len(stored.Fits))
	for i, fit := range stored.Fits {
		hasStratum[i] = map[genePair]bool{}
		for _, e := range cmp.Or(fit.Model, &sggm.Model{}).Edges {
			if len(e.Stratum) > 0 {
				hasStratum[i][pairOf(e.A, e.B)] = true
			}
		}
	}
	placed = make([]finding, len(selection.Findings))
	for i := range placed {
		f := &selection.Findings[i]
		placed[i] = finding{f, stored.Plan.Subsets[f.Subset].Name, hasStratum[f.Subset][pairOf(f.A, f.B)]}
	}
	return placed
}

// warnOfUnmeasurable lists the links that passed their test, but are not among the findings.
func (r *Results) warnOfUnmeasurable() {
	if r.selection == nil || len(r.selection.Unmeasurable) == 0 {
		return
	}
	var names []string
	for _, f := range r.selection.Unmeasurable {
		name := fmt.Sprintf("%s and %s against %s", f.A, f.B, f.Context)
		names = append(names, name)
		r.remarks.LeftOut = append(r.remarks.LeftOut, remarks.Omission{
			Kind: remarks.Finding, Name: name, Subset: r.stored.Plan.Subsets[f.Subset].Name,
			Reason: "a gene is constant, or follows wholly from its neighbours, in a group of samples of the subset",
		})
	}
	r.remarks.Warn("left out %s whose correlation cannot be measured in one of the groups: %s", prose.Count(len(names), "finding"), prose.SomeOf(names))
}

// bestByEdge returns the best finding on each edge of any subset's model, or nil if the analysis has no findings.
// An edge without a finding has a blank one.
func (r *Results) bestByEdge() map[genePair]finding {
	if r.selection == nil {
		return nil
	}
	best, blank := map[genePair]finding{}, finding{Finding: &findings.Finding{}}
	for _, f := range r.fitted {
		for _, e := range f.Model.Edges {
			best[pairOf(e.A, e.B)] = blank
		}
	}
	for _, f := range r.findings {
		if best[pairOf(f.A, f.B)] == blank {
			best[pairOf(f.A, f.B)] = f
		}
	}
	return best
}

func (f finding) condition() string { return sentences.Condition(f.Weak.Region, f.Context) }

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
		fieldOf("context_kind", func(f finding) string { return f.Kind.String() }),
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
		fieldOf("condition_strong", func(f finding) string { return sentences.Condition(f.Strong.Region, f.Context) }),
		fieldOf("zeros_left_out", func(f finding) int { return f.ZerosLeftOut }),
	})

// findingTable leaves an analysis from an earlier method with the columns that it had.
func (r *Results) findingTable() table {
	fields := append(slices.Clip(findingFields), fieldOf("sentence", func(f finding) string { return sentences.Sentence(r.labelled(f)).String() + "." }))
	if r.stored.Plan.Method >= workdir.CaveatsMethod {
		fields = append(fields, caveatFields()...)
	}
	if r.stored.Plan.Subjects > 0 {
		fields = append(fields, subjectFields...)
	}
	fields = withSymbols(r, fields, linkSymbolFields(r.symbols, func(f finding) linkGenes { return genesOfTest(f.Test, f.Kind) }, "context", "given")...)
	return newTable(workdir.FindingsTable, r.findings, withSymbols(r, fields,
		fieldOf("r_weak_low_usual", func(f finding) float64 { return f.Weak.Usual[0] }),
		fieldOf("r_weak_high_usual", func(f finding) float64 { return f.Weak.Usual[1] }),
		fieldOf("r_strong_low_usual", func(f finding) float64 { return f.Strong.Usual[0] }),
		fieldOf("r_strong_high_usual", func(f finding) float64 { return f.Strong.Usual[1] })))
}

func (r *Results) labelled(f finding) findings.Finding {
	return sentences.Labelled(*f.Finding, r.symbols)
}

// caveatFields follow the findingFields from workdir.CaveatsMethod on.
func caveatFields() []field[finding] {
	fields := []field[finding]{
		fieldOf("caveat", func(f finding) string { return strings.Join(f.Caveats().Codes(), ";") }),
		fieldOf("confounded_with", func(f finding) string { return strings.Join(f.ConfoundedWith, ";") }),
	}
	for v, gene := range []string{"a", "b"} {
		fields = append(fields,
			fieldOf(gene+"_mean_weak", func(f finding) float64 { return f.Weak.Genes[v].Mean }),
			fieldOf(gene+"_mean_strong", func(f finding) float64 { return f.Strong.Genes[v].Mean }),
			fieldOf(gene+"_sd_weak", func(f finding) float64 { return f.Weak.Genes[v].SD }),
			fieldOf(gene+"_sd_strong", func(f finding) float64 { return f.Strong.Genes[v].SD }))
	}
	return fields
}

// subjectFields come with --subject-column.
var subjectFields = []field[finding]{
	fieldOf("subjects_weak", func(f finding) int { return cmp.Or(f.Weak.Subjects, f.Weak.Samples) }),
	fieldOf("subjects_strong", func(f finding) int { return cmp.Or(f.Strong.Subjects, f.Strong.Samples) }),
}
