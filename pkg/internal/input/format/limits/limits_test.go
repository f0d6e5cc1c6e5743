package limits

import (
	"errors"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

func TestOnlyASoundFileInAContainerAsksForALargerMachine(t *testing.T) {
	for _, c := range []struct {
		stored             int64
		canMove, wantsMove bool
	}{{1 << 30, true, true}, {1 << 30, false, false}, {1 << 10, true, false}} {
		b := Budget{stored: c.stored, available: 1 << 31, canMove: func() bool { return c.canMove }}
		if err := b.CheckMemory(1 << 32); !errors.Is(err, fault.ErrInput) || errors.Is(err, fault.ErrSmallNode) != c.wantsMove {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
