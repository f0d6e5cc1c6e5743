package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/store/ledger"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// Argo ends a workflow that passes 1 MiB with its nodes packed. The templates take a third of that, and retries need room too.
	batchBytes = 560_000
	// A dataset takes datasetNodes, and shardNodes for each shard. A packed node takes nodeBytes, and its dataset's name.
	datasetNodes, shardNodes, nodeBytes = 24, 7, 105
	// lookers is how many datasets are looked at at a time.
	lookers = 8
)

// Batch is one run over a Collection by a workflow. The workflow calls StartBatch,
// analyses the datasets that it gets, reports each failure, and calls Tally.
type Batch struct {
	Collection
	// Run tells this run from all others.
	Run string
	// Job has the options for each dataset. Its Input and Output do not count.
	Job Job
	// Size is the most datasets. Zero means as many as a workflow has room for, by Job.Shards and their names.
	Size int
	// DryRun keeps StartBatch from writing, and has it take every dataset for due.
	DryRun bool
}

// StartBatch returns the names of the datasets to analyse now, and the URI that their records begin with. It leaves
// out those whose results are current. If too many are due, those that have waited longest for an attempt are taken.
func (r *Runner) StartBatch(ctx context.Context, b Batch) (names []string, records string, err error) {
	b.Job.Input, b.Job.Output = b.Input, b.Output
	if err := errors.Join(b.Job.Validate(), refuse(b.Size < 0, "--batch-size cannot be negative")); err != nil {
		return nil, "", err
	}
	all, err := r.members(ctx, b.Collection)
	if err != nil {
		return nil, "", err
	}
	if !b.DryRun {
		if err := r.lookAtAll(ctx, all, b.Job); err != nil {
			return nil, "", err
		}
	}
	due := slices.DeleteFunc(slices.Clone(all), func(m *member) bool { return m.record.IsCurrent && !b.Job.Recompute && !b.DryRun })
	chosen := b.choose(due)
	if r.log().Info("looked at the datasets", "datasets", len(all), "due", len(due)); len(chosen) < len(due) {
		r.log().Warn("more datasets are due than one run takes, so the others wait for the next", "taken", len(chosen), "waiting", len(due)-len(chosen))
	}
	if !b.DryRun {
		err = parallel.For(ctx, len(chosen), lookers, func(_, i int) error { return chosen[i].begin(ctx, b) })
	}
	names = append([]string{}, lists.Map(chosen, func(m *member) string { return m.name })...)
	slices.Sort(names)
	return names, ledger.Folder(b.Output), err
}

// choose gives the same datasets if a run's start is repeated.
func (b Batch) choose(due []*member) []*member {
	tried := func(m *member) time.Time {
		if a := m.record.Attempt; a != nil && a.Run != b.Run {
			return a.Started
		}
		return time.Time{}
	}
	slices.SortStableFunc(due, func(x, y *member) int { return tried(x).Compare(tried(y)) })
	room := batchBytes
	for i, m := range due {
		room -= (datasetNodes + shardNodes*b.Job.Shards) * (nodeBytes + len(m.name))
		if i > 0 && (i == b.Size || b.Size == 0 && room < 0) {
			return due[:i]
		}
	}
	return due
}

func (r *Runner) lookAtAll(ctx context.Context, all []*member, job Job) error {
	files, err := r.fileVersions(ctx, job.Options)
	if err != nil {
		return err
	}
	return parallel.For(ctx, len(all), lookers, func(_, i int) error {
		m, before := all[i], all[i].record.Look
		// Only a run checks every file, as Overwrite asks.
		if err := m.look(ctx, job, files, !job.Overwrite); err != nil || m.record.Look == before {
			return err
		}
		return m.save(ctx)
	})
}

// begin records an attempt. What an earlier one has published, and no run has announced, stays news.
func (m *member) begin(ctx context.Context, b Batch) error {
	job, err := json.Marshal(b.Job)
	if err != nil {
		return err
	}
	attempt := &ledger.Attempt{Run: b.Run, Started: time.Now().UTC(), Job: job, Asked: m.record.Asked}
	if earlier := m.record.Attempt; earlier != nil {
		attempt.Announced = earlier.Announced
	} else if attempt.Announced, _, err = m.unannounced(ctx, b.Job, nil); err != nil {
		return err
	}
	m.record.Attempt = attempt
	return m.save(ctx)
}

// RecordFailure enters the cause of a dataset's failure in its record, for Tally.
// The record's URI is what StartBatch returned, the dataset's name, and ".json".
func (r *Runner) RecordFailure(ctx context.Context, uri, cause string) error {
	record, err := ledger.Read(ctx, r.store(), uri, r.log())
	if err != nil || record.Attempt == nil {
		return err
	}
	record.Attempt.Failure = cause
	return ledger.Write(ctx, r.store(), uri, record)
}
