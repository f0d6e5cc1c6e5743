package boxes

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
)

// runs finds the heaviest run of consecutive groups of samples.
type runs struct {
	// sum[i] and count[i] are the weight and the number of samples in the groups before i.
	sum   []float64
	count []int32
	queue []int32
}

// best returns the groups from to to-1 that weigh most, among runs of least to
// most samples. The weight is -Inf if there is no such run.
func (r *runs) best(least, most int) (from, to int, weight float64) {
	sum, count := r.sum, r.count[:len(r.sum)]
	// queue holds the starts that can still be best, by rising sum.
	r.queue = gauss.Resize(r.queue, len(sum))
	queue, head, tail, next := r.queue, 0, 0, 0
	weight = math.Inf(-1)
	for end := range sum {
		for ; next < end && int(count[end]-count[next]) >= least; next++ {
			for tail > head && sum[queue[tail-1]] > sum[next] {
				tail--
			}
			queue[tail] = int32(next)
			tail++
		}
		for head < tail && int(count[end]-count[queue[head]]) > most {
			head++
		}
		if head < tail && sum[end]-sum[queue[head]] > weight {
			from, to, weight = int(queue[head]), end, sum[end]-sum[queue[head]]
		}
	}
	return from, to, weight
}
