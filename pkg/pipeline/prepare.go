package pipeline

import (
	"context"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// minSamples is the fewest in which a correlation is not bound to be 1 or -1.
const minSamples = 3

// Prepared says what remains to be done after Prepare.
type Prepared struct {
	// Output is the folder to give to Fit and Merge. For a versioned job it is below the job's.
	Output string `json:"output"`
	// Shards is the number of shards to fit, and zero if the analysis is already finished.
	Shards  int `json:"shards"`
	Subsets int `json:"subsets"`
}

// Prepare preprocesses the whole matrix, chooses the subsets and packs them into shards.
func (r *Runner) Prepare(ctx context.Context, job Job) (*Prepared, error) {
	a, finished, err := r.prepare(ctx, job)
	if err != nil {
		return nil, err
	}
	prepared := &Prepared{Output: a.folder.URI, Shards: a.plan.Shards, Subsets: len(a.plan.Subsets)}
	if finished != nil {
		prepared.Shards = 0
	}
	return prepared, nil
}

// prepare returns a manifest only if the analysis is already finished.
func (r *Runner) prepare(ctx context.Context, job Job) (*analysis, *workdir.Manifest, error) {
	start := time.Now()
	a, finished, err := r.planOrResume(ctx, job.settled(), start)
	if err != nil {
		return nil, nil, err
	}
	if versions, isVersion := series.Of(a.folder, a.plan); isVersion {
		err = versions.Ask(ctx, start, job.KeepVersions)
	}
	return a, finished, err
}

// identifyAndPlace checks a job, digests its files and looks at its folder.
func (r *Runner) identifyAndPlace(ctx context.Context, inputs storage.Store, job Job) (*sources, place, error) {
	if err := job.Validate(); err != nil {
		return nil, place{}, err
	}
	if err := refuseOverlap(job, workdir.Owns); err != nil {
		return nil, place{}, err
	}
	s, err := identify(ctx, inputs, job)
	if err != nil {
		return nil, place{}, err
	}
	at, err := r.place(ctx, job, s)
	s.fingerprint = at.fingerprint
	return s, at, err
}

func (r *Runner) planOrResume(ctx context.Context, job Job, start time.Time) (*analysis, *workdir.Manifest, error) {
	inputs := storage.NewSnapshot(ctx, r.store())
	defer inputs.Close()
	s, at, err := r.identifyAndPlace(ctx, inputs, job)
	if err != nil {
		return nil, nil, err
	}
	if !job.Recompute && at.contents.Holds(s.fingerprint) {
		// A version that is repaired through its own folder stays one.
		job.Versioned = job.Versioned || at.contents.HoldsVersion(s.fingerprint)
		if a, finished, err := r.resume(ctx, job, &at); a != nil || err != nil {
			return a, finished, err
		}
	}
	folder, contents := at.folder, at.contents
	if !job.Overwrite {
		if err := contents.RefuseOthers(s.fingerprint); err != nil {
			return nil, nil, err
		}
	}

	// Nothing is deleted before the new input has proved good.
	d, err := r.read(ctx, inputs, job.Input, job.Options.Input, s.wanted())
	if err != nil {
		return nil, nil, err
	}
	defer limits.HoldHeap(8 * len(d.Values))()
	planned, err := makePlan(ctx, d, job, s, at.method(job))
	if err != nil {
		return nil, nil, err
	}
	plan := planned.Plan
	files, err := planned.files(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := at.claim(ctx, job, files); err != nil {
		return nil, nil, err
	}
	if plan.Files, err = folder.PutAll(ctx, files); err != nil {
		return nil, nil, err
	}
	plan.Seconds = secondsSince(start)
	if err := folder.WritePlan(ctx, plan); err != nil {
		return nil, nil, err
	}
	r.log().Info("prepared", "genes", plan.GenesInSubsets(), "samples", plan.Samples, "subsets", len(plan.Subsets))
	return &analysis{folder, plan, job.Options}, nil, nil
}

// resume takes up an analysis that is prepared already, on as many shards as are asked for this time.
// It returns none if the analysis must be prepared again. The finished subsets stay even then.
func (r *Runner) resume(ctx context.Context, job Job, at *place) (a *analysis, finished *workdir.Manifest, err error) {
	damaged := at.contents.Unreadable()
	if job.Overwrite {
		var deleted []string
		if deleted, at.contents, err = at.contents.DeleteDamaged(ctx); err != nil {
			return nil, nil, err
		}
		damaged = lists.Distinct(append(damaged, deleted...))
	}
	if len(damaged) > 0 {
		r.log().Warn("repairing files that are damaged", "files", prose.SomeOf(damaged))
	}
	if job.Overwrite && !at.contents.WasMerged() { // only a manifest confirms a plan that has no seal
		return nil, nil, nil
	}
	plan, err := at.contents.Prepared(ctx, at.fingerprint)
	if plan == nil || err != nil {
		return nil, nil, err
	}
	if a, err = openAnalysis(at.folder, plan); plan.CheckUnaltered() != nil { // and no manifest vouches for its fingerprint
		return nil, nil, err
	} else if err != nil {
		r.log().Warn("planning again", "cause", err)
		return nil, nil, nil
	}
	finished = at.contents.Finished()
	r.log().Info("the output holds this analysis already", "output", a.folder.URI, "finished", finished != nil)
	if plan.Method < workdir.CurrentMethod {
		r.log().Warn("it keeps the method of the earlier release that planned it; --recompute renews it")
	}
	if finished == nil && plan.Pack(job.Shards) {
		err = a.folder.WritePlan(ctx, plan)
	}
	return a, finished, err
}
