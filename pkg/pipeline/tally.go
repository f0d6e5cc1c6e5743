package pipeline

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Tally sums up a Collection after a Batch.
type Tally struct {
	// Current counts the datasets whose results are up to date, and Findings and Rewired are sums over those.
	Current, Findings, Rewired int
	// NewFindings and NewRewired are the news that no other run has announced. That includes the news of a run that was cut short.
	NewFindings, NewRewired int
	// Waiting counts the datasets that are left for a later run.
	Waiting int
	// Failed has the cause for each dataset of the batch that failed, by its name.
	Failed map[string]string
}

// Tally ends a batch. Of that, only the Collection and the Run count.
func (r *Runner) Tally(ctx context.Context, b Batch) (*Tally, error) {
	all, err := r.members(ctx, b.Collection)
	if err != nil {
		return nil, err
	}
	failures := make([]string, len(all))
	err = parallel.For(ctx, len(all), lookers, func(_, i int) (err error) {
		failures[i], err = all[i].settle(ctx, b.Run)
		return err
	})
	if err != nil {
		return nil, err
	}
	t := &Tally{Failed: map[string]string{}}
	for i, m := range all {
		switch record := m.record; {
		case failures[i] != "":
			t.Failed[m.name] = failures[i]
		case record.IsCurrent:
			t.Current, t.Findings, t.Rewired = t.Current+1, t.Findings+record.Findings, t.Rewired+record.Rewired
		default:
			t.Waiting++
		}
		if news := m.record.News; news.Run == b.Run {
			t.NewFindings, t.NewRewired = t.NewFindings+news.Findings, t.NewRewired+news.Rewired
		}
	}
	return t, nil
}

// settle sees what has become of a dataset's attempt, by whichever run. It returns the cause if this run's has failed.
func (m *member) settle(ctx context.Context, run string) (failure string, err error) {
	attempt, before := m.record.Attempt, m.record.Look
	if attempt == nil {
		return "", nil
	}
	var job Job
	if err := json.Unmarshal(attempt.Job, &job); err != nil {
		return "", fault.Inputf("%s is damaged (%w): delete it", m.recordURI, err)
	}
	files, err := m.runner.fileVersions(ctx, job.Options)
	if err != nil && !fault.IsLasting(ctx, err) { // a lasting one comes again when the dataset is looked at
		return "", err
	}
	isOwn := attempt.Run == run
	if isOwn {
		m.record.Stored = "unknown" // a run that only deletes old versions changes no stamp
	}
	if err := m.look(ctx, job, files, isOwn || !job.Overwrite); err != nil {
		return "", err
	}
	announced, news, err := m.unannounced(ctx, job, attempt.Announced)
	if err != nil {
		return "", err
	}
	hasNews := len(announced) > len(attempt.Announced)
	if hasNews {
		if earlier := m.record.News; earlier.Run == run {
			news.Findings, news.Rewired = news.Findings+earlier.Findings, news.Rewired+earlier.Rewired
		}
		news.Run = run
		attempt.Announced, m.record.News = announced, news
	}
	switch {
	case m.record.IsCurrent:
		m.record.Attempt = nil
	case isOwn && (attempt.Failure != "" || m.record.Asked == attempt.Asked): // else it was replaced during the run, and waits
		failure = cmp.Or(attempt.Failure, "it is not finished; the messages of its pods say why")
	}
	if hasNews || m.record.Attempt == nil || m.record.Look != before {
		err = m.save(ctx)
	}
	return failure, err
}
