package pipeline

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Fit searches the unfinished subsets of one shard, counted from 0, of the
// analysis that Prepare left in output. A subset that cannot be fitted is
// recorded with its reason, and is not an error. If the reason was a panic, the
// subset stays unfinished, and the next call tries it again.
func (r *Runner) Fit(ctx context.Context, output string, shard int) error {
	a, err := r.locate(ctx, output)
	if err != nil {
		return err
	}
	if shard < 0 || shard >= a.plan.Shards {
		return fault.Usagef("--shard must be from 0 to %d, as %s has %s", a.plan.Shards-1, a.folder.At(workdir.PlanFile), prose.Count(a.plan.Shards, "shard"))
	}
	return r.fit(ctx, a, slices.DeleteFunc(slices.Clone(a.plan.Subsets), func(s workdir.Subset) bool { return s.Shard != shard }))
}

func (r *Runner) fit(ctx context.Context, a *analysis, all []workdir.Subset) error {
	todo, err := a.folder.Resume(ctx, a.plan, all)
	if err != nil {
		return err
	}
	if len(todo) < len(all) {
		r.log().Info("skipping the subsets that are finished", "finished", len(all)-len(todo), "subsets", len(all))
	}
	if len(todo) == 0 {
		return nil
	}
	start := time.Now()
	defer limits.HoldHeap(8 * a.plan.CountContextGenes() * a.plan.Samples)()
	shard, err := a.folder.ReadShard(ctx, a.plan, todo)
	if err != nil {
		return err
	}
	annotations, err := a.folder.ReadAnnotations(ctx, a.plan)
	if err != nil {
		return err
	}
	if err := r.fitAll(ctx, a, shard, annotations, todo); err != nil {
		return err
	}
	r.log().Info("fitted", "subsets", len(todo), "threads", r.threads(), "seconds", math.Round(10*secondsSince(start))/10)
	return nil
}

// fitAll starts the most expensive subsets first, so that no core waits long at the end.
// A core goes on to the next subset while its last result is being stored.
func (r *Runner) fitAll(outer context.Context, a *analysis, shard *workdir.Shard, annotations workdir.Annotations, todo []workdir.Subset) error {
	todo = lists.Pick(todo, lists.Descending(workdir.Costs(todo)))
	costs, cores := workdir.Costs(todo), make(chan struct{}, r.threads())
	threads, progress := shareThreads(costs, r.threads()), newTracker(r.Progress, costs)
	pool := a.contextPool(annotations)
	group, ctx := errgroup.WithContext(outer)
	group.SetLimit(r.threads() + workdir.Transfers)
	for i, s := range todo {
		cores <- struct{}{}
		if ctx.Err() != nil {
			break
		}
		task := subsetTask{
			analysis: a, shard: shard, annotations: annotations, pool: pool, subset: s, search: r.searcher(), log: r.log(),
			threads: threads[i], progress: func(share float64) { progress.advance(i, share) },
		}
		group.Go(func() error {
			fit, err := task.run(ctx)
			<-cores
			if err != nil {
				return err
			}
			if err := a.folder.WriteFit(ctx, a.plan, s, fit); err != nil {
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
