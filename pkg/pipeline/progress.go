package pipeline

import (
	"sync"

	"gonum.org/v1/gonum/floats"
)

// Progress is the state of the search in the subsets that one call has to fit.
type Progress struct {
	// Done of Total subsets are finished.
	Done, Total int
	// Share is the estimated share of the work that is done, from 0 to 1.
	Share float64
}

// tracker adds up the progress of subsets, weighted by their costs.
type tracker struct {
	mu            sync.Mutex
	tell          func(Progress)
	costs, shares []float64
	total         float64
	state         Progress
}

func newTracker(tell func(Progress), costs []float64) *tracker {
	t := &tracker{tell: tell, costs: costs, shares: make([]float64, len(costs)), total: floats.Sum(costs), state: Progress{Total: len(costs)}}
	t.advance(0, 0)
	return t
}

func (t *tracker) advance(subset int, share float64) { t.update(subset, share, 0) }

func (t *tracker) finish(subset int) { t.update(subset, 1, 1) }

func (t *tracker) update(subset int, share float64, finished int) {
	if t.tell == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	share = max(share, t.shares[subset])
	t.state.Share = min(1, t.state.Share+(share-t.shares[subset])*t.costs[subset]/t.total)
	t.shares[subset] = share
	t.state.Done += finished
	if t.state.Done == t.state.Total {
		t.state.Share = 1
	}
	t.tell(t.state)
}
