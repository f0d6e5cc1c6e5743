package scenario

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// FitClique fits the complete graph, with a stratum on the edge of the first two genes.
func FitClique(ctx context.Context, data sggm.Data, stratum ...sggm.Box) (*sggm.Model, error) {
	structure := &sggm.Model{}
	for i, name := range data.Names {
		structure.Variables = append(structure.Variables, sggm.Variable{Name: name})
		for _, other := range data.Names[:i] {
			structure.Edges = append(structure.Edges, sggm.Edge{A: other, B: name})
		}
	}
	structure.Edges[0].Stratum = stratum
	return sggm.Fit(ctx, data, structure, sggm.Penalty{})
}
