// Package damage turns what goes wrong in a decoder, panics included, into errors about the input file.
package damage

import (
	"cmp"
	"context"
	"runtime"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Blame blames the file for an error, unless the error already has a cause of its own.
func Blame(format string, err error) error {
	if fault.KindOf(err) != fault.Other {
		return err
	}
	return fault.Inputf("the %s file is damaged or cut short: %w; copy or export it again", format, err)
}

// Guard runs f, and turns a panic into an error about the input: libraries panic on some damaged files.
func Guard(f func() error) (err error) {
	defer func() {
		value := recover()
		if value == nil {
			return
		}
		if inWorker, ok := value.(*parallel.Panic); ok {
			value = inWorker.Value // a stack is of no use in a message about a file
		}
		if cause, ok := value.(error); ok && fault.KindOf(cause) != fault.Other {
			err = cause
			return
		}
		err = fault.Inputf("it is damaged, or uses a feature that cannot be read (%v); copy or export it again", value)
	}()
	return f()
}

// InParallel runs n jobs that decode parts of a file. Each is guarded by itself, so the
// error is that of the first job in order that fails or panics, whatever the timing.
// A job may stop early without an error once ctx has ended.
func InParallel(ctx context.Context, n int, job func(i int) error) error {
	const minWorkers = 6 // since a job may be waiting for the network
	err := parallel.For(ctx, n, max(minWorkers, runtime.GOMAXPROCS(0)), func(_, i int) error {
		return Guard(func() error { return job(i) })
	})
	return cmp.Or(err, ctx.Err())
}
