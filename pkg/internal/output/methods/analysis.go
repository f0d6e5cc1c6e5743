package methods

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// Options are those of an analysis that its stored results do not show. pipeline.Options documents them.
type Options struct {
	MaxMissing, MaxTied float64
	// GeneSets is a file's name. HasNamedGenes stands for --genes.
	GeneSets      string
	HasNamedGenes bool
	// OwnPool stands for --context-genes subset.
	OwnPool, AllPairs    bool
	SubjectColumn        string
	Gamma, Kappa, Effort float64
	NoStrata, Impute     bool
	Seed                 uint64
}

type analysis struct {
	Text
	*workdir.Analysis
	Options
	summary workdir.Summary
	// focus counts the genes in focus, whose subsets come first.
	focus int
}

// OfAnalysis takes a selection that is nil if no link was tested against a context.
func OfAnalysis(stored *workdir.Analysis, selection *findings.Selection, s workdir.Summary, version string, o Options) Text {
	a := &analysis{Analysis: stored, Options: o, summary: s}
	a.focus = lists.Count(lists.Map(stored.Plan.Subsets, func(s workdir.Subset) bool { return s.Requested == 0 && strings.HasPrefix(s.Name, subsets.FocusPrefix) }))
	a.say("Expression data of %s in %s (", prose.Count(stored.Preparation.InputGenes, "gene"), prose.Count(stored.Preparation.InputSamples, "sample"))
	a.name(filepath.Base(stored.Plan.Input.URI))
	a.say(") were analysed with sggm-step %s (seed %d).", version, o.Seed)
	if lost := stored.Preparation.InputSamples - s.Samples; lost > 0 {
		a.say(" Samples without values or covariates were left out (%d), which left %d.", lost, s.Samples)
	}
	a.preprocessing(&stored.Plan.Preprocessing)
	a.genes()
	a.graphs()
	if selection != nil {
		a.findings(selection)
		a.rewiring()
	}
	a.subjects(o.SubjectColumn, s.Subjects)
	a.strata()
	return a.Text
}

func (t *Text) preprocessing(recipe *expression.Recipe) {
	var steps []func()
	if recipe.Transform == expression.MethodLog2 {
		steps = append(steps, t.words("transformed to log2(x + 1)"))
	}
	if recipe.Normalize == expression.MethodQuantile {
		steps = append(steps, t.words("quantile-normalized (%s)", bolstad))
	}
	if recipe.Transform == expression.MethodRankNormal {
		steps = append(steps, t.words("replaced by each gene's normal scores"))
	}
	if recipe.Covariates != nil {
		steps = append(steps, func() { t.say("adjusted by linear regression for "); t.name(recipe.Columns()...) })
	}
	if len(steps) == 0 {
		steps = append(steps, t.words("used as given"))
	}
	t.say(" Values were ")
	t.list(steps)
	t.say(".")
}

func (t *Text) subjects(column string, count int) {
	if column == "" {
		return
	}
	t.say(" Samples of one subject (")
	if t.name(column); count > 0 {
		t.say("; %s", prose.Count(count, "subject"))
	}
	t.say(") were treated as dependent in all tests, by cluster-robust variances.")
}

func (a *analysis) leftOut(cause string) int {
	return lists.Count(lists.Map(a.Preparation.LeftOut, func(o remarks.Omission) bool { return o.Cause == cause }))
}

func (a *analysis) genes() {
	a.say(" Genes that were missing in more than %.4g%% of the samples, or had one value in more than %.4g%%, were left out", 100*a.MaxMissing, 100*a.MaxTied)
	if low := a.leftOut(remarks.HardlyExpressed); low > 0 {
		a.say(", as were %s (after %s)", prose.Count(low, "hardly expressed gene"), chen)
	}
	a.say(".")
	ofFocus, others := a.Plan.Subsets[:a.focus], a.Plan.Subsets[a.focus:]
	if len(ofFocus) > 0 {
		names := a.Symbols()
		a.say(" A subset was formed around ")
		a.name(lists.Map(ofFocus, func(s workdir.Subset) string { return names.Label(s.Genes[0]) })...)
		a.say(", with the %d genes that correlated most with %s.", len(ofFocus[0].Genes)-1, map[bool]string{true: "it", false: "each"}[len(ofFocus) == 1])
	}
	genes, which := (&workdir.Plan{Subsets: others}).GenesInSubsets(), "remaining"
	if a.leftOut(remarks.NotInTop) > 0 {
		which = "most variable"
	}
	switch {
	case len(others) == 0:
	case a.GeneSets != "":
		a.say(" Subsets were formed from %s of ", prose.Count(len(others), "gene set"))
		a.name(a.GeneSets)
		a.say(", with %d genes in all.", genes)
	case a.HasNamedGenes:
		a.say(" One subset was formed from %d genes that had been chosen beforehand.", genes)
	case len(others) == 1:
		a.say(" The %d %s genes formed one subset.", genes, which)
	default:
		largest := slices.Max(lists.Map(others, func(s workdir.Subset) int { return len(s.Genes) }))
		a.say(" The %d %s genes were grouped by average linkage into %d subsets (co-expression modules) of up to %d genes.", genes, which, len(others), largest)
	}
}

func (a *analysis) graphs() {
	edges, fewest := 0, a.summary.Samples
	for _, fit := range a.Fits {
		if fit.Plain != nil {
			edges, fewest = edges+len(fit.Plain.Edges), min(fewest, fit.Plain.Score.Samples)
		}
	}
	a.say(" In %s subset, a decomposable Gaussian graphical model was selected by simulated annealing under ", map[bool]string{true: "that", false: "each"}[len(a.Fits) == 1])
	switch {
	case a.Kappa > 0:
		a.say("the Bayesian information criterion with a penalty on edges (kappa = %g; %s)", a.Kappa, nyman)
	case a.Gamma > 0:
		a.say("the extended Bayesian information criterion (gamma = %g; %s)", a.Gamma, foygel)
	default:
		a.say("the Bayesian information criterion")
	}
	if a.Effort != 1 {
		a.say(", at %g times the default effort", a.Effort)
	}
	a.say(", which gave %s.", prose.Count(edges, "edge"))
	if a.summary.Failed > 0 {
		a.say(" %s could not be fitted.", prose.Count(a.summary.Failed, "subset"))
	}
	if a.summary.Filled > 0 {
		a.say(" For this selection, but for no test, %s were filled by stochastic regression imputation.", prose.Count(a.summary.Filled, "missing value"))
	}
	if fewest < a.summary.Samples {
		a.say(" A subset did without the samples that lacked %s of its genes, which left at least %d.", map[bool]string{true: "most", false: "any"}[a.Impute], fewest)
	}
}

func (a *analysis) findings(selection *findings.Selection) {
	var columns []string
	for _, family := range selection.Families {
		if family.Kind == findings.Column {
			columns = append(columns, family.Column)
		}
	}
	families := []func(){a.words("for genes")}
	if a.Programmes != nil {
		families = append(families, a.words("for programmes"))
	}
	contexts := []func(){a.words("the expression of those neighbours")}
	if pool := a.Plan.CountContextGenes(); pool > 0 {
		contexts[0] = a.words("the expression of each of %s", prose.Count(pool, "gene"))
	} else if a.OwnPool {
		contexts[0] = a.words("the expression of each other gene of their subset")
	}
	if len(columns) > 0 {
		families = append(families, a.words("for each annotation"))
		contexts = append(contexts, func() {
			a.say("with the sample annotation%s ", map[bool]string{true: "s"}[len(columns) > 1])
			a.name(columns...)
		})
	}
	a.say(" For each edge, the partial correlation of its two genes given their common neighbours was tested for variation with ")
	a.list(contexts)
	if a.say("."); a.AllPairs {
		a.say(" The plain correlation of every pair of a subset was also tested against the annotations.")
	}
	if a.Programmes != nil {
		a.say(" Each edge's plain correlation was also tested for a trend with %s, the leading principal components of the %d most variable genes.",
			prose.Count(len(a.Programmes.Programmes), "expression programme"), len(a.Programmes.Genes))
	}
	if a.say(" The false discovery rate was controlled at %g%% (%s)", 100*findings.Threshold, benjamini); len(families) > 1 {
		a.say(", separately ")
		a.list(families)
	}
	a.say(". This gave %s on single links%s.", prose.Count(a.summary.FindingCount, "finding"), flagged(a.summary.WithCaveat))
	if a.summary.FindingCount > 0 {
		a.say(" Their 95%% confidence intervals were widened to allow for selection (%s).", andrews)
	}
}

func flagged(withCaveat int) string {
	if withCaveat == 0 {
		return ""
	}
	return fmt.Sprintf(", %d of them flagged as possibly trivial or technical", withCaveat)
}

func (a *analysis) rewiring() {
	rewired, tested := a.Rewiring.CountRewired()
	if tested == 0 {
		return
	}
	a.say(" To find rewired genes, the changes in each gene's correlations with up to %d of its closest partners were pooled as a sum of squared z-scores, for each context in turn", rewiring.Partners)
	if a.focus > 0 {
		a.say(" (single genes served as contexts only for the genes that had a subset of their own)")
	} else {
		a.say(" (other than single genes)")
	}
	a.say(". The null distribution was that of random sign flips, and the links within each subset were pooled in the same way.")
	a.say(" Of %s tested, %d were rewired at a false discovery rate of %g%%, not counting results that were flagged.", prose.Count(tested, "gene"), rewired, 100*findings.Threshold)
}

func (a *analysis) strata() {
	s := a.summary
	if a.NoStrata {
		return
	}
	a.say(" Stratified Gaussian graphical models (%s), in which an edge may vanish in a range of its neighbours' values, were also searched, and had %s", nyman, prose.Count(s.Strata, "stratum"))
	switch {
	case s.Tested > 0:
		a.say("; a randomization test supported %d at a false discovery rate of %g%% (%s)", s.Supported, 100*evidence.Threshold, benjamini)
	case s.Strata > 0:
		a.say(", which were not tested")
	}
	a.say(".")
}
