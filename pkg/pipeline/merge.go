package pipeline

import (
	"context"
	"fmt"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/report"
	"github.com/sggm-step/sggm-step/pkg/internal/results"
	"github.com/sggm-step/sggm-step/pkg/internal/workdir"
)

// Merge checks that every subset of the analysis in output is finished, and
// writes the tables, the networks, the report and, last, the manifest.
func (r *Runner) Merge(ctx context.Context, output string) (*Summary, error) {
	a, err := r.locate(ctx, output)
	if err != nil {
		return nil, err
	}
	contents, err := a.folder.Contents(ctx)
	if err != nil {
		return nil, err
	}
	if finished := contents.Finished(); finished != nil {
		return a.reuse(ctx, finished)
	}
	return r.merge(ctx, a)
}

func (r *Runner) merge(ctx context.Context, a *analysis) (*Summary, error) {
	start := time.Now()
	stored, err := a.folder.ReadAnalysis(ctx, a.plan)
	if err != nil {
		return nil, err
	}
	selection, err := r.selectFindings(ctx, a, stored)
	if err != nil {
		return nil, err
	}
	found, err := results.Gather(stored, selection, r.log())
	if err != nil {
		return nil, err
	}
	m := &workdir.Manifest{Version: Version(), Summary: found.Summary(), Warnings: found.Warnings()}
	if m.Files, err = a.folder.PutAll(ctx, found.Files(Version(), a.options.settings())); err != nil {
		return nil, err
	}
	m.Timings.Merge = secondsSince(start)
	if err := a.folder.Finish(ctx, stored, m); err != nil {
		return nil, err
	}
	return a.publish(ctx, m)
}

// reuse stands in for merge when the analysis is already finished.
func (a *analysis) reuse(ctx context.Context, m *workdir.Manifest) (*Summary, error) {
	m.Summary.Reused = true
	return a.publish(ctx, m)
}

func (a *analysis) publish(ctx context.Context, m *workdir.Manifest) (*Summary, error) {
	if err := a.folder.Publish(ctx, a.plan, m); err != nil {
		return nil, err
	}
	m.Summary.Output, m.Summary.EarlierMethod = a.folder.URI, m.Method < workdir.CurrentMethod
	return (*Summary)(&m.Summary), nil
}

// settings are the options that the report shows.
func (o Options) settings() (settings []report.Setting) {
	add := func(name string, value any) {
		settings = append(settings, report.Setting{Name: name, Value: fmt.Sprint(value)})
	}
	if o.Search.Kappa > 0 {
		add("kappa", o.Search.Kappa)
	} else {
		add("gamma", o.Search.Gamma)
	}
	if o.Search.NoStrata {
		add("strata", "not searched")
	} else if o.Search.MinBlock > 0 {
		add("minimum block", o.Search.MinBlock)
	}
	add("effort", o.Search.Effort)
	add("seed", o.Search.Seed)
	add("permutations", o.Evidence.Permutations)
	add("resamples", o.Evidence.Resamples)
	if o.Findings.Pairs == allPairs {
		add("pairs", allPairs)
	}
	return settings
}
