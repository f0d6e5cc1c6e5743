package evidence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	// confirmingErrors is by how many standard errors the held-out samples must gain from a clique's strata.
	confirmingErrors = 2
	// minValidatedBlock is the fewest samples in a block of the strata that are tried. A
	// smaller block can pass by luck, and then predicts a few new samples very badly.
	minValidatedBlock = 30
)

// Validate returns the model to predict new samples with. A search's best model
// scores highest, but on real data most of its strata fit noise, and it predicts
// worse than the plain graph.
//
// Validate finds strata for the plain graph in two thirds of the samples, keeps
// those of a clique if they raise the likelihood of the other third by more than twice
// the standard error, and fits the result to all samples. Without any such strata it
// returns a copy of the plain model. o holds the options that the search ran with.
func Validate(ctx context.Context, data sggm.Data, found *search.Result, o search.Options) (*sggm.Model, error) {
	if found == nil || found.Model == nil || found.Plain == nil {
		return nil, fault.Usagef("there is no model to validate: pass the result of a search")
	}
	data, err := data.Select(found.Plain.Names())
	if err != nil {
		return nil, err
	}
	var confirmed []confirmedClique
	// What did not pay for itself in all samples will not be confirmed by a third of them.
	if slices.ContainsFunc(found.Model.Edges, isStratified) {
		o.MinBlock, o.Progress = max(found.MinBlock, minValidatedBlock), nil
		confirmed, err = confirmStrata(ctx, data, found.Plain, o)
		// A gene that is zero in nearly all samples can be constant in a part of them.
		if err != nil && fault.KindOf(err) != fault.Input {
			return nil, err
		}
	}
	// Strata that cannot be fitted together give way, the least useful first.
	for ; ; confirmed = confirmed[:len(confirmed)-1] {
		model, err := sggm.Fit(ctx, data, withStrata(found.Plain, confirmed), o.Penalty)
		if len(confirmed) == 0 || fault.KindOf(err) != fault.Input {
			return model, err
		}
	}
}

func isStratified(e sggm.Edge) bool { return len(e.Stratum) > 0 }

// confirmedClique holds the stratified edges of one clique, with their gain per held-out sample.
type confirmedClique struct {
	edges []sggm.Edge
	gain  float64
}

// confirmStrata returns the cliques whose strata hold up, those that gain most first.
func confirmStrata(ctx context.Context, data sggm.Data, plain *sggm.Model, o search.Options) (confirmed []confirmedClique, err error) {
	order := stream(o.Seed, "validate", 0).Perm(data.Samples())
	split := len(order) - len(order)/heldOutOneIn
	train, test := subsample(data, order[:split]), subsample(data, order[split:])
	stratified, err := search.Strata(ctx, train, plain, o)
	if err != nil {
		return nil, err
	}
	cliques, err := stratifiedCliques(stratified)
	if err != nil {
		return nil, err
	}
	for _, clique := range cliques {
		gains, err := heldOutGains(ctx, clique, train, test)
		if fault.KindOf(err) == fault.Input {
			continue
		} else if err != nil {
			return nil, err
		}
		if mean, deviation := stat.MeanStdDev(gains, nil); mean > confirmingErrors*deviation/math.Sqrt(float64(len(gains))) {
			confirmed = append(confirmed, confirmedClique{slices.DeleteFunc(clique.Edges, func(e sggm.Edge) bool { return !isStratified(e) }), mean})
		}
	}
	slices.SortStableFunc(confirmed, func(x, y confirmedClique) int { return cmp.Compare(y.gain, x.gain) })
	return confirmed, nil
}

// stratifiedCliques returns each clique that has strata as a model of its own.
func stratifiedCliques(model *sggm.Model) (cliques []*sggm.Model, err error) {
	candidates, err := model.Eligible()
	if err != nil {
		return nil, err
	}
	strata, seen := strataOf(model.Edges), map[string]bool{}
	for _, c := range candidates {
		e := model.Edges[c.Edge]
		names := slices.Sorted(slices.Values(append(c.Neighbours, e.A, e.B)))
		key := fmt.Sprintf("%q", names)
		if !isStratified(e) || seen[key] {
			continue
		}
		clique := &sggm.Model{}
		for i, a := range names {
			clique.Variables = append(clique.Variables, sggm.Variable{Name: a})
			for _, b := range names[i+1:] {
				clique.Edges = append(clique.Edges, sggm.Edge{A: a, B: b, Stratum: strata[pair{a, b}]})
			}
		}
		cliques, seen[key] = append(cliques, clique), true
	}
	return cliques, nil
}

// heldOutGains fits a clique with and without its strata, and returns the rise in each test sample's log density.
func heldOutGains(ctx context.Context, clique *sggm.Model, train, test sggm.Data) ([]float64, error) {
	var densities [2][]float64
	for i, structure := range []*sggm.Model{clique, withStrata(clique, nil)} {
		model, err := sggm.Fit(ctx, train, structure, sggm.Penalty{})
		if err != nil {
			return nil, err
		}
		if densities[i], err = model.LogDensities(ctx, test); err != nil {
			return nil, err
		}
	}
	floats.Sub(densities[0], densities[1])
	return densities[0], nil
}

// withStrata returns the structure of a model with the strata of some cliques, and no others.
func withStrata(model *sggm.Model, cliques []confirmedClique) *sggm.Model {
	var stratified []sggm.Edge
	for _, c := range cliques {
		stratified = append(stratified, c.edges...)
	}
	structure, strata := &sggm.Model{Variables: model.Variables}, strataOf(stratified)
	for _, e := range model.Edges {
		structure.Edges = append(structure.Edges, sggm.Edge{A: e.A, B: e.B, Stratum: strata[pairOf(e)]})
	}
	return structure
}

func strataOf(edges []sggm.Edge) map[pair][]sggm.Box {
	strata := map[pair][]sggm.Box{}
	for _, e := range edges {
		strata[pairOf(e)] = e.Stratum
	}
	return strata
}
