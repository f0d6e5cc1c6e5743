// Package evidence says which strata of a fitted model to believe.
//
// The score alone gives strata to many edges whose correlation is constant,
// above all on skewed data. Assess tests each stratum of one search and can
// repeat that search on subsamples. Adjust then corrects for all the edges that
// could have carried a stratum in any search of a run. Validate gives the model
// to predict with.
package evidence

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// DefaultPermutations is enough for a stable p-value at a fraction of a search's cost.
const DefaultPermutations = 1000

// Threshold is the q-value up to which a stratum counts as supported.
const Threshold = 0.05

// Options say what evidence to gather.
//
// Start from DefaultOptions. The zero value is valid, but it tests nothing: no
// stratum gets a p-value, so none can count as supported.
type Options struct {
	// Permutations is the most permutations for one stratum. Zero turns the test off.
	Permutations int
	// Resamples is the number of subsamples to search again. Zero turns that off.
	Resamples int
	// Search holds the options that the search ran with. Its seed and threads
	// serve here too, and its Progress is not called.
	Search search.Options
	// Zeros marks, for some genes, the samples of the data that were zero before preprocessing moved them apart.
	// They may be failed measurements, which fake strata. The zeros of other genes are found from their values.
	Zeros map[string][]bool
	// Subjects names the patient, donor or specimen of each sample, if some have several. The test then counts subjects,
	// and a subsample takes them whole. A sample with an empty name is a subject of its own.
	Subjects []string
	// Progress, if set, is told the share of the work that is done, from 0 to 1, in the goroutine that called Assess.
	Progress func(done float64)
}

// DefaultOptions returns the options that the command line uses when no flag is
// given: DefaultPermutations, no resamples, and search.DefaultOptions. If the
// search ran with other options, put those in Search.
func DefaultOptions() Options {
	return Options{Permutations: DefaultPermutations, Search: search.DefaultOptions()}
}

// Assessment is the evidence on one model.
type Assessment struct {
	// Edges[i] is about the model's Edges[i].
	Edges []Edge `json:"edges"`
	// HeldOut is nil without resamples.
	HeldOut *HeldOut `json:"held_out,omitempty"`
	// Notes are sentences for the user, such as that some subsamples could not be fitted.
	Notes []string `json:"notes,omitempty"`
}

// Edge is the evidence on one edge. A nil field was not measured.
type Edge struct {
	// Neighbours are the common neighbours of an edge that could carry a
	// stratum, sorted. Other edges have none.
	Neighbours []string `json:"neighbours,omitempty"`
	// PValue is the chance of so strong a contrast, anywhere in the neighbours'
	// space, if the edge's correlation is the same everywhere.
	PValue *float64 `json:"p_value,omitempty"`
	// ZerosLeftOut counts the samples that PValue does without, because a gene is
	// zero in them and that may be a failed measurement.
	ZerosLeftOut int `json:"zeros_left_out,omitempty"`
	// QValue is the least false discovery rate at which the stratum is
	// reported. Adjust sets it.
	QValue *float64 `json:"q_value,omitempty"`
	// Stability is the share of subsamples whose model has the edge.
	Stability *float64 `json:"stability,omitempty"`
	// StratumStability is the share of subsamples whose model gives the edge
	// much the same stratum.
	StratumStability *float64 `json:"stratum_stability,omitempty"`
}

// HeldOut compares the stratified and the plain model of each subsample on the
// samples that the subsample left out.
type HeldOut struct {
	// Resamples counts the subsamples that could be fitted.
	Resamples int `json:"resamples"`
	// LogLikelihood is the stratified model's, per held-out sample, averaged over the subsamples.
	LogLikelihood float64 `json:"log_likelihood"`
	// Gain is that less the plain model's.
	Gain float64 `json:"gain"`
	// Deviation is the standard deviation of that gain between subsamples.
	Deviation float64 `json:"deviation"`
	// Wins is the share of subsamples in which the gain is positive.
	Wins float64 `json:"wins"`
}

// Assess gathers the evidence on what a search found in data. The result is the
// same on any number of threads. If the search filled missing values, data must still
// have their gaps: each stratum is tested in the samples that measure its genes.
func Assess(ctx context.Context, data sggm.Data, found *search.Result, opts Options) (*Assessment, error) {
	if opts.Permutations < 0 || opts.Resamples < 0 {
		return nil, fault.Usagef("permutations (%d) and resamples (%d) cannot be negative: give 0 to turn either off", opts.Permutations, opts.Resamples)
	}
	if found == nil || found.Model == nil {
		return nil, fault.Usagef("there is no model to assess: pass the result of a search")
	}
	model := found.Model
	data, err := variablesOf(data, model, opts.Search)
	if err != nil {
		return nil, err
	}
	for _, name := range data.Names {
		if marks := opts.Zeros[name]; marks != nil && len(marks) != data.Samples() {
			return nil, fault.Usagef("the zeros of %q are for %d samples, and the data have %d: give a mark for each", name, len(marks), data.Samples())
		}
	}
	of, err := subjectsOf(opts.Subjects, data)
	if err != nil {
		return nil, err
	}
	candidates, err := model.Eligible()
	if err != nil {
		return nil, err
	}

	a := &Assessment{Edges: make([]Edge, len(model.Edges))}
	tooFew := make([]bool, len(candidates))
	// The tests take about a twentieth of a search's time.
	testsDone, columns := 1/float64(1+20*opts.Resamples), gaps.NewIndex(data)
	err = parallel.Watch(ctx, len(candidates), opts.Search.Threads, parallel.Between(opts.Progress, 0, testsDone), func(_, i int) error {
		c := candidates[i]
		edge, result := model.Edges[c.Edge], &a.Edges[c.Edge]
		result.Neighbours = slices.Sorted(slices.Values(c.Neighbours))
		if len(edge.Stratum) == 0 || opts.Permutations == 0 {
			return nil
		}
		test, err := newStratumTest(columns.Narrow(append([]string{edge.A, edge.B}, result.Neighbours...)), edge, result.Neighbours, found.MinBlock, opts.Zeros, of)
		if err != nil {
			return err
		}
		if tooFew[i] = !test.hasEnoughSubjects(); tooFew[i] {
			return nil
		}
		p, zerosLeftOut, err := test.pValue(ctx, opts.Permutations, stream(opts.Search.Seed, "permute", pairOf(edge)))
		result.PValue, result.ZerosLeftOut = &p, zerosLeftOut
		return err
	})
	if slices.Contains(tooFew, true) {
		a.Notes = append(a.Notes, fmt.Sprintf("Some strata have too few subjects for a test, and so no p-value. Each side needs %d, and one more for each common neighbour.", leastSubjects))
	}
	if err == nil && opts.Resamples > 0 {
		opts.Progress = parallel.Between(opts.Progress, testsDone, 1)
		err = a.resample(ctx, data, found, of, opts)
	}
	if err != nil {
		return nil, err
	}
	return a, nil
}

// variablesOf returns a model's variables. They may have missing values if the search filled those.
func variablesOf(data sggm.Data, model *sggm.Model, o search.Options) (sggm.Data, error) {
	if o.Impute {
		return gaps.Select(data, model.Names())
	}
	return data.Select(model.Names())
}

// stream returns the random numbers for one piece of work, whenever it runs.
func stream(seed uint64, purpose string, piece any) *pcg {
	hash := fnv.New64a()
	fmt.Fprintln(hash, purpose, piece)
	return &pcg{seed, hash.Sum64()}
}
