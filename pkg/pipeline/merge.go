package pipeline

import (
	"cmp"
	"context"
	"time"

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
		m.Summary.NewFindings, m.Summary.NewRewired = 0, 0
	} else if repeated, err := versions.Publish(ctx, &results.Index{Log: r.log()}); err != nil {
		return nil, err
	} else if repeated {
		m.Summary.NewFindings, m.Summary.NewRewired = 0, 0
	}
	m.Summary.Output, m.Summary.EarlierMethod = a.folder.URI, m.Method < workdir.CurrentMethod
	return (*Summary)(&m.Summary), nil
}
