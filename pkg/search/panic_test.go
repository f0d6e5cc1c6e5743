package search

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const planted = "a planted panic"

// faultyContext panics once it is armed. Workers consult their context before each
// piece of work, so this is a way to make them panic.
type faultyContext struct {
	context.Context
	armed atomic.Bool
}

func (c *faultyContext) Err() error {
	if c.armed.Load() {
		panic(planted)
	}
	return c.Context.Err()
}

func panicOf(run func()) (value any) {
	defer func() { value = recover() }()
	run()
	return nil
}

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	for _, c := range []struct {
		stage     string
		variables int
		from      float64 // the progress at which the next workers panic
	}{
		{"the chains", 10, 0},
		{"the pieces", 70, 0},
		{"the scans for strata", 10, chooseDone},
	} {
		ctx := &faultyContext{Context: t.Context()}
		o := Options{Effort: 0.1, Threads: 4, Progress: func(done float64) { ctx.armed.Store(done >= c.from) }}
		got := panicOf(func() { _, _ = Run(ctx, scenario.Banded(1, c.variables, 100), o) })
		if p, ok := got.(*parallel.Panic); !ok || p.Value != planted {
			t.Errorf("%s: recovered %v", c.stage, got)
		}
	}
}

func TestAPanicInProgressReachesTheCaller(t *testing.T) {
	for _, variables := range []int{10, 70} {
		for _, from := range []float64{0, chooseDone, 1} {
			o := Options{Effort: 0.1, Threads: 4, Progress: func(done float64) {
				if done >= from {
					panic(planted)
				}
			}}
			if got := panicOf(func() { mustRun(t, scenario.Banded(1, variables, 100), o) }); got != planted {
				t.Errorf("%d variables, from %g: recovered %v", variables, from, got)
			}
		}
	}
}
