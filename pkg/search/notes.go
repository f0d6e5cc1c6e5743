package search

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// maxNamedSets is the most collinear sets that get a note each. The rest are counted.
const maxNamedSets = 20

// notes words what a user should know about the limits of this search.
func (p *problem) notes(collinear [][]int) []string {
	var notes []string
	if !p.options.NoStrata && p.space == nil {
		notes = append(notes, fmt.Sprintf("%d samples cannot support strata, which need at least %d samples on either side of a bound: the graph is plain.",
			p.data.Samples, max(p.options.MinBlock, triangle*moves.SamplesPerNode/2)))
	}
	slices.SortFunc(collinear, slices.Compare)
	collinear = slices.CompactFunc(collinear, slices.Equal)
	for _, nodes := range collinear[:min(len(collinear), maxNamedSets)] {
		notes = append(notes, fmt.Sprintf("%q are collinear (one is a linear function of the others), so they never form a clique.", lists.Pick(p.names, nodes)))
	}
	if len(collinear) > maxNamedSets {
		notes = append(notes, fmt.Sprintf("%d more sets of variables are collinear.", len(collinear)-maxNamedSets))
	}
	return notes
}
