// Package pipeline takes expression data from files or S3 to models, tables and a report.
//
// An analysis has three stages, which share nothing but the output folder and
// so can run in separate containers. Prepare preprocesses the matrix and packs
// the gene subsets into shards, Fit searches the subsets of one shard, and
// Merge writes what covers all subsets. Run does all three. Each stage skips
// what is already finished, so any of them can be stopped and run again.
package pipeline

import (
	"context"
	"log/slog"
	"runtime"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Runner holds the settings that never change a result. The zero value is ready to use.
type Runner struct {
	// Threads is the number of cores to keep busy. Zero means GOMAXPROCS.
	Threads int
	// Log receives decisions and warnings. Nil discards them.
	Log *slog.Logger
	// Progress, if set, is told how far the search is. Calls never overlap.
	Progress func(Progress)

	connect sync.Once
	// Tests replace these, to make storage fail and a search crash.
	files  storage.Store
	search searchFunc
}

type searchFunc func(context.Context, sggm.Data, search.Options) (*search.Result, error)

// Run does the whole job on this machine: Prepare, Fit for every shard, and Merge.
func (r *Runner) Run(ctx context.Context, job Job) (*Summary, error) {
	a, finished, err := r.prepare(ctx, job)
	if err != nil {
		return nil, err
	}
	if finished != nil {
		return r.reuse(ctx, a, finished)
	}
	if err := r.fit(ctx, a, a.plan.Subsets); err != nil {
		return nil, err
	}
	return r.merge(ctx, a)
}

func (r *Runner) store() storage.Store {
	r.connect.Do(func() {
		if r.files == nil {
			r.files = storage.NewWithLog(r.Log)
		}
	})
	return r.files
}

func (r *Runner) searcher() searchFunc {
	if r.search != nil {
		return r.search
	}
	return search.Run
}

func (r *Runner) threads() int {
	if r.Threads > 0 {
		return r.Threads
	}
	return runtime.GOMAXPROCS(0)
}

func (r *Runner) log() *slog.Logger {
	if r.Log != nil {
		return r.Log
	}
	return slog.New(slog.DiscardHandler)
}
