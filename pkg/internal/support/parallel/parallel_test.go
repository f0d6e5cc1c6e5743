package parallel

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestForVisitsEachItemOnce(t *testing.T) {
	visits, byWorker := make([]int, 1000), make([]int, Workers(1000, 4))
	err := For(t.Context(), len(visits), 4, func(worker, i int) error {
		visits[i]++
		byWorker[worker]++
		return nil
	})
	if err != nil || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
		t.Errorf("error %v, and from %d to %d visits", err, slices.Min(visits), slices.Max(visits))
	}
}

func TestForStops(t *testing.T) {
	failure, calls := errors.New("failure"), 0
	fail := func(int, int) error { calls++; return failure }
	if err := For(t.Context(), 10, 1, fail); !errors.Is(err, failure) || calls != 1 {
		t.Errorf("after a failure: %v, %d calls", err, calls)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := For(ctx, 10, 2, fail); !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("after a cancellation: %v, %d calls", err, calls)
	}
}

func TestForReturnsTheErrorOfTheLowestItem(t *testing.T) {
	low, high, highFailed := errors.New("low"), errors.New("high"), make(chan struct{})
	err := For(t.Context(), 2, 2, func(_, i int) error {
		if i == 1 {
			defer close(highFailed)
			return high
		}
		<-highFailed
		return low
	})
	if !errors.Is(err, low) {
		t.Errorf("got the error %v", err)
	}
}

func failDeepInside() { panic("broken") }

func TestAPanicInANestedLoopReachesTheCaller(t *testing.T) {
	defer func() {
		p := Recovered(recover())
		if p.Value != "broken" || !strings.Contains(p.String(), "failDeepInside") {
			t.Errorf("recovered %v", p)
		}
	}()
	err := For(t.Context(), 4, 2, func(_, i int) error {
		return For(t.Context(), 4, 2, func(_, j int) error {
			if i == 2 && j == 3 {
				failDeepInside()
			}
			return nil
		})
	})
	t.Errorf("the loop returned %v", err)
}

func TestWatchReportsWhileTheWorkGoesOn(t *testing.T) {
	var seen float64
	told := make(chan struct{})
	progress := Between(func(done float64) {
		if done > 0.5 && seen == 0 {
			seen = done
			close(told)
		}
	}, 0.5, 1)
	err := Watch(t.Context(), 2, 1, progress, func(_, i int) error {
		if i == 1 {
			<-told
		}
		return nil
	})
	if err != nil || seen != 0.75 {
		t.Errorf("saw %g, and got %v", seen, err)
	}
}
