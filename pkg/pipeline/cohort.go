package pipeline

import (
	"context"
	"log/slog"
	"regexp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// gather reads the fits of an analysis, and selects its findings.
func (r *Runner) gather(ctx context.Context, a *analysis, log *slog.Logger) (*workdir.Analysis, *results.Results, error) {
	stored, err := a.folder.ReadAnalysis(ctx, a.plan)
	if err != nil {
		return nil, nil, err
	}
	selection, err := r.selectFindings(ctx, a, stored)
	if err != nil {
		return nil, nil, err
	}
	found, err := results.Gather(stored, selection, log)
	if err == nil {
		found.NextSteps = a.options.nextSteps()
	}
	return stored, found, err
}

// openFinished returns a finished analysis with its results. Its own run has logged its warnings.
func (r *Runner) openFinished(ctx context.Context, folder workdir.Folder) (*analysis, *results.Results, error) {
	folder, plan, err := series.LocateFinished(ctx, folder)
	if err != nil {
		return nil, nil, err
	}
	a, err := openAnalysis(folder, plan)
	if err != nil {
		return nil, nil, err
	}
	_, found, err := r.gather(ctx, a, slog.New(slog.DiscardHandler))
	return a, found, err
}

// genes returns those of all subsets, sorted.
func (a *analysis) genes() (genes []string) {
	for _, s := range a.plan.Subsets {
		genes = append(genes, s.Genes...)
	}
	slices.Sort(genes)
	return slices.Compact(genes)
}

// cohort returns the analysis's samples with some of its genes, and their covariates.
func (a *analysis) cohort(ctx context.Context, genes []string) (*replication.Cohort, []expression.Covariate, error) {
	annotations, err := a.folder.ReadAnnotations(ctx, a.plan)
	if err != nil {
		return nil, nil, err
	}
	c := &replication.Cohort{Values: map[string][]float64{}, Lacking: map[string]string{}, Columns: annotations.Contexts, Subjects: annotations.Subjects}
	for _, gene := range genes {
		c.Lacking[gene] = "in no subset"
	}
	isWanted := func(gene string) bool { return c.Lacking[gene] != "" }
	// Whole subsets and blocks are read, as only those have a checksum. The first gives the samples' names in any case.
	todo, isCovered := []workdir.Subset(nil), map[string]bool{}
	for i, s := range slices.Concat(a.plan.Subsets, a.plan.ContextBlocks()) {
		if i > 0 && !slices.ContainsFunc(s.Genes, func(gene string) bool { return isWanted(gene) && !isCovered[gene] }) {
			continue
		}
		for _, gene := range s.Genes {
			isCovered[gene] = true
		}
		todo = append(todo, s)
	}
	for _, batch := range inBatches(todo, a.plan.Samples) {
		shard, err := a.folder.ReadValues(ctx, lists.Pick(todo, batch))
		if err != nil {
			return nil, nil, err
		}
		c.Samples = shard.Matrix.Samples
		for g, gene := range shard.Matrix.Genes {
			if !isWanted(gene) {
				continue
			}
			delete(c.Lacking, gene)
			c.Values[gene] = slices.Clone(shard.Matrix.Gene(g))
		}
	}
	c.Zeros, c.Unnamed = annotations.ZerosOf(genes, len(c.Samples)), areRowNumbers(c.Samples)
	return c, annotations.Covariates, nil
}

// rowNumber matches the names that the samples of a table without ids get.
var rowNumber = regexp.MustCompile(`^row\d+$`)

func areRowNumbers(samples []string) bool {
	return !slices.ContainsFunc(samples, func(name string) bool { return !rowNumber.MatchString(name) })
}

// wholeCohort is cohort with the genes of the analysis's programmes too, which other samples need to score those.
func (a *analysis) wholeCohort(ctx context.Context, genes []string, found *results.Results) (*replication.Cohort, []expression.Covariate, error) {
	c, covariates, err := a.cohort(ctx, genes)
	if err == nil {
		c.Symbols = found.Symbols()
		c.ProgrammeGenes, err = a.folder.ReadProgrammeGenes(ctx, a.plan, found.Programmes())
	}
	return c, covariates, err
}
