package pipeline

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
)

// Fit searches the unfinished subsets of one shard, counted from 0, of the
// analysis that Prepare left in output. A subset that cannot be fitted is
// recorded with its reason, and is not an error.
func (r *Runner) Fit(ctx context.Context, output string, shard int) error {
	out, p, err := r.locate(ctx, output)
	if err != nil {
		return err
	}
	if shard < 0 || shard >= p.Shards {
		return fault.Usagef("--shard must be from 0 to %d, as %s has %s", p.Shards-1, out.at(planFile), prose.Count(p.Shards, "shard"))
	}
	return r.fit(ctx, out, p, slices.DeleteFunc(slices.Clone(p.Subsets), func(s subset) bool { return s.Shard != shard }))
}

func (r *Runner) fit(ctx context.Context, out folder, p *plan, all []subset) error {
	unfinished := make([]bool, len(all))
	err := parallel.For(ctx, len(all), transfers, func(_, i int) error {
		result, err := out.readResult(ctx, p, all[i])
		unfinished[i] = result == nil
		return err
	})
	if err != nil {
		return err
	}
	todo := lists.Keep(all, unfinished)
	if len(todo) < len(all) {
		r.log().Info("skipping the subsets that are finished", "finished", len(all)-len(todo), "subsets", len(all))
	}
	if len(todo) == 0 {
		return nil
	}
	start := time.Now()
	data, err := out.readShard(ctx, p, todo)
	if err != nil {
		return err
	}

	if err := r.fitAll(ctx, out, data, todo); err != nil {
		return err
	}
	r.log().Info("fitted", "subsets", len(todo), "seconds", math.Round(10*secondsSince(start))/10)
	return nil
}

// fitAll starts the dearest subsets first, so that no core waits long at the end.
// A core goes on to the next subset while its last result is being stored.
func (r *Runner) fitAll(outer context.Context, out folder, data *shardData, todo []subset) error {
	todo = lists.Pick(todo, lists.Descending(costsOf(todo)))
	costs, cores := costsOf(todo), make(chan struct{}, r.threads())
	threads, progress := shareThreads(costs, r.threads()), newTracker(r.Progress, costs)
	group, ctx := errgroup.WithContext(outer)
	group.SetLimit(r.threads() + transfers)
	for i, s := range todo {
		if cores <- struct{}{}; ctx.Err() != nil {
			break
		}
		group.Go(func() error {
			result, model, err := data.fitSubset(ctx, s, threads[i], func(share float64) { progress.advance(i, share) })
			<-cores
			if err != nil {
				return err
			}
			if result.Failure != "" {
				r.log().Warn("could not fit a subset", "subset", s.Name, "reason", result.Failure)
			}
			if err := out.writeResult(ctx, s, result, model); err != nil {
				return err
			}
			progress.finish(i)
			return nil
		})
	}
	return cmp.Or(group.Wait(), outer.Err())
}

// shareThreads gives each subset, in the order in which they start, threads for
// its share of the work that is then left: one while many wait, all for the last.
func shareThreads(costs []float64, threads int) []int {
	shares, left := make([]int, len(costs)), 0.0
	for i, cost := range slices.Backward(costs) {
		left += cost
		shares[i] = max(1, int(math.Ceil(float64(threads)*(cost/left))))
	}
	return shares
}

// shardData holds the genes of some subsets, and no others.
type shardData struct {
	plan *plan
	// indices are the sorted places in matrix.parquet of the genes of matrix.
	indices []int
	matrix  *expression.Matrix
	recipe  *expression.Recipe
}

func (f folder) readShard(ctx context.Context, p *plan, todo []subset) (data *shardData, err error) {
	data = &shardData{plan: p}
	for _, s := range todo {
		data.indices = append(data.indices, s.Indices...)
	}
	slices.Sort(data.indices)
	data.indices = slices.Compact(data.indices)
	if data.matrix, err = format.ReadGenes(ctx, f.store, f.at(matrixFile), data.indices); err != nil {
		return nil, err
	}
	if data.recipe, err = f.readRecipe(ctx, p, data.indices); err != nil {
		return nil, err
	}
	return data, parallel.For(ctx, len(todo), 0, func(_, i int) error {
		if checksum(columnsOf(data.matrix, data.rows(todo[i]))) != todo[i].Checksum {
			return fault.Inputf("%s does not hold the values that %s expects for the subset %s: delete it and run prepare again", f.at(matrixFile), planFile, todo[i].Name)
		}
		return nil
	})
}

func (d *shardData) rows(s subset) []int {
	rows := make([]int, len(s.Indices))
	for i, index := range s.Indices {
		rows[i], _ = slices.BinarySearch(d.indices, index)
	}
	return rows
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
func (t *tracker) finish(subset int)                 { t.update(subset, 1, 1) }

func (t *tracker) update(subset int, share float64, finished int) {
	if t.tell == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	share = max(share, t.shares[subset])
	t.state.Share = min(1, t.state.Share+(share-t.shares[subset])*t.costs[subset]/t.total)
	t.shares[subset] = share
	if t.state.Done += finished; t.state.Done == t.state.Total {
		t.state.Share = 1
	}
	t.tell(t.state)
}
