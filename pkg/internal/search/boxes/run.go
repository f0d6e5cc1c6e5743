package boxes

import (
	"math/bits"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// Weights are whole numbers, as a processor picks the larger of two without a branch. Their low
// bits are clear, so that a run's weight can carry its end. No sum is as large in size as maxWeight.
const maxWeight = 1 << 59

// runs finds the heaviest run of consecutive samples.
type runs struct {
	// starts[i] and ends[i] are the weight of the samples before i. Where no bound fits
	// before sample i, the first is higher by 3 maxWeight, and the second as much lower.
	starts, ends []int64
	queue        []int32
}

// indexMask returns the low bits that a weight keeps clear among so many samples.
func indexMask(samples int) int64 { return 1<<bits.Len(uint(samples)) - 1 }

// best returns the samples from to to-1 that weigh most, among runs of least to most. least is
// positive. ok is false if there is no such run.
func (r *runs) best(least, most int) (from, to int, weight int64, ok bool) {
	if len(r.ends) <= least || most < least {
		return 0, 0, 0, false
	}
	// The heaviest of all runs is seldom too long.
	mask, lowest, top := indexMask(len(r.ends)-1), int64(4*maxWeight), int64(-8*maxWeight)
	ends := r.ends[least:]
	for i, start := range r.starts[:len(ends)] {
		lowest = min(lowest, start)
		top = max(top, ends[i]-lowest+mask-int64(i))
	}
	from, weight = int(mask-top&mask), top&^mask
	to = from + least
	for r.starts[from] != r.ends[to]-weight {
		from--
	}
	if to-from > most {
		from, to, weight = r.bestWithin(least, most)
	}
	return from, to, weight, weight > -maxWeight
}

// bestWithin keeps a queue of the starts that can still be best, by rising weight.
func (r *runs) bestWithin(least, most int) (from, to int, weight int64) {
	r.queue = gauss.Resize(r.queue, len(r.starts))
	queue, head, tail := r.queue, 0, 0
	weight = -8 * maxWeight
	for end := least; end < len(r.ends); end++ {
		for tail > head && r.starts[queue[tail-1]] >= r.starts[end-least] {
			tail--
		}
		queue[tail] = int32(end - least)
		if tail++; end-int(queue[head]) > most {
			head++
		}
		if own := r.ends[end] - r.starts[queue[head]]; own > weight {
			from, to, weight = int(queue[head]), end, own
		}
	}
	return from, to, weight
}
