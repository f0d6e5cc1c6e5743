package evidence

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	// sameStratum is the least correlation between two strata's memberships, over
	// all samples, at which they count as one finding. Bounds move from one
	// subsample to the next, so it is well below 1.
	sameStratum = 0.5
	// One sample in heldOutOneIn is left out of a subsample. More would test its model
	// better, but the search on the rest would be less like that on all samples.
	heldOutOneIn = 3
	// minWin is the least gain that counts, as two fits of one model may differ in their last digits.
	minWin = 1e-9
	// maxLogDensity leaves room to square the gains without overflow.
	maxLogDensity = 1e100
)

// trial is the outcome of the search on one subsample.
type trial struct {
	// edge[i] and stratum[i] tell whether the model's Edges[i] and its stratum returned.
	edge, stratum []bool
	// stratified and plain are log-likelihoods per held-out sample. They are set if any of those has every variable.
	stratified, plain float64
	hasHeldOut        bool
	// failure is set instead if the subsample could not be fitted.
	failure error
	// notes are those of its search.
	notes []string
}

// resample searches subsamples of two thirds of the samples, or of the subjects. They are drawn
// without replacement, as a sample drawn twice would pass for a tight stratum.
func (a *Assessment) resample(ctx context.Context, data sggm.Data, found *search.Result, of *subjects.Index, opts Options) error {
	trials := make([]trial, opts.Resamples)
	// One search can take long, so the progress counts the parts of those that are under way.
	done := make([]atomic.Uint64, len(trials))
	var progress func(float64)
	if opts.Progress != nil {
		progress = func(float64) {
			sum := 0.0
			for i := range done {
				sum += math.Float64frombits(done[i].Load())
			}
			opts.Progress(sum / float64(len(done)))
		}
	}
	err := parallel.Watch(ctx, len(trials), opts.Search.Threads, progress, func(_, i int) error {
		rng := stream(opts.Search.Seed, "resample", i).rand()
		train, test := holdOut(data.Samples(), of, rng)
		options := opts.Search
		options.Seed, options.Threads, options.Progress = rng.Uint64(), 1, func(share float64) { done[i].Store(math.Float64bits(share)) }
		err := trials[i].run(ctx, data, found.Model, train, test, options)
		// A gene that is zero in nearly all samples is constant in some subsamples.
		if fault.KindOf(err) == fault.Input {
			trials[i].failure = err
			return nil
		}
		return err
	})
	if err != nil {
		return err
	}
	failed := func(t trial) bool { return t.failure != nil }
	if first := slices.IndexFunc(trials, failed); first >= 0 {
		reason := trials[first].failure
		trials = slices.DeleteFunc(trials, failed)
		a.Notes = append(a.Notes, fmt.Sprintf("%d of %d subsamples could not be fitted and do not count. In the first, %v.",
			opts.Resamples-len(trials), opts.Resamples, reason))
	}
	if len(trials) > 0 {
		a.noteLimits(trials, found.Notes)
		a.tally(found.Model, trials)
	}
	return nil
}

// noteLimits tells of the limits that the searches of the subsamples met, other than some known ones. They can lower the stabilities.
func (a *Assessment) noteLimits(trials []trial, known []string) {
	var notes []string
	for _, t := range trials {
		if i := slices.IndexFunc(t.notes, func(note string) bool { return !slices.Contains(known, note) }); i >= 0 {
			notes = append(notes, t.notes[i])
		}
	}
	if len(notes) > 0 {
		a.Notes = append(a.Notes, fmt.Sprintf("The searches of %d of %d subsamples met a limit, which can lower the stabilities. The first says: %s", len(notes), len(trials), notes[0]))
	}
}

func (t *trial) run(ctx context.Context, data sggm.Data, model *sggm.Model, train, test []int, options search.Options) error {
	found, err := search.Run(ctx, subsample(data, train), options)
	if err != nil {
		return err
	}
	t.notes = found.Notes
	heldOut, _ := gaps.Complete(subsample(data, test))
	if t.hasHeldOut = heldOut.Samples() > 0; !t.hasHeldOut {
		return t.compare(data, model, found.Model)
	}
	if t.stratified, err = meanLogDensity(ctx, found.Model, heldOut); err != nil {
		return err
	}
	if t.plain, err = meanLogDensity(ctx, found.Plain, heldOut); err != nil {
		return err
	}
	return t.compare(data, model, found.Model)
}

// compare notes which of a model's edges and strata are in another too.
func (t *trial) compare(data sggm.Data, model, again *sggm.Model) error {
	returned := make(map[pair]sggm.Edge, len(again.Edges))
	for _, e := range again.Edges {
		returned[pairOf(e)] = e
	}
	t.edge, t.stratum = make([]bool, len(model.Edges)), make([]bool, len(model.Edges))
	for i, e := range model.Edges {
		var match sggm.Edge
		match, t.edge[i] = returned[pairOf(e)]
		if len(e.Stratum) == 0 || len(match.Stratum) == 0 {
			continue
		}
		measured, _, err := gaps.Measured(data, strata.BoundedGenes(slices.Concat(e.Stratum, match.Stratum)...))
		if err != nil {
			return err
		}
		x, err := membership(e, measured)
		if err != nil {
			return err
		}
		y, err := membership(match, measured)
		if err != nil {
			return err
		}
		t.stratum[i] = stat.Correlation(x, y, nil) >= sameStratum
	}
	return nil
}

// membership is 1 for the samples in the edge's stratum, and 0 for the others.
func membership(e sggm.Edge, data sggm.Data) ([]float64, error) {
	inside, err := e.Inside(data)
	x := make([]float64, len(inside))
	for s, in := range inside {
		if in {
			x[s] = 1
		}
	}
	return x, err
}

func subsample(data sggm.Data, samples []int) sggm.Data {
	part := sggm.Data{Names: data.Names, Columns: make([][]float64, len(data.Columns))}
	for v, column := range data.Columns {
		part.Columns[v] = make([]float64, len(samples))
		for i, s := range samples {
			part.Columns[v][i] = column[s]
		}
	}
	return part
}

func meanLogDensity(ctx context.Context, model *sggm.Model, data sggm.Data) (float64, error) {
	densities, err := model.LogDensities(ctx, data)
	if err != nil {
		return 0, err
	}
	mean := stat.Mean(densities, nil)
	if !(math.Abs(mean) < maxLogDensity) {
		return 0, fault.Inputf("the held-out samples are too few, or too far from the others, to have a likelihood")
	}
	return mean, nil
}

func (a *Assessment) tally(model *sggm.Model, trials []trial) {
	share := func(holds func(trial) bool) *float64 {
		count := 0
		for _, t := range trials {
			if holds(t) {
				count++
			}
		}
		return new(float64(count) / float64(len(trials)))
	}
	for i, e := range model.Edges {
		a.Edges[i].Stability = share(func(t trial) bool { return t.edge[i] })
		if len(e.Stratum) > 0 {
			a.Edges[i].StratumStability = share(func(t trial) bool { return t.stratum[i] })
		}
	}
	if trials = slices.DeleteFunc(trials, func(t trial) bool { return !t.hasHeldOut }); len(trials) == 0 {
		a.Notes = append(a.Notes, "No held-out sample has all genes measured, so the subsamples give no held-out gain.")
		return
	}
	var stratified, gains []float64
	for _, t := range trials {
		stratified, gains = append(stratified, t.stratified), append(gains, t.stratified-t.plain)
	}
	a.HeldOut = &HeldOut{
		Resamples:     len(trials),
		LogLikelihood: stat.Mean(stratified, nil),
		Gain:          stat.Mean(gains, nil),
		Wins:          *share(func(t trial) bool { return t.stratified-t.plain > minWin }),
	}
	if len(gains) > 1 {
		a.HeldOut.Deviation = stat.StdDev(gains, nil)
	}
}
