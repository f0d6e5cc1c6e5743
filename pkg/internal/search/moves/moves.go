// Package moves holds what every stage of the search needs to move from one
// decomposable graph to the next: which edge to flip, and what the flip gains.
//
// To flip an edge is to add it if it is absent, and to remove it if it is present.
// That changes one clique only, so its gain depends on nothing but the edge's ends
// and their common neighbours. Scores are measured from the graph without edges.
package moves

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

const (
	// Tiny is a change in score that counts as none, since rounding could cause it.
	Tiny = 1e-7
	// SamplesPerNode caps a clique's size. The likelihood of a clique grows
	// without limit as its size nears the number of samples.
	SamplesPerNode = 4
)

// Edge is a pair of nodes, the smaller first.
type Edge struct{ a, b int32 }

// NewEdge returns the edge between two nodes, given in either order.
func NewEdge(a, b int) Edge { return Edge{int32(min(a, b)), int32(max(a, b))} }

// Ends returns the edge's nodes, the smaller first.
func (e Edge) Ends() (a, b int) { return int(e.a), int(e.b) }

// Insert adds v to an ascending list of nodes.
func Insert(nodes []int, v int) []int {
	nodes = append(nodes, v)
	for i := len(nodes) - 1; i > 0 && nodes[i-1] > v; i-- {
		nodes[i], nodes[i-1] = nodes[i-1], v
	}
	return nodes
}

// Effort is a factor on the budgets of a search. Budgets count steps, never
// seconds, so that a result does not depend on the machine.
type Effort float64

// Scale returns a budget at this effort, rounded up.
func (e Effort) Scale(budget int) int { return int(math.Ceil(float64(e) * float64(budget))) }

// Scorer holds all that the score of a plain graph depends on. It does not
// change, so all goroutines of a search share one. Each has its own Gains.
type Scorer struct {
	Samples int
	// EdgeCost is what each edge costs: BIC's log(n)/2, and the penalty's extra.
	EdgeCost float64
	// MaxClique is the most nodes in a clique.
	MaxClique    int
	Correlations *Correlations
	Keys         Keys
}

// NewScorer returns the scorer of some data, where each edge costs extra more than
// under BIC. For d variables and n samples it takes time in proportion to d^2 n.
func NewScorer(ctx context.Context, data *gauss.Table, extra float64, threads int) (*Scorer, error) {
	correlations, err := newCorrelations(ctx, data, threads)
	if err != nil {
		return nil, err
	}
	return &Scorer{
		Samples:      data.Samples,
		EdgeCost:     math.Log(float64(data.Samples))/2 + extra,
		MaxClique:    min(max(2, data.Samples/SamplesPerNode), likelihood.MaxClique),
		Correlations: correlations,
		Keys:         newKeys(len(data.Std)),
	}, nil
}

// Len returns the number of nodes.
func (s *Scorer) Len() int { return len(s.Keys) }

// Nodes lists all nodes.
func (s *Scorer) Nodes() []int { return lists.Sequence(s.Len()) }

// Among returns the scorer of a few nodes, numbered by their position. An edge
// costs there what it costs in the whole graph.
func (s *Scorer) Among(nodes []int) *Scorer {
	part := *s
	part.Correlations, part.Keys = s.Correlations.among(nodes), s.Keys[:len(nodes)]
	return &part
}
