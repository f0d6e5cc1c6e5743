// Package salvage fits as much of a stratified graph as can be fitted.
package salvage

import (
	"context"
	"errors"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Loss is what a fit gave up. Its zero value is nothing.
type Loss struct {
	// Edges names those that lost their strata, in Cliques cliques.
	Edges   []string
	Cliques int
	// Causes are the distinct reasons.
	Causes []string
}

// Fit is sggm.Fit, but where the strata of a clique make the fit fail, it goes on without those
// alone. The model that it returns is the exact fit of the strata that it still has.
func Fit(ctx context.Context, data sggm.Data, structure *sggm.Model, penalty sggm.Penalty) (*sggm.Model, Loss, error) {
	var loss Loss
	rest := &sggm.Model{Variables: structure.Variables, Edges: slices.Clone(structure.Edges)}
	for {
		model, err := sggm.Fit(ctx, data, rest, penalty)
		trouble, is := errors.AsType[*likelihood.Error](err)
		if !is || trouble.Culprit == nil {
			return model, loss, err
		}
		inClique := lists.Among(lists.Pick(rest.Names(), trouble.Culprit))
		for i, e := range rest.Edges {
			if len(e.Stratum) > 0 && inClique(e.A) && inClique(e.B) {
				rest.Edges[i].Stratum, loss.Edges = nil, append(loss.Edges, e.A+"--"+e.B)
			}
		}
		loss.Cliques, loss.Causes = loss.Cliques+1, lists.Distinct(append(loss.Causes, trouble.Error()))
	}
}
