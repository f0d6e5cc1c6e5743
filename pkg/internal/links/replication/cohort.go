package replication

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Cohort is some samples with their preprocessed values. Its genes go by the names that the targets use.
type Cohort struct {
	Samples []string
	// Unnamed says that Samples are only row numbers.
	Unnamed bool
	// Subjects names the subject of each sample, if the user has named their column.
	Subjects []string
	// Values has each gene's values, with NaN for a missing one.
	Values map[string][]float64
	// Zeros is as in statistic.Data.
	Zeros map[string][]bool
	// Lacking says why a gene has no values, in words that follow "it is". Other genes are not in the data.
	Lacking map[string]string
	// Columns are those of its sample sheet. One may be there twice, as numbers and as labels.
	Columns []expression.Covariate
}

// Has reports whether the cohort has values of a gene.
func (c *Cohort) Has(gene string) bool { return c.Values[gene] != nil }

func (c *Cohort) whyLacks(gene string) string {
	if c.Has(gene) {
		return ""
	}
	return cmp.Or(c.Lacking[gene], "not in the data")
}

// Where returns the cohort with some of its samples.
func (c *Cohort) Where(keep []bool) *Cohort {
	part := &Cohort{Samples: lists.Keep(c.Samples, keep), Unnamed: c.Unnamed, Values: map[string][]float64{}, Zeros: map[string][]bool{}, Lacking: c.Lacking}
	if c.Subjects != nil {
		part.Subjects = lists.Keep(c.Subjects, keep)
	}
	for gene, values := range c.Values {
		part.Values[gene] = lists.Keep(values, keep)
	}
	for gene, zeros := range c.Zeros {
		part.Zeros[gene] = lists.Keep(zeros, keep)
	}
	part.Columns = lists.Map(c.Columns, func(column expression.Covariate) expression.Covariate { return column.ForSamples(keep) })
	return part
}

// Data returns some genes and columns, in the samples that have all those genes.
func (c *Cohort) Data(genes []string, columns ...expression.Covariate) statistic.Data {
	genes = lists.Keep(genes, lists.Map(genes, c.Has))
	values := lists.Map(genes, func(gene string) []float64 { return c.Values[gene] })
	return statistic.Data{Genes: sggm.Data{Names: genes, Columns: values}, Zeros: c.Zeros, Contexts: columns, Subjects: subjects.New(c.Subjects)}.Complete()
}

// Show tests a hypothesis in the cohort.
func (c *Cohort) Show(h retest.Hypothesis, withPoints bool) retest.Outcome {
	o, _ := c.show(h, withPoints)
	return o
}

// show also says which names it had to read as others.
func (c *Cohort) show(h retest.Hypothesis, withPoints bool) (o retest.Outcome, respelled []string) {
	if !h.IsColumn {
		return h.Test(c.Data(h.Genes()), withPoints), nil
	}
	if len(c.Columns) == 0 {
		return retest.Outcome{Untestable: "it needs the column " + h.Context + " of a sample sheet (--contexts)"}, nil
	}
	find := func(name *string, kind string, among []string) bool {
		found, ok := match(*name, among)
		if !ok {
			o.Untestable = fmt.Sprintf("the sample sheet has no %s %s (it has %s)", kind, *name, cmp.Or(prose.SomeOf(among), "none"))
		} else if found != *name {
			respelled, *name = append(respelled, fmt.Sprintf("%s stands for the %s %s", found, kind, *name)), found
		}
		return ok
	}
	if !find(&h.Context, "column", lists.Distinct(lists.Map(c.Columns, func(column expression.Covariate) string { return column.Name }))) {
		return o, nil
	}
	ofLabels := h.Shape == findings.Levels
	i := slices.IndexFunc(c.Columns, func(column expression.Covariate) bool {
		return column.Name == h.Context && (column.Numbers == nil) == ofLabels
	})
	if i < 0 {
		kinds := map[bool]string{true: "labels", false: "numbers"}
		return retest.Outcome{Untestable: fmt.Sprintf("the column %s holds %s, and the finding needs %s", h.Context, kinds[!ofLabels], kinds[ofLabels])}, nil
	}
	if ofLabels {
		levels := slices.DeleteFunc(c.Columns[i].Levels(), func(level string) bool { return level == "" })
		if !find(&h.WeakLevel, "level", levels) || !find(&h.StrongLevel, "level", levels) {
			return o, nil
		}
		if h.WeakLevel == h.StrongLevel {
			return retest.Outcome{Untestable: "both of its levels match " + h.WeakLevel + " in the sample sheet"}, nil
		}
	}
	return h.Test(c.Data(h.Genes(), c.Columns[i]), withPoints), respelled
}

// match finds a name among others: itself, or else the only one that is the same but for its spelling.
func match(name string, among []string) (string, bool) {
	if slices.Contains(among, name) {
		return name, true
	}
	alike := slices.DeleteFunc(slices.Clone(among), func(other string) bool { return namematch.FoldLabel(other) != namematch.FoldLabel(name) })
	if len(alike) != 1 {
		return "", false
	}
	return alike[0], true
}
