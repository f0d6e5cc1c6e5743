package damage

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

func TestAPanicInAWorkerIsBlamedOnTheFileWithoutItsStack(t *testing.T) {
	err := Guard(func() error {
		return parallel.For(t.Context(), 2, 2, func(int, int) error { panic("bad offset") })
	})
	if fault.KindOf(err) != fault.Input || !strings.Contains(err.Error(), "(bad offset)") {
		t.Errorf("got %v", err)
	}
}

func TestAnErrorThatKnowsItsCauseIsKept(t *testing.T) {
	cause := fault.Transientf("the connection was reset")
	for _, err := range []error{Blame("Arrow", cause), Guard(func() error { panic(cause) })} {
		if fault.KindOf(err) != fault.Transient || err.Error() != cause.Error() {
			t.Errorf("got %v", err)
		}
	}
}

func TestTheFirstJobInOrderGivesTheError(t *testing.T) {
	first, laterStarted := errors.New("the first job failed"), make(chan struct{})
	err := InParallel(t.Context(), 2, func(i int) error {
		if i == 1 {
			close(laterStarted)
			panic("the second job panicked")
		}
		<-laterStarted
		return first
	})
	if !errors.Is(err, first) {
		t.Errorf("got %v", err)
	}
}

func TestJobsThatStopOnCancellationAreNotASuccess(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := InParallel(ctx, 1, func(int) error {
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
