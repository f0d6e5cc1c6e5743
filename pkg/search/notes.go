package search

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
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
		notes = append(notes, fmt.Sprintf("At least %d more sets of variables are collinear.", len(collinear)-maxNamedSets))
	}
	return notes
}

// limitNotes words the limits of the search that a state has met.
func (p *problem) limitNotes(s state) (notes []string) {
	full, unsearched := 0, 0
	tree, _ := s.graph.Cliques(nil)
	for _, c := range tree {
		if size := len(c.Nodes); size == p.scorer.MaxClique && size < len(p.names) {
			full++
		}
		if p.space != nil && len(c.Nodes) >= triangle && !p.space.Fits(len(c.Nodes)) {
			unsearched++
		}
	}
	if full > 0 {
		notes = append(notes, fmt.Sprintf("With %d samples a clique may hold at most %d variables. %s reached that size, so edges may be missing there.",
			p.data.Samples, p.scorer.MaxClique, prose.Count(full, "clique")))
	}
	if unsearched > 0 {
		notes = append(notes, fmt.Sprintf("Strata were not sought in %s of more than %d variables.", prose.Count(unsearched, "clique"), boxes.MaxClique))
	}
	if s.unweighed.cliques > 0 {
		notes = append(notes, fmt.Sprintf("In %s the search left out some strata that interact with those of other cliques, as their exact score would take too long. They would have added about %.1f to the score.",
			prose.Count(s.unweighed.cliques, "clique"), s.unweighed.gain))
	}
	return notes
}
