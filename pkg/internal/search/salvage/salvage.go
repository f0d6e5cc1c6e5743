// Package salvage fits as much of a stratified graph as can be fitted.
package salvage

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Loss is what a fit gave up. Its zero value is nothing.
type Loss struct {
	// Edges names those that lost their strata, in Cliques cliques.
	Edges   []string
	Cliques int
	// causes are the distinct reasons.
	causes []string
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
		loss.Cliques, loss.causes = loss.Cliques+1, lists.Distinct(append(loss.causes, trouble.Error()))
	}
}

// Notes returns a sentence about the loss in a model with some name, or none if nothing was lost.
func (l Loss) Notes(model string) []string {
	if l.Cliques == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s gave up the strata of %s in %s, as they could not be fitted with the others (%s): %s.",
		model, prose.Count(len(l.Edges), "edge"), prose.Count(l.Cliques, "clique"), strings.Join(l.causes, "; "), prose.SomeOf(l.Edges))}
}
