package pipeline

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/workdir"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// valuesAtOnce is about the most values that merge reads at a time (128 MB), unless one subset has more.
const valuesAtOnce = 1 << 24

// screens reports whether an analysis with these options and this method has findings.
func (o Options) screens(method workdir.Method) bool {
	return method >= workdir.FindingsMethod && !o.Findings.Off
}

// annotated returns the samples in which a subset's links are tested, with their annotations.
// With --impute these keep their gaps, and each link does without those samples that lack one of its own genes.
func (o Options) annotated(genes sggm.Data, a workdir.Annotations) findings.Data {
	data := findings.Data{Genes: genes, Zeros: a.ZerosOf(genes.Names, genes.Samples()), Contexts: a.Contexts, Covariates: a.Covariates}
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
	selection := findings.Select(lists.Map(stored.Fits, func(fit *workdir.Fit) *findings.Screening { return fit.Screening }))
	bySubset := make([][]*findings.Finding, len(stored.Fits))
	for i, f := range selection.Findings {
		bySubset[f.Subset] = append(bySubset[f.Subset], &selection.Findings[i])
	}
	annotations, err := a.folder.ReadAnnotations(ctx, a.plan)
	if err != nil {
		return nil, err
	}
	todo := slices.DeleteFunc(lists.Sequence(len(bySubset)), func(i int) bool { return bySubset[i] == nil })
	for _, batch := range inBatches(a.plan, todo) {
		shard, err := a.folder.ReadValues(ctx, lists.Pick(a.plan.Subsets, batch))
		if err != nil {
			return nil, err
		}
		err = parallel.For(ctx, len(batch), r.threads(), func(_, i int) error {
			data := a.options.annotated(shard.Data(a.plan.Subsets[batch[i]]), annotations)
			return findings.Describe(ctx, data, bySubset[batch[i]], max(1, r.threads()/len(batch)))
		})
		if err != nil {
			return nil, err
		}
	}
	return selection, nil
}

// inBatches parts some subsets, given by their indices, so that each part has about valuesAtOnce values.
func inBatches(p *workdir.Plan, subsets []int) (batches [][]int) {
	room := 0
	for _, i := range subsets {
		values := len(p.Subsets[i].Indices) * p.Samples
		if values > room {
			batches, room = append(batches, nil), valuesAtOnce
		}
		batches[len(batches)-1], room = append(batches[len(batches)-1], i), room-values
	}
	return batches
}
