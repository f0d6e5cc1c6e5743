package pipeline

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/workdir"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// subsetTask is the work on one subset: its search, its tests and its pictures.
type subsetTask struct {
	analysis    *analysis
	shard       *workdir.Shard
	annotations workdir.Annotations
	subset      workdir.Subset
	search      searchFunc
	log         *slog.Logger
	threads     int
	progress    func(share float64)
}

// run fails only if ctx ends: whatever else goes wrong is the subset's own failure.
func (t subsetTask) run(ctx context.Context) (*workdir.Fit, error) {
	start := time.Now()
	fit := &workdir.Fit{Header: workdir.NewHeader(t.analysis.plan.Fingerprint), Subset: t.subset.Name}
	err := t.fill(ctx, fit)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		fit = &workdir.Fit{Header: fit.Header, Subset: fit.Subset, Failure: err.Error(), Crashed: fit.Crashed, LeftOut: fit.LeftOut}
		t.log.Warn("could not fit a subset", "subset", fit.Subset, "reason", fit.Failure)
	}
	fit.Seconds = secondsSince(start)
	return fit, nil
}

// fill does the work. It recovers from a panic in any of its goroutines, as parallel.For hands each to its caller.
func (t subsetTask) fill(ctx context.Context, fit *workdir.Fit) (err error) {
	defer func() {
		if value := recover(); value != nil {
			cause := parallel.Recovered(value)
			t.log.Error("the search crashed", "subset", t.subset.Name, "stack", string(cause.Stack))
			fit.Crashed = true
			err = fmt.Errorf("a fault in sggm-step, which is worth reporting (a rerun tries the subset again): %v", cause.Value)
		}
	}()
	data, err := t.completeData(fit)
	if err != nil {
		return err
	}
	o := t.analysis.options
	searching := o.Search.forSearch()
	searching.Threads = t.threads
	searching.Progress = func(done float64) { t.progress(done / float64(1+o.Evidence.Resamples)) }
	found, err := t.search(ctx, data, searching)
	if err != nil {
		return err
	}
	fit.Model, fit.PlainScore, fit.MinBlock, fit.ChainScores = found.Model, found.Plain.Score.Total, found.MinBlock, found.ChainScores
	fit.Model.Preprocessing = t.shard.Recipe.ForGenes(data.Names)
	fit.Notes = append(fit.Notes, found.Notes...)
	fit.Evidence, err = evidence.Assess(ctx, data, found, evidence.Options{Permutations: o.Evidence.Permutations, Resamples: o.Evidence.Resamples, Search: searching})
	if err != nil {
		return err
	}
	if fit.Pictures, err = plotdata.Pictures(data, found.Model); err != nil {
		return err
	}
	if t.analysis.plan.Method >= workdir.FindingsMethod {
		if fit.Validated, err = evidence.Validate(ctx, data, found, searching); err != nil {
			return err
		}
		fit.Plain, fit.ValidatedStrata = new(*found.Plain), countStrata(fit.Validated)
		fit.Plain.Preprocessing, fit.Validated.Preprocessing = fit.Model.Preprocessing, fit.Model.Preprocessing
	}
	if o.screens(t.analysis.plan.Method) {
		screening := findings.Options{AllPairs: o.Findings.Pairs == allPairs, Threads: t.threads}
		if fit.Screening, err = findings.Screen(ctx, annotated(t.shard.Data(t.subset), t.annotations), found.Plain, screening); err != nil {
			return err
		}
	}
	return fit.Encode()
}

func countStrata(m *sggm.Model) (n int) {
	for _, e := range m.Edges {
		n += min(1, len(e.Stratum))
	}
	return n
}

// completeData returns the subset's data without the samples that lack any of its
// genes, and without the genes that are constant in the others. It records both in fit.
func (t subsetTask) completeData(fit *workdir.Fit) (sggm.Data, error) {
	omit := func(kind, name, reason string) {
		fit.LeftOut = append(fit.LeftOut, omission.Omission{Kind: kind, Name: name, Subset: t.subset.Name, Reason: reason})
	}
	data, reasons := dataset.CompleteSamples(t.shard.Data(t.subset))
	for sample, reason := range reasons {
		if reason != "" {
			omit(omission.Sample, t.shard.Matrix.Samples[sample], reason)
		}
	}
	if len(fit.LeftOut) == 0 {
		return data, nil
	}
	if data.Samples() < minSamples {
		return data, fmt.Errorf("only %d of %d samples have all its genes: lower --max-missing, or use smaller subsets", data.Samples(), len(reasons))
	}
	fit.Notes = append(fit.Notes, fmt.Sprintf("Left out %d of %d samples, which lack one of its genes.", len(fit.LeftOut), len(reasons)))

	varies := make([]bool, len(data.Columns))
	for v, column := range data.Columns {
		varies[v] = slices.Min(column) < slices.Max(column)
		if !varies[v] {
			omit(omission.Gene, data.Names[v], "constant in the samples that have all genes of the subset")
		}
	}
	data = sggm.Data{Names: lists.Keep(data.Names, varies), Columns: lists.Keep(data.Columns, varies)}
	if len(data.Names) < subsets.MinGenes {
		return data, fmt.Errorf("fewer than %d genes vary in the samples that have all its genes: lower --max-missing", subsets.MinGenes)
	}
	return data, nil
}
