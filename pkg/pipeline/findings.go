package pipeline

import (
	"context"
	"maps"
	"runtime/debug"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/describe"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// valuesAtOnce is about the most values that merge reads at a time (128 MB), unless one subset has more.
const valuesAtOnce = 1 << 24

// manyFindings is the number from which the findings take more memory than the program does.
const manyFindings = 100_000

// screens reports whether an analysis with these options and this method has findings.
func (o Options) screens(method workdir.Method) bool {
	return method >= workdir.FindingsMethod && !o.Findings.Off
}

func withAnnotations(genes sggm.Data, a workdir.Annotations) statistic.Data {
	return statistic.Data{
		Genes: genes, Zeros: a.ZerosOf(genes.Names, genes.Samples()), Subjects: subjects.New(a.Subjects),
		Contexts: a.Contexts, Covariates: a.Covariates, Programmes: a.Programmes.Columns(),
	}
}

// annotated returns the samples in which a subset's links are tested, with their annotations.
// With --impute these keep their gaps, and each link does without those samples that lack one of its own genes.
func (o Options) annotated(genes sggm.Data, a workdir.Annotations) statistic.Data {
	data := withAnnotations(genes, a)
	if o.Search.Impute {
		return data
	}
	return data.Complete()
}

// selectFindings corrects for the tests of all subsets, and measures the links that pass.
// It returns nil for an analysis without findings.
func (r *Runner) selectFindings(ctx context.Context, a *analysis, stored *workdir.Analysis) (*findings.Selection, error) {
	if !a.options.screens(a.plan.Method) {
		return nil, nil
	}
	selected := takeSelection(stored)
	bySubset := make([][]*findings.Finding, len(stored.Fits))
	names := stored.Symbols()
	for i, f := range selected.Findings {
		selected.Findings[i].MarkSameGene(names.SameGene)
		bySubset[f.Subset] = append(bySubset[f.Subset], &selected.Findings[i])
	}
	annotations, err := a.folder.ReadAnnotations(ctx, a.plan)
	if err != nil {
		return nil, err
	}
	contexts, err := a.contextValues(ctx, selected)
	if err != nil {
		return nil, err
	}
	todo := slices.DeleteFunc(lists.Sequence(len(bySubset)), func(i int) bool { return bySubset[i] == nil })
	for _, batch := range inBatches(lists.Pick(a.plan.Subsets, todo), a.plan.Samples) {
		batch = lists.Pick(todo, batch)
		shard, err := a.folder.ReadShard(ctx, a.plan, lists.Pick(a.plan.Subsets, batch))
		if err != nil {
			return nil, err
		}
		err = parallel.For(ctx, len(batch), r.threads(), func(_, i int) error {
			found, more := bySubset[batch[i]], sggm.Data{}
			for _, name := range lists.Distinct(lists.Map(found, func(f *findings.Finding) string { return f.Context })) {
				if contexts[name] != nil {
					more.Names, more.Columns = append(more.Names, name), append(more.Columns, contexts[name])
				}
			}
			genes, threads := shard.Data(a.plan.Subsets[batch[i]]), max(1, r.threads()/len(batch))
			data := a.options.annotated(genes, annotations).With(more, annotations.ZerosOf(more.Names, a.plan.Samples))
			hasCaveats := a.plan.Method >= workdir.CaveatsMethod
			if err := describe.Describe(ctx, data, found, describe.Options{NoConfounding: !hasCaveats, Threads: threads}); err != nil || !hasCaveats {
				return err
			}
			return measuredCohort(data, genes, linkedGenes(found), shard.Recipe, annotations, a.plan.Scale).Mark(ctx, found, threads)
		})
		if err != nil {
			return nil, err
		}
	}
	selected.DropUnmeasurable()
	return selected, selection.FindTwins(ctx, selected, contexts)
}

// measuredCohort returns some data with the named genes on the measured scale. genes has them in all samples of the analysis.
func measuredCohort(data statistic.Data, genes sggm.Data, names []string, recipe *expression.Recipe, a workdir.Annotations, scale findings.Scale) caveats.Cohort {
	c := caveats.Cohort{Data: data, Measured: map[string][]float64{}, Scale: scale, LibrarySizes: a.LibrarySizes, IsNormalized: recipe.Quantiles != nil}
	places := lists.Places(genes.Names)
	for _, name := range names {
		c.Measured[name] = dataset.Measured(recipe, a.Covariates, name, genes.Columns[places[name]])
	}
	return c
}

func linkedGenes(found []*findings.Finding) []string {
	isLinked := map[string]bool{}
	for _, f := range found {
		isLinked[f.A], isLinked[f.B] = true, true
	}
	return slices.Collect(maps.Keys(isLinked))
}

// takeSelection selects the findings, and lets go of the tests, which the findings repeat.
func takeSelection(stored *workdir.Analysis) *findings.Selection {
	selected := selection.Select(lists.Map(stored.Fits, func(fit *workdir.Fit) *findings.Screening { return fit.Screening }))
	for _, fit := range stored.Fits {
		fit.Screening = nil
	}
	if len(selected.Findings) >= manyFindings {
		// The collector would otherwise let the heap grow to twice what tests and findings took together.
		debug.FreeOSMemory()
	}
	return selected
}

// contextValues reads the context genes that describing and grouping the findings takes.
func (a *analysis) contextValues(ctx context.Context, selected *findings.Selection) (map[string][]float64, error) {
	names := selection.TwinGenes(selected)
	for _, f := range selected.Findings {
		if f.Kind == findings.Gene && a.plan.ContextGenes != nil {
			names = append(names, f.Context)
		}
	}
	if len(names) == 0 {
		return nil, nil
	}
	c, _, err := a.cohort(ctx, lists.Distinct(names))
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if !c.Has(name) {
			return nil, fault.Inputf("a stored test names the context gene %s, which %s lacks: run again with --recompute", name, a.folder.At(workdir.PlanFile))
		}
	}
	return c.Values, nil
}

// contextBlocks returns the names in each block of context genes.
func (a *analysis) contextBlocks() [][]string {
	return lists.Map(a.plan.ContextGenes, func(b workdir.Block) []string { return b.Genes })
}

// unreadContexts is a failure to read the context genes. It is the shard's, and no fault of a subset.
type unreadContexts struct{ error }

// contextPool returns the plan's context genes, or nil if it has none.
func (a *analysis) contextPool(annotations workdir.Annotations) *screen.Pool {
	blocks := a.plan.ContextBlocks()
	if len(blocks) == 0 {
		return nil
	}
	return screen.NewPool(a.contextBlocks(), a.plan.Samples, func(ctx context.Context, i int) (sggm.Data, map[string][]bool, error) {
		shard, err := a.folder.ReadValues(ctx, blocks[i:i+1])
		if err != nil {
			return sggm.Data{}, nil, unreadContexts{err}
		}
		return shard.Data(blocks[i]), annotations.ZerosOf(blocks[i].Genes, a.plan.Samples), nil
	})
}

// inBatches parts some subsets, by their indices, so that each part has about valuesAtOnce values.
func inBatches(subsets []workdir.Subset, samples int) (batches [][]int) {
	room := 0
	for i, s := range subsets {
		values := len(s.Indices) * samples
		if values > room || batches == nil {
			batches, room = append(batches, nil), valuesAtOnce
		}
		batches[len(batches)-1], room = append(batches[len(batches)-1], i), room-values
	}
	return batches
}
