package likelihood

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Trouble is why a structure cannot be fitted or evaluated.
type Trouble int

// The kinds of trouble.
const (
	NotDecomposable Trouble = iota // Nodes form a chordless cycle
	Singular                       // the covariance of Nodes is singular
	ThinBlock                      // a block of the clique Nodes has too few samples, or samples too alike
	TooManyCells                   // the grid of the clique Nodes is too fine
	TooWide                        // Z needs an integral over all of Nodes at once
	NoConvergence                  // the fit stopped short of the maximum, above all in the clique Nodes
)

// Error is trouble with some nodes, which the caller can name.
type Error struct {
	Trouble Trouble
	Nodes   []int
	Samples int // in the block, for ThinBlock
	// Culprit lists the nodes of the clique whose strata are the likeliest cause, if Fit can blame any.
	Culprit []int
}

func (e *Error) Error() string {
	return [...]string{
		"the graph is not decomposable", "a clique's covariance is singular", "a block is too thin",
		"a clique's strata have too many bounds", "the integral for Z is too wide", "the fit did not converge",
	}[e.Trouble]
}

// culprit returns the nodes of the stratified clique to blame for some trouble, or nil if the plain graph has it too.
func (s Structure) culprit(e *Error) []int {
	suspects := s.Cliques
	switch e.Trouble {
	case NotDecomposable, Singular:
		return nil
	case TooWide:
		// Only cliques with several stratified edges keep nodes in the core.
		core := s.Core()
		suspects = slices.DeleteFunc(slices.Clone(suspects), func(c strata.Clique) bool {
			_, inCore := slices.BinarySearch(core, c.Hub)
			return !inCore || c.Edges() < 2
		})
	}
	troubled := make([]float64, s.Graph.Len())
	for _, v := range e.Nodes {
		troubled[v] = 1
	}
	return heaviest(suspects, troubled)
}

// steepest returns the nodes of the stratified clique whose parameters have the largest gradient.
func (s Structure) steepest(families []family, grad []float64) []int {
	sizes := make([]float64, s.Graph.Len())
	for _, f := range families {
		sizes[f.node()] = floats.Norm(grad[f.offset:f.offset+f.size], 2)
	}
	return heaviest(s.Cliques, sizes)
}

// heaviest returns the nodes of the clique whose nodes weigh most, or nil if there is no clique.
func heaviest(cliques []strata.Clique, weights []float64) []int {
	if len(cliques) == 0 {
		return nil
	}
	return cliques[floats.MaxIdx(lists.Map(cliques, func(c strata.Clique) float64 { return floats.Sum(lists.Pick(weights, c.Nodes())) }))].Nodes()
}
