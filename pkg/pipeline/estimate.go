package pipeline

import (
	"context"
	"fmt"
	"math"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/output/estimate"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Estimate is what a job would take. It is rough: see docs/performance.md.
type Estimate struct {
	// CPUSeconds and MemoryMiB are those of Run, from the start, on the Runner's threads.
	CPUSeconds, MemoryMiB float64

	lines []string
}

// Lines returns the subsets, the shards and the estimate of each stage, as text for a person.
func (e *Estimate) Lines() []string {
	return append(e.lines[:len(e.lines):len(e.lines)], "Estimate: "+e.String()+".")
}

// String returns the estimate of the whole job in a few words.
func (e *Estimate) String() string {
	return fmt.Sprintf("about %s of CPU time and %s of memory", roughTime(e.CPUSeconds), roughMemory(e.MemoryMiB))
}

// Estimate reads and plans a job as Prepare does, and fails where that would, but writes nothing.
func (r *Runner) Estimate(ctx context.Context, job Job) (*Estimate, error) {
	job = job.settled()
	inputs := storage.NewSnapshot(ctx, r.store())
	defer inputs.Close()
	s, at, err := r.identifyAndPlace(ctx, inputs, job)
	if err != nil {
		return nil, err
	}
	if !job.Overwrite {
		if err := at.contents.RefuseOthers(s.fingerprint); err != nil {
			return nil, err
		}
	}
	d, err := r.read(ctx, inputs, job.Input, job.Options.Input, s.wanted())
	if err != nil {
		return nil, err
	}
	o := job.Options
	size := estimate.Analysis{
		InputCells: d.Description.Genes * d.Description.Samples, IsParquet: d.Description.Format == "Parquet", Threads: r.threads(),
		Effort: o.Search.Effort, NoStrata: o.Search.NoStrata, Findings: !o.Findings.Off, Permutations: o.Evidence.Permutations, Resamples: o.Evidence.Resamples,
	}
	plan, err := makePlan(ctx, d, job, s, at.method(job))
	if err != nil {
		return nil, err
	}
	size.ContextGenes, size.OwnContexts = plan.CountContextGenes(), o.Findings.contextGenes() == subsetContexts
	if size.Findings {
		size.NumberColumns = lists.Count(lists.Map(d.Contexts, func(c expression.Covariate) bool { return c.Numbers != nil }))
		size.LabelColumns, size.AllPairs = len(d.Contexts)-size.NumberColumns, o.Findings.Pairs == allPairs
	}
	size.Programmes, size.Focus = len(plan.rewiring.annotations.Programmes.Columns()), len(plan.rewiring.focus)
	e := newEstimate(size, plan.Plan)
	if at.contents.Holds(s.fingerprint) && !job.Recompute {
		e.lines = append(e.lines, at.folder.URI+" holds this analysis, or a part of it, so a run would do only what is left.")
	}
	return e, nil
}

func newEstimate(size estimate.Analysis, plan *workdir.Plan) *Estimate {
	e := &Estimate{}
	line := func(format string, args ...any) { e.lines = append(e.lines, fmt.Sprintf(format, args...)) }
	size.Samples = plan.Samples
	shards, genesOf := make([][]int, plan.Shards), make([][]string, plan.Shards)
	line("%5s  %6s  %10s  %s", "Shard", "Genes", "CPU time", "Subset")
	for _, s := range plan.Subsets {
		genes := len(s.Genes)
		size.Subsets, shards[s.Shard] = append(size.Subsets, genes), append(shards[s.Shard], genes)
		genesOf[s.Shard] = append(genesOf[s.Shard], s.Genes...)
		line("%5d  %6d  %10s  %s", s.Shard, genes, roughTime(size.SubsetSeconds(genes)), s.Name)
	}
	var largest estimate.Cost
	for i, subsets := range shards {
		cost := size.Fit(subsets, len(lists.Distinct(genesOf[i])))
		largest = estimate.Cost{Seconds: max(largest.Seconds, cost.Seconds), MiB: max(largest.MiB, cost.MiB)}
	}
	prepare, fit, merge := size.Prepare(), size.Fit(size.Subsets, plan.GenesInSubsets()), size.Merge()
	e.CPUSeconds, e.MemoryMiB = prepare.Seconds+fit.Seconds+merge.Seconds, max(prepare.MiB, fit.MiB, merge.MiB)

	line("")
	line("%s in %s and %s, %s. Nothing was written.", prose.Count(plan.GenesInSubsets(), "gene"), prose.Count(len(plan.Subsets), "subset"), prose.Count(plan.Shards, "shard"), prose.Count(plan.Samples, "sample"))
	if size.ContextGenes > 0 {
		line("Each link is screened against %s.", prose.Count(size.ContextGenes, "context gene"))
	}
	line("prepare:  %s, %s", roughTime(prepare.Seconds), roughMemory(prepare.MiB))
	line("fit:      %s in all; the largest shard %s, %s on %s", roughTime(fit.Seconds), roughTime(largest.Seconds), roughMemory(largest.MiB), prose.Count(size.Threads, "core"))
	line("merge:    %s, %s", roughTime(merge.Seconds), roughMemory(merge.MiB))
	return e
}

func roughTime(seconds float64) string {
	switch {
	case seconds < 99:
		return fmt.Sprintf("%.2g s", max(seconds, 0.01))
	case seconds < 6000:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.1f h", seconds/3600)
}

// roughMemory keeps to MiB, the unit of the templates' parameters.
func roughMemory(mib float64) string { return fmt.Sprintf("%.0f MiB", 10*math.Ceil(mib/10)) }
