package search

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// A graph of more than 2 districtNodes is split into districts of about that size, for the stages that
// flip edges. Larger districts would pin fewer edges, but their caches would not fit a core's.
const districtNodes = 100

// district is a part of a large graph as a problem of its own. Its nodes are numbered by their position.
type district struct {
	*problem
	number int
	nodes  []int
	start  *chordal.Graph
}

func (p *problem) hasDistricts() bool { return p.scorer.Len() > 2*districtNodes }

// inDistricts lets improve change each district of a graph, in parallel, and returns the graph with all their changes.
func (p *problem) inDistricts(ctx context.Context, graph *chordal.Graph, progress func(float64), improve func(district) *chordal.Graph) (*chordal.Graph, error) {
	parts := graph.Parts(districtNodes)
	// The largest start first, so that no core waits long at the end.
	slices.SortStableFunc(parts, func(a, b chordal.Part) int { return len(b.Nodes) - len(a.Nodes) })
	flips := make([][][2]int, len(parts))
	err := parallel.Watch(ctx, len(parts), p.options.Threads, progress, func(_, i int) error {
		d := district{p.among(parts[i]), i, parts[i].Nodes, graph.Among(parts[i].Nodes)}
		for a, b := range chordal.Differences(d.start, improve(d)) {
			flips[i] = append(flips[i], [2]int{d.nodes[a], d.nodes[b]})
		}
		return ctx.Err()
	})
	graph = graph.Clone()
	for _, e := range slices.Concat(flips...) {
		graph.Flip(e[0], e[1])
	}
	return graph, err
}

// among returns the problem of a part of the graph.
func (p *problem) among(part chordal.Part) *problem {
	local := &problem{
		options: p.options, effort: p.effort, names: lists.Pick(p.names, part.Nodes),
		data: p.data.Among(part.Nodes), scorer: p.scorer.Among(part.Nodes), pinned: part.Pinned(),
	}
	if p.space != nil {
		local.space = p.space.Among(part.Nodes, local.scorer.Correlations.At)
	}
	return local
}

// strataIn returns those of a graph's strata that lie in the district, by its numbers. byHub lists them for each node.
func (d district) strataIn(byHub [][]boxes.Found) (own []boxes.Found) {
	for _, hub := range d.nodes {
		for _, c := range byHub[hub] {
			// A stratified edge lies in no separator, and so in one district only.
			if _, within := slices.BinarySearch(d.nodes, c.Parents[c.First()]); within {
				c.Clique = c.Renumbered(positionIn(d.nodes))
				own = append(own, c)
			}
		}
	}
	return own
}

// positionIn returns what numbers ascending nodes by their position.
func positionIn(nodes []int) func(v int) int {
	return func(v int) int {
		i, _ := slices.BinarySearch(nodes, v)
		return i
	}
}
