package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/genenames"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/design"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// secondCohort is the input of replicate, preprocessed, under the names that the analysis has for its genes.
type secondCohort struct {
	*replication.Cohort
	uri     string
	recipe  *expression.Recipe
	remarks *remarks.List
	// wanted are the genes that the tests need, and some more by which to recognise a shared sample.
	wanted []string
}

// readSecondCohort reads the genes of an analysis. It adds to that the symbols of a table, which may be nil.
func (r *Runner) readSecondCohort(ctx context.Context, store storage.Store, job ReplicateJob, table *genenames.Table, a *analysis, found *results.Results) (*secondCohort, error) {
	needed, ofProgrammes := found.TargetGenes(), cmp.Or(found.Programmes(), &programmes.Set{}).Genes
	all := lists.Distinct(slices.Concat(a.genes(), needed))
	d, err := r.read(ctx, store, job.Input, job.InputOptions, lists.Distinct(slices.Concat(all, lists.Map(all, found.Symbols().Symbol))))
	if err != nil {
		return nil, err
	}
	if err := nameBothCohorts(d, table, found, slices.Concat(all, ofProgrammes), needed); err != nil {
		return nil, err
	}
	c := &secondCohort{uri: job.Input, remarks: &d.Remarks}
	c.Cohort = &replication.Cohort{Values: map[string][]float64{}, Zeros: map[string][]bool{}, Lacking: map[string]string{}, Symbols: found.Symbols(), MatchedTo: map[string]string{}}
	index := geneMatcher{d.Index(), d.Genes, c.Symbols}
	if !slices.ContainsFunc(all, func(name string) bool { return index.find(name) != nil }) {
		return nil, noGenesShared(d, all)
	}
	steps := job.Preprocess.steps()
	steps.Contexts, steps.SubjectColumn, steps.AllReadings = job.Contexts, job.SubjectColumn, true
	if err := d.MatchSamples(ctx, steps); err != nil {
		return nil, err
	}
	if err := requireSamples(d, "a correlation"); err != nil {
		return nil, err
	}
	// As in an analysis, normalization must not hide a gene's ties and zeros.
	reasons, err := job.Preprocess.filter().Reasons(ctx, d.Matrix, d.Threads)
	if err != nil {
		return nil, err
	}
	index.Index = index.Avoiding(func(g int) bool { return reasons[g] != "" })
	rows := index.rows(all, c.Lacking)
	if len(rows) == 0 {
		return nil, noGenesShared(d, all)
	}
	isMatched := func(gene string) bool { _, ok := rows[gene]; return ok }
	c.wanted = lists.Distinct(slices.Concat(needed, lists.Spaced(lists.Keep(all, lists.Map(all, isMatched)), replication.ProfileGenes)))
	var names []string
	for _, name := range lists.Keep(c.wanted, lists.Map(c.wanted, isMatched)) {
		if reason := reasons[rows[name]]; reason != "" {
			c.Lacking[name] = reason
			continue
		}
		names, c.MatchedTo[name] = append(names, name), d.Genes[rows[name]]
		if zeros := ranks.TiedZeros(d.Gene(rows[name])); zeros != nil {
			c.Zeros[name] = zeros
		}
	}
	// The programmes' genes are matched apart, so that they make no other name ambiguous.
	scored := index.rows(ofProgrammes, map[string]string{})
	ofProgrammes = slices.DeleteFunc(slices.Clone(ofProgrammes), func(name string) bool { row, has := scored[name]; return !has || reasons[row] != "" })
	kept := lists.Distinct(slices.Concat(lists.Map(names, func(name string) int { return rows[name] }), lists.Map(ofProgrammes, func(name string) int { return scored[name] })))
	counts := quality.FindCounts(d.Matrix, steps.Transform == expression.MethodLog2)
	if c.recipe, err = d.Normalize(ctx, steps, nil); err != nil {
		return nil, err
	}
	own := lists.Map(ofProgrammes, func(name string) string { return d.Genes[scored[name]] })
	d.KeepGenes(kept)
	if err := d.AdjustGenes(ctx, c.recipe, steps); err != nil {
		return nil, err
	}
	warnOfDependence(d)
	if counts != nil {
		design.WarnOfUnnormalized(d, counts.Sizes, c.recipe)
	}
	c.Samples, c.Unnamed, c.Columns, c.Subjects = d.Samples, areRowNumbers(d.Samples), d.Contexts, d.Subjects.Labels
	for g, values := range columnsOf(d.Matrix, lists.Map(names, func(name string) string { return c.MatchedTo[name] })).Columns {
		c.Values[names[g]] = values
	}
	c.ProgrammeGenes = map[string][]float64{}
	for g, values := range columnsOf(d.Matrix, own).Columns {
		c.ProgrammeGenes[ofProgrammes[g]] = values
	}
	return c, nil
}

func noGenesShared(d *dataset.Dataset, all []string) error {
	return fault.Inputf("%s has none of the analysis's genes (%s); its own are %s: use the same kind of id or give --gene-names, and check the orientation with inspect", d.URI, prose.SomeOf(all), prose.SomeOf(d.Genes))
}

// handleShared warns of the samples that the first cohort has too, or leaves them out. It returns their number.
func (c *secondCohort) handleShared(ctx context.Context, first *replication.Cohort, exclude bool, threads int) (int, error) {
	shared, err := replication.SharedSamples(ctx, first, c.Cohort, threads)
	if err != nil {
		return 0, err
	}
	if shared.Unchecked != "" {
		c.remarks.Warn("shared samples were looked for only by name, as %s: make sure that none of the analysis is here under another name", shared.Unchecked)
	}
	names := lists.Keep(c.Samples, shared.Any())
	ways := fmt.Sprintf("%d by name, %d by their values", lists.Count(shared.ByName), lists.Count(shared.ByValues))
	if c.Subjects != nil {
		ways += fmt.Sprintf(", %d by their subject", lists.Count(shared.BySubject))
	}
	which := fmt.Sprintf("%d of %s are in the analysis too (%s): %s", len(names), prose.Count(len(c.Samples), "sample"), ways, prose.SomeOf(names))
	switch {
	case len(names) == 0:
	case !exclude:
		c.remarks.Warn("%s. Shared samples make findings seem to replicate, so add --exclude-shared unless only their names coincide", which)
	case len(names) == len(c.Samples):
		return 0, fault.Inputf("%s: %s. That leaves none to test: give other samples or, if only their names coincide, leave out --exclude-shared", c.uri, which)
	default:
		c.remarks.Warn("%s. They are left out", which)
		c.Cohort = c.Where(lists.Map(shared.Any(), func(isShared bool) bool { return !isShared }))
	}
	return len(names), nil
}

// warnOfDifferences names what keeps the replication from being the one that a user would expect.
func (c *secondCohort) warnOfDifferences(a *analysis, found *results.Results) {
	if why := found.WhyNoFindings(); why != "" {
		c.remarks.Warn("the analysis has no findings, as it %s, so only its supported strata are tested", why)
	}
	if column := a.options.Findings.SubjectColumn; column != "" && c.Subjects == nil {
		c.remarks.Warn("the analysis counted the subjects of its column %s, and here each sample counts as one: give --subject-column if these subjects have several samples too", prose.Quote(column))
	}
	if own := a.plan.Preprocessing; own.Covariates != nil && c.recipe.Covariates == nil {
		c.remarks.Warn("the analysis regressed out %s, and nothing is regressed out here: give --covariates if these samples have batches too", prose.SomeOf(own.Columns()))
	}
}
