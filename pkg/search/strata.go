package search

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/search/salvage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Strata keeps the edges of a decomposable graph as they are, and returns it with
// the best strata that it finds in the data, fitted jointly. It is the third stage
// of Run alone. Any strata that the graph has already are ignored. If a clique's
// strata cannot be fitted with the others, they are given up, and o.Warn is told.
func Strata(ctx context.Context, data sggm.Data, graph *sggm.Model, o Options) (*sggm.Model, error) {
	if graph == nil {
		return nil, fault.Usagef("there is no graph to find strata in: pass a model, such as a search's Plain")
	}
	if _, err := graph.Eligible(); err != nil {
		return nil, err
	}
	data, err := gaps.Select(data, graph.Names())
	if err != nil {
		return nil, err
	}
	p, err := newProblem(ctx, data, o)
	if err != nil {
		return nil, err
	}
	edges := chordal.New(len(p.names))
	for _, e := range graph.Edges {
		a, _ := slices.BinarySearch(p.names, e.A)
		b, _ := slices.BinarySearch(p.names, e.B)
		edges.Flip(a, b)
	}
	// The search of a clique relies on a covariance that is not singular, which this fit checks.
	plain, err := p.fit(ctx, state{graph: edges})
	if err != nil || p.space == nil {
		return plain, err
	}
	best, err := newStratifier(p).stratify(ctx, edges, nil, nil)
	if err != nil {
		return nil, err
	}
	model, loss, err := salvage.Fit(ctx, p.given, p.model(best), o.Penalty)
	for _, note := range prose.LostStrata("The search for strata in a given graph", loss.Edges, loss.Cliques, loss.Causes) {
		if o.Warn != nil {
			o.Warn(note)
		}
	}
	if err == nil && o.Impute {
		err = gaps.Remeasure(model, data)
	}
	return model, err
}
