package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/output/report"
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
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
		if versions, isVersion := series.Of(a.folder, a.plan); isVersion {
			if err := versions.AskIfReplaced(ctx); err != nil {
				return nil, err
			}
		}
		return r.reuse(ctx, a, finished)
	}
	return r.merge(ctx, a)
}

func (r *Runner) merge(ctx context.Context, a *analysis) (*Summary, error) {
	start := time.Now()
	stored, found, err := r.gather(ctx, a, r.log())
	if err != nil {
		return nil, err
	}
	m := &workdir.Manifest{Version: Version(), Commit: thisBuild().Commit, Warnings: found.Warnings()}
	if err := r.writeResults(ctx, a, stored, found, m); err != nil {
		return nil, err
	}
	m.Timings.Merge = cmp.Or(m.Timings.Merge, secondsSince(start))
	if err := a.folder.Finish(ctx, stored, m); err != nil {
		return nil, err
	}
	return r.publish(ctx, a, m)
}

// reuse stands in for merge when the analysis is already finished.
func (r *Runner) reuse(ctx context.Context, a *analysis, m *workdir.Manifest) (*Summary, error) {
	m.Summary.Reused = true
	return r.publish(ctx, a, m)
}

func (r *Runner) publish(ctx context.Context, a *analysis, m *workdir.Manifest) (*Summary, error) {
	a.folder.RemoveDrafts(a.plan)
	if versions, isVersion := series.Of(a.folder, a.plan); !isVersion {
		m.Summary.NewFindings = 0
	} else if repeated, err := versions.Publish(ctx, &results.Index{Log: r.log()}); err != nil {
		return nil, err
	} else if repeated {
		m.Summary.NewFindings = 0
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
	if o.Search.Impute {
		add("missing values", "filled for the search, and left out of the tests")
	}
	add("effort", o.Search.Effort)
	add("seed", o.Search.Seed)
	add("permutations", o.Evidence.Permutations)
	add("resamples", o.Evidence.Resamples)
	if genes := o.Findings.contextGenes(); genes != neighbourContexts {
		add("context genes", path.Base(genes))
	}
	if o.Findings.Pairs == allPairs {
		add("pairs", allPairs)
	}
	return settings
}
