package storage

import (
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"net"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// defaultPatience outlasts an outage of a quarter of an hour.
const defaultPatience = 20 * time.Minute

// patience takes over where the SDK's few quick attempts end. It goes on trying a store that is out, and says so.
type patience struct {
	log   *slog.Logger
	limit time.Duration
	// isDue says that the store is worth waiting for: it has answered before, or the user has asked for that.
	// One that has never answered more likely has a wrong address.
	isDue atomic.Bool

	mu     sync.Mutex
	warned time.Time
}

// newPatience reads the limit from the environment. Whoever has set the SDK's number of attempts gets just those.
func newPatience(log *slog.Logger, hasOwnAttempts bool) (*patience, error) {
	p := &patience{log: log}
	if text := os.Getenv(patienceVariable); text != "" {
		var err error
		if p.limit, err = time.ParseDuration(text); err != nil || p.limit < 0 {
			return nil, fault.Usagef("%s is %q; use a time such as 90s or 20m", patienceVariable, text)
		}
		p.isDue.Store(true)
	} else if !hasOwnAttempts {
		p.limit = defaultPatience
	}
	return p, nil
}

// outlast repeats a request for as long as the store is out, up to the limit.
func (p *patience) outlast(ctx context.Context, request func() error) error {
	for start, rounds := time.Now(), 1; ; rounds++ {
		err := request()
		if !isOutage(err) {
			p.isDue.Store(true)
			return err
		}
		if !p.lasts(start) || !p.pause(ctx, rounds, err) {
			return err
		}
	}
}

// lasts reports whether a request that first failed at some time is worth another try.
func (p *patience) lasts(start time.Time) bool { return p.isDue.Load() && time.Since(start) < p.limit }

// pause waits after so many failures. It returns false if ctx ends first.
func (p *patience) pause(ctx context.Context, failures int, err error) bool {
	select {
	case <-time.After(p.backoff(failures, err)):
		return true
	case <-ctx.Done():
		return false
	}
}

// backoff is the pause after so many failures: a random time up to a bound that starts at 0.1 s and
// doubles, to at most 12.8 s. After a timeout or a third failure it warns, at most once a minute.
func (p *patience) backoff(failures int, err error) time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	if e, ok := errors.AsType[net.Error](err); (failures >= 3 || ok && e.Timeout()) && time.Since(p.warned) > time.Minute {
		p.warned = time.Now()
		p.log.Warn("the S3 store does not answer as it should; trying again", "cause", causeOf(err))
	}
	return rand.N(100 * time.Millisecond << min(max(failures-1, 0), 7))
}

// isOutage reports whether only waiting can help a request. A lost upload has to begin anew, and
// a name that cannot be resolved counts, as a cluster's DNS does fail for a while.
func isOutage(err error) bool {
	_, isUnresolved := errors.AsType[*net.DNSError](err)
	return err != nil && codeOf(err) != "NoSuchUpload" && (isUnresolved || transient(err))
}
