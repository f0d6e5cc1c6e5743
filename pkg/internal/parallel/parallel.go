// Package parallel spreads a loop over goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Workers returns how many goroutines For uses for n items. Zero threads means GOMAXPROCS.
func Workers(n, threads int) int {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return min(n, threads)
}

// For calls do for each i from 0 to n-1, starting them in that order. Calls with
// the same worker, which is below Workers(n, threads), never overlap. After an
// error, or once ctx has ended, no further call starts.
func For(ctx context.Context, n, threads int, do func(worker, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range Workers(n, threads) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := do(worker, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}
