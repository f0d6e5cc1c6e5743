// Package statistic measures one link, and tests whether it varies with a context.
//
// [Data.Rank] prepares the genes, and [Genes.Link] takes two of them with their common neighbours. Every test
// along a gene or a quantity rests on the samples' influences: how far each sample pulls the link's
// correlation, and in which direction. [Link.RoughInfluence] gives these signed pulls before a context is
// chosen, and [Ordered.Influence] with one taken out. [Slope] turns them into a z-score. A [Grouping] compares levels.
package statistic

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
)

// Link is two genes with their common neighbours, in some samples.
type Link struct {
	A, B  Variable
	Given []Variable
}

// Samples counts those that the link is measured in.
func (l Link) Samples() int { return len(l.A.Values) }

// Where returns the link in some of its samples.
func (l Link) Where(keep []bool) Link {
	part := Link{A: l.A.where(keep), B: l.B.where(keep)}
	for _, v := range l.Given {
		part.Given = append(part.Given, v.where(keep))
	}
	return part
}

// In returns the link with the memory of its regressions in scratch.
func (l Link) In(scratch *regress.Scratch) Link {
	l.A.scratch, l.B.scratch, l.Given = scratch, scratch, slices.Clone(l.Given)
	for i := range l.Given {
		l.Given[i].scratch = scratch
	}
	return l
}

// With returns the link given one more gene.
func (l Link) With(gene Variable) Link {
	l.Given = append(slices.Clip(l.Given), gene)
	return l
}

// without returns the link given all its neighbours but one.
func (l Link) without(neighbour int) Link {
	l.Given = slices.Delete(slices.Clone(l.Given), neighbour, neighbour+1)
	return l
}

// HasZeros reports whether any of its genes has zeros.
func (l Link) HasZeros() bool {
	return l.A.Zeros != nil || l.B.Zeros != nil || slices.ContainsFunc(l.Given, func(v Variable) bool { return v.Zeros != nil })
}

// RoughInfluence returns the samples' signed pulls on a link, given its neighbours alone. It is nil if there is no link left.
func (l Link) RoughInfluence(neighbours regress.Design) []float64 {
	r, ok := l.residualsOn(neighbours)
	if !ok {
		return nil
	}
	return r.influence(neighbours.Scratch)
}

// AlongNeighbour returns the link with one of its neighbours as the context.
func (l Link) AlongNeighbour(i int) Ordered { return Ordered{Link: l, Neighbour: i} }

// AlongQuantity returns the link with a context that is none of its genes, in the same samples.
func (l Link) AlongQuantity(quantity Variable) Ordered {
	return Ordered{Link: l, Neighbour: -1, quantity: quantity}
}
