package pipeline

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/store/ledger"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// member is a dataset of a Collection, with its record.
type member struct {
	runner              *Runner
	name, input, output string
	recordURI           string
	record              ledger.Record
}

func (r *Runner) members(ctx context.Context, c Collection) ([]*member, error) {
	names, err := r.Datasets(ctx, c)
	if err != nil {
		return nil, err
	}
	all := make([]*member, len(names))
	return all, parallel.For(ctx, len(names), lookers, func(_, i int) (err error) {
		name := names[i]
		m := &member{runner: r, name: name, input: storage.Join(c.Input, name), output: storage.Join(c.Output, name), recordURI: ledger.URI(c.Output, name)}
		m.record, err = ledger.Read(ctx, r.store(), m.recordURI, r.log())
		all[i] = m
		return err
	})
}

func (m *member) save(ctx context.Context) error {
	return ledger.Write(ctx, m.runner.store(), m.recordURI, m.record)
}

// fileVersions describes the files that all datasets share.
func (r *Runner) fileVersions(ctx context.Context, o Options) (all []storage.Entry, err error) {
	for _, file := range o.files() {
		if uri := file[1]; uri != "" {
			entries, err := ledger.Versions(ctx, r.store(), uri)
			if err != nil {
				return nil, err
			}
			all = append(all, entries...)
		}
	}
	return all, nil
}

// look brings the record up to date. It reads the dataset only if a stamp has changed and it mayRead; without that, such a dataset is due.
// So is one that cannot be looked at for good: its own pod then says why, and it costs no other.
func (m *member) look(ctx context.Context, job Job, files []storage.Entry, mayRead bool) error {
	job.Input, job.Output = m.input, m.output
	seen, hasResults, err := m.stamps(ctx, job, files)
	if err == nil && seen.Asked == m.record.Asked && seen.Stored == m.record.Stored {
		return nil
	}
	if err == nil && hasResults && mayRead {
		var summary *workdir.Summary
		if summary, err = m.currentSummary(ctx, job); summary != nil {
			seen.IsCurrent, seen.Findings, seen.Rewired = true, summary.FindingCount, summary.Rewired
		}
	}
	if fault.IsLasting(ctx, err) {
		m.runner.log().Warn("could not tell whether a dataset's results are current", "dataset", m.name, "cause", err)
		seen, err = ledger.Look{}, nil
	}
	m.record.Look = seen
	return err
}

// stamps takes a few requests, however large the dataset is and however many versions it has.
func (m *member) stamps(ctx context.Context, job Job, files []storage.Entry) (seen ledger.Look, hasResults bool, err error) {
	store := m.runner.store()
	input, err := ledger.Versions(ctx, store, m.input)
	if err != nil {
		return seen, false, err
	}
	job.Shards = 0
	if seen.Asked, err = ledger.Stamp(input, files, job, workdir.CurrentMethod); err != nil {
		return seen, false, err
	}
	folder := m.runner.folder(m.output)
	if job.Versioned {
		latest, err := series.ReadLatest(ctx, folder)
		if latest == "" {
			return seen, false, err
		}
		folder = folder.Version(latest)
	}
	stored, err := store.List(ctx, folder.URI)
	if err != nil {
		return seen, false, err
	}
	seen.Stored, err = ledger.Stamp(stored)
	return seen, len(stored) > 0, err
}

// currentSummary decides as Prepare and Merge would. It returns nil if they would have anything to do.
func (m *member) currentSummary(ctx context.Context, job Job) (*workdir.Summary, error) {
	_, at, err := m.runner.identifyAndPlace(ctx, m.runner.store(), job.settled())
	if err != nil || !at.contents.Holds(at.fingerprint) || at.contents.Finished() == nil {
		return nil, err
	}
	if job.Versioned {
		output := m.runner.folder(m.output)
		if latest, err := series.ReadLatest(ctx, output); latest != at.fingerprint {
			return nil, err
		}
		if published, err := series.Published(ctx, output); err != nil || job.KeepVersions > 0 && len(published) > job.KeepVersions {
			return nil, err
		}
	}
	return &at.contents.Finished().Summary, nil
}

// unannounced returns the published versions with those that are announced, and the news of the others.
func (m *member) unannounced(ctx context.Context, job Job, announced []string) (all []string, news ledger.News, err error) {
	if !job.Versioned {
		return announced, news, nil
	}
	published, err := series.Published(ctx, m.runner.folder(m.output))
	if fault.IsLasting(ctx, err) {
		m.runner.log().Warn("could not look at a dataset's versions", "dataset", m.name, "cause", err)
		err = nil
	}
	all = slices.Clone(announced)
	for _, version := range published {
		if !slices.Contains(announced, version.Fingerprint) {
			all = append(all, version.Fingerprint)
			news.Findings += version.Summary.NewFindings
			news.Rewired += version.Summary.NewRewired
		}
	}
	return all, news, err
}
