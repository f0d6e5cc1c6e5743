package evidence

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/search/salvage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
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
// the standard error, and fits the result to all samples. If the strata pass that test
// as a whole, any gain is enough for a clique, and the best model's graph is tried too.
// If no strata are kept, the result is a copy of the plain model. o holds the options
// that the search ran with. If they fill missing values, only measured ones judge a stratum.
// Whatever cannot be fitted on the way is given up, and o.Warn is told.
func Validate(ctx context.Context, data sggm.Data, found *search.Result, o search.Options) (*sggm.Model, error) {
	return ValidateBySubject(ctx, data, found, o, nil)
}

// ValidateBySubject is Validate for samples of which some share a patient, donor or specimen. It holds out whole subjects,
// and its standard errors count them. subjectNames is as Options.Subjects.
func ValidateBySubject(ctx context.Context, data sggm.Data, found *search.Result, o search.Options, subjectNames []string) (*sggm.Model, error) {
	if found == nil || found.Model == nil || found.Plain == nil {
		return nil, fault.Usagef("there is no model to validate: pass the result of a search")
	}
	data, err := variablesOf(data, found.Plain, o)
	if err != nil {
		return nil, err
	}
	of, err := subjectsOf(subjectNames, data)
	if err != nil {
		return nil, err
	}
	o.MinBlock, o.Progress = max(found.MinBlock, minValidatedBlock), nil
	v, best := validator{options: o}, validation{graph: found.Plain}
	// What did not pay for itself in all samples will not be confirmed by a third of them.
	if slices.ContainsFunc(found.Model.Edges, isStratified) {
		train, test := holdOut(data.Samples(), of, stream(o.Seed, "validate", 0).rand())
		v.train, v.test, v.subjects = subsample(data, train), subsample(data, test), of.Pick(test)
		// A gene that is zero in nearly all samples can be constant in a part of them.
		if chosen, err := v.choose(ctx, found); err == nil {
			best = chosen
		} else if fault.KindOf(err) == fault.Input {
			v.warn(fmt.Sprintf("The validated model has no strata, as none could be tried in two thirds of the samples. There, %v.", err))
		} else {
			return nil, err
		}
	}
	return v.fit(ctx, data, best)
}

// fit fits what was confirmed to all samples.
func (v validator) fit(ctx context.Context, data sggm.Data, best validation) (*sggm.Model, error) {
	o := v.options
	filled, err := gaps.Fill(ctx, data, o.Seed, o.Threads)
	if err != nil {
		return nil, err
	}
	model, loss, err := salvage.Fit(ctx, filled, withStrata(best.graph, best.confirmed), o.Penalty)
	if err != nil {
		return nil, err
	}
	v.warn(prose.LostStrata("The validated model", loss.Edges, loss.Cliques, loss.Causes)...)
	if o.Impute {
		err = gaps.Remeasure(model, data)
	}
	return model, err
}

func isStratified(e sggm.Edge) bool { return len(e.Stratum) > 0 }

// validator holds the samples that choose strata, and those that judge them.
type validator struct {
	train, test sggm.Data
	options     search.Options
	// subjects are those of test.
	subjects *subjects.Index
}

func (v validator) warn(notes ...string) {
	for _, note := range notes {
		if v.options.Warn != nil {
			v.options.Warn(note)
		}
	}
}

// validation is a graph with the cliques whose strata held up.
type validation struct {
	graph     *sggm.Model
	confirmed []confirmedClique
	// asAWhole says that all the strata that were tried held up together.
	asAWhole bool
}

// confirmedClique holds the stratified edges of one clique, with their gain for each held-out sample.
type confirmedClique struct {
	edges []sggm.Edge
	gains []float64
}

// choose validates the plain graph. One edge too many in it can rule out a true stratum,
// which the best model's graph allows. But that graph was chosen for its strata
// in all samples, so it is tried only where strata have proved real.
func (v validator) choose(ctx context.Context, found *search.Result) (_ validation, err error) {
	// The samples that judge must have no part in the filled values either.
	if v.train, err = gaps.Fill(ctx, v.train, v.options.Seed, v.options.Threads); err != nil {
		return validation{}, err
	}
	plain, err := v.validate(ctx, found.Plain)
	if err != nil || !plain.asAWhole || slices.EqualFunc(found.Plain.Edges, found.Model.Edges, func(x, y sggm.Edge) bool { return pairOf(x) == pairOf(y) }) {
		return plain, err
	}
	other, err := v.validate(ctx, found.Model)
	if err == nil && other.asAWhole {
		var gains []float64
		gains, err = v.gains(ctx, withStrata(other.graph, other.confirmed), withStrata(plain.graph, plain.confirmed))
		if err == nil && floats.Sum(gains) > 0 {
			return other, nil
		}
	}
	if fault.KindOf(err) == fault.Input {
		v.warn(fmt.Sprintf("The validated model has the plain graph, as the best model's could not be tried in two thirds of the samples. There, %v.", err))
		return plain, nil
	}
	return plain, err
}

func (v validator) validate(ctx context.Context, graph *sggm.Model) (validation, error) {
	stratified, err := search.Strata(ctx, v.train, graph, v.options)
	if err != nil {
		return validation{}, err
	}
	cliques, err := stratifiedCliques(stratified)
	if err != nil {
		return validation{}, err
	}
	tried, err := v.tryEach(ctx, cliques)
	if err != nil {
		return validation{}, err
	}
	total := make([]float64, v.test.Samples())
	for _, c := range tried {
		floats.Add(total, c.gains)
	}
	result := validation{graph: graph, asAWhole: isSure(total, v.subjects)}
	for _, c := range tried {
		if isSure(c.gains, v.subjects) || result.asAWhole && floats.Sum(c.gains) > 0 {
			result.confirmed = append(result.confirmed, c)
		}
	}
	return result, nil
}

// tryEach measures the gains of each clique on its own. It warns of those that it cannot measure, and leaves them out.
func (v validator) tryEach(ctx context.Context, cliques []*sggm.Model) ([]confirmedClique, error) {
	train, test := gaps.NewIndex(v.train), gaps.NewIndex(v.test)
	tried, failures := make([]confirmedClique, len(cliques)), make([]error, len(cliques))
	err := parallel.For(ctx, len(cliques), v.options.Threads, func(_, i int) error {
		names := cliques[i].Names()
		gains, err := validator{train.Narrow(names), test.Narrow(names), v.options, v.subjects}.gains(ctx, cliques[i], withStrata(cliques[i], nil))
		if fault.KindOf(err) == fault.Input {
			failures[i] = err
			return nil
		}
		tried[i] = confirmedClique{lists.Keep(cliques[i].Edges, lists.Map(cliques[i].Edges, isStratified)), gains}
		return err
	})
	if err != nil {
		return nil, err
	}
	if failures = slices.DeleteFunc(failures, func(err error) bool { return err == nil }); len(failures) > 0 {
		v.warn(fmt.Sprintf("The validated model does without the strata of %s, which the held-out samples could not judge. In the first, %v.",
			prose.Count(len(failures), "clique"), failures[0]))
	}
	return slices.DeleteFunc(tried, func(c confirmedClique) bool { return c.edges == nil }), nil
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

// gains fits two structures, and returns by how much each held-out sample's log density is higher in the first.
// That is 0 for a sample that lacks one of their variables.
func (v validator) gains(ctx context.Context, first, second *sggm.Model) ([]float64, error) {
	test, isMeasured, err := gaps.Measured(v.test, first.Names())
	if err != nil {
		return nil, err
	}
	var densities [2][]float64
	for i, structure := range []*sggm.Model{first, second} {
		model, err := sggm.Fit(ctx, v.train, structure, sggm.Penalty{})
		if err != nil {
			return nil, err
		}
		if densities[i], err = model.LogDensities(ctx, test); err != nil {
			return nil, err
		}
	}
	gains := make([]float64, v.test.Samples())
	for i, s := range lists.Keep(lists.Sequence(len(gains)), isMeasured) {
		gains[s] = densities[0][i] - densities[1][i]
	}
	return gains, nil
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
