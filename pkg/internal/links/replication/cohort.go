package replication

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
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
	// Symbols shows the genes in reasons. MatchedTo has the cohort's own name of each gene, where it has other names than the targets.
	Symbols   *symbols.Table
	MatchedTo map[string]string
	// Columns are those of its sample sheet. One may be there twice, as numbers and as labels.
	Columns []expression.Covariate
	// ProgrammeGenes has the values of more genes, which serve only to score programmes.
	ProgrammeGenes map[string][]float64
	// programmes are those of the targets, by name. Carry sets them.
	programmes map[string]carried
}

// Has reports whether the cohort has values of a gene.
func (c *Cohort) Has(gene string) bool { return c.Values[gene] != nil }

// whyLacks returns a sentence on a gene without values, or else "".
func (c *Cohort) whyLacks(gene string) string {
	if c.Has(gene) {
		return ""
	}
	return c.Symbols.Label(gene) + " is " + cmp.Or(c.Lacking[gene], "not in the data")
}

func (c *Cohort) causeOfLack(gene string) string {
	if c.Lacking[gene] == "" {
		return lacksGene
	}
	return lacksUsableGene
}

// areOne reports whether two genes of the targets, such as two probes, are one gene here.
func (c *Cohort) areOne(a, b string) bool {
	return a != b && c.MatchedTo[a] != "" && c.MatchedTo[a] == c.MatchedTo[b]
}

// Where returns the cohort with some of its samples.
func (c *Cohort) Where(keep []bool) *Cohort {
	part := &Cohort{Samples: lists.Keep(c.Samples, keep), Unnamed: c.Unnamed, Values: map[string][]float64{}, Zeros: map[string][]bool{}, Lacking: c.Lacking, Symbols: c.Symbols, MatchedTo: c.MatchedTo}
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
	part.ProgrammeGenes, part.programmes = map[string][]float64{}, map[string]carried{}
	for gene, values := range c.ProgrammeGenes {
		part.ProgrammeGenes[gene] = lists.Keep(values, keep)
	}
	for name, p := range c.programmes {
		p.column = p.column.ForSamples(keep)
		part.programmes[name] = p
	}
	return part
}

// Data returns some genes, in the samples that have them all.
func (c *Cohort) Data(genes []string) statistic.Data { return c.withGaps(genes).Complete() }

// withGaps returns those of some genes that the cohort has, in all its samples.
func (c *Cohort) withGaps(genes []string) statistic.Data {
	genes = lists.Keep(genes, lists.Map(genes, c.Has))
	values := lists.Map(genes, func(gene string) []float64 { return c.Values[gene] })
	return statistic.Data{Genes: sggm.Data{Names: genes, Columns: values}, Zeros: c.Zeros, Subjects: subjects.New(c.Subjects)}
}

// Show tests a hypothesis in the cohort.
func (c *Cohort) Show(h retest.Hypothesis, withPoints bool) retest.Outcome {
	o, _ := c.show(h, withPoints)
	return o
}

// show also returns the context as the cohort has it, unless that is a gene.
func (c *Cohort) show(h retest.Hypothesis, withPoints bool) (o retest.Outcome, found carried) {
	data := c.withGaps(h.Genes())
	if h.Kind == findings.Gene {
		return h.Test(data.Complete(), withPoints), found
	}
	var levels []*string
	if h.Shape == findings.Levels {
		levels = []*string{&h.WeakLevel, &h.StrongLevel}
	}
	found = c.context(h.Kind, h.Context, levels...)
	switch {
	case found.whyNot != "":
		return retest.Outcome{Untestable: found.whyNot}, found
	case levels != nil && h.WeakLevel == h.StrongLevel:
		found.whyNot = "both of its levels match " + h.WeakLevel + " in the sample sheet"
		return retest.Outcome{Untestable: found.whyNot}, found
	case h.Kind == findings.Programme:
		data.Programmes = []expression.Covariate{found.column}
	default:
		data.Contexts = []expression.Covariate{found.column}
	}
	h.Context = found.column.Name
	return h.Test(data.Complete(), withPoints), found
}

// carried is a context of the first cohort, as another has it.
type carried struct {
	column expression.Covariate
	// fallbacks say how it differs. whyNot is empty unless it is lacking.
	fallbacks []string
	whyNot    string
}

// context finds a context. For a column of labels it takes the levels that are needed, and gives them this cohort's spelling.
func (c *Cohort) context(kind findings.Kind, name string, levels ...*string) (found carried) {
	switch {
	case kind == findings.Programme:
		return c.programmes[name]
	case kind == findings.Gene && !c.Has(name):
		return carried{whyNot: c.whyLacks(name)}
	case kind == findings.Gene:
		return carried{column: expression.Covariate{Name: name, Numbers: c.Values[name]}}
	case len(c.Columns) == 0:
		return carried{whyNot: "it needs the column " + name + " of a sample sheet (--contexts)"}
	}
	find := func(name *string, kind string, among []string) bool {
		own, ok := match(*name, among)
		if !ok {
			found.whyNot = fmt.Sprintf("the sample sheet has no %s %s (it has %s)", kind, *name, cmp.Or(prose.SomeOf(among), "none"))
		} else if own != *name {
			found.fallbacks, *name = append(found.fallbacks, fmt.Sprintf("%s stands for the %s %s", own, kind, *name)), own
		}
		return ok
	}
	if !find(&name, "column", lists.Distinct(lists.Map(c.Columns, func(column expression.Covariate) string { return column.Name }))) {
		return found
	}
	ofLabels := len(levels) > 0
	i := slices.IndexFunc(c.Columns, func(column expression.Covariate) bool {
		return column.Name == name && (column.Numbers == nil) == ofLabels
	})
	if i < 0 {
		kinds := map[bool]string{true: "labels", false: "numbers"}
		return carried{whyNot: fmt.Sprintf("the column %s holds %s, and the finding needs %s", name, kinds[!ofLabels], kinds[ofLabels])}
	}
	found.column = c.Columns[i]
	for _, level := range levels {
		if !find(level, "level", slices.DeleteFunc(found.column.Levels(), func(level string) bool { return level == "" })) {
			break
		}
	}
	return found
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
