// Package parallel spreads a loop over goroutines.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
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
//
// For fails as a plain loop would. It returns the error of the lowest i that has
// one. If a call panics, For waits for the others and then panics with a *Panic
// in the caller's goroutine, where the caller can recover.
func For(ctx context.Context, n, threads int, do func(worker, i int) error) error {
	return Watch(ctx, n, threads, nil, do)
}

// watchInterval is how often Watch reports.
const watchInterval = 250 * time.Millisecond

// Watch is For that tells progress, now and then and in the caller's goroutine, the share of the calls that have ended.
func Watch(ctx context.Context, n, threads int, progress func(done float64), do func(worker, i int) error) error {
	l := loop{size: n, failedAt: n}
	var workers sync.WaitGroup
	for worker := range Workers(n, threads) {
		workers.Go(func() { l.work(ctx, worker, do) })
	}
	if progress != nil {
		l.watch(&workers, progress)
	}
	workers.Wait()
	switch {
	case l.panicked != nil:
		panic(l.panicked)
	case l.err == nil && int(l.next.Load()) < n:
		return ctx.Err()
	}
	return l.err
}

// loop is the state that the workers of one For share.
type loop struct {
	size    int
	next    atomic.Int64
	ended   atomic.Int64
	stopped atomic.Bool

	mu       sync.Mutex
	failedAt int
	err      error
	panicked *Panic
}

func (l *loop) work(ctx context.Context, worker int, do func(worker, i int) error) {
	defer func() {
		if value := recover(); value != nil {
			l.stopped.Store(true)
			l.mu.Lock()
			defer l.mu.Unlock()
			l.panicked = Recovered(value)
		}
	}()
	// An item that was taken is always run, so none below a failed one is skipped.
	for !l.stopped.Load() && ctx.Err() == nil {
		i := int(l.next.Add(1)) - 1
		if i >= l.size {
			return
		}
		if err := do(worker, i); err != nil {
			l.fail(i, err)
		}
		l.ended.Add(1)
	}
}

func (l *loop) watch(workers *sync.WaitGroup, progress func(done float64)) {
	finished, ticker := make(chan struct{}), time.NewTicker(watchInterval)
	defer ticker.Stop()
	go func() {
		workers.Wait()
		close(finished)
	}()
	for {
		select {
		case <-finished:
			return
		case <-ticker.C:
			progress(float64(l.ended.Load()) / float64(max(1, l.size)))
		}
	}
}

func (l *loop) fail(i int, err error) {
	l.stopped.Store(true)
	l.mu.Lock()
	defer l.mu.Unlock()
	if i < l.failedAt {
		l.failedAt, l.err = i, err
	}
}

// Panic is a panic with the stack of the goroutine in which it began.
type Panic struct {
	Value any
	Stack []byte
}

// Recovered describes what recover returned. Call it in the deferred function,
// while the stack is still that of the panic.
func Recovered(value any) *Panic {
	if p, ok := value.(*Panic); ok {
		return p
	}
	return &Panic{value, debug.Stack()}
}

// String includes the stack, so that a panic that nobody recovers shows its origin.
func (p *Panic) String() string { return fmt.Sprintf("%v\n\n%s", p.Value, p.Stack) }

// Between returns the progress of a part of some work, which takes the whole from one share to another. Nil stays nil.
func Between(progress func(done float64), from, to float64) func(done float64) {
	if progress == nil {
		return nil
	}
	return func(done float64) { progress(min(to, from+(to-from)*done)) }
}
