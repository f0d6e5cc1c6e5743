package findings

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
)

// link is two genes with their common neighbours, in some samples.
type link struct {
	a, b  variable
	given []variable
}

func (l link) samples() int { return len(l.a.values) }

// where returns the link in some of its samples.
func (l link) where(keep []bool) link {
	part := link{a: l.a.where(keep), b: l.b.where(keep)}
	for _, v := range l.given {
		part.given = append(part.given, v.where(keep))
	}
	return part
}

// in returns the link with the memory of its regressions in scratch.
func (l link) in(scratch *regress.Scratch) link {
	l.a.scratch, l.b.scratch, l.given = scratch, scratch, slices.Clone(l.given)
	for i := range l.given {
		l.given[i].scratch = scratch
	}
	return l
}

// with returns the link given one more gene.
func (l link) with(gene variable) link {
	l.given = append(slices.Clip(l.given), gene)
	return l
}

// without returns the link given all its neighbours but one.
func (l link) without(neighbour int) link {
	l.given = slices.Delete(slices.Clone(l.given), neighbour, neighbour+1)
	return l
}

func (l link) hasZeros() bool {
	return l.a.zeros != nil || l.b.zeros != nil || slices.ContainsFunc(l.given, func(v variable) bool { return v.zeros != nil })
}

// roughInfluence returns the samples' influences on a link, given its neighbours alone. It is nil if there is no link left.
func (l link) roughInfluence(neighbours regress.Design) []float64 {
	r, ok := residualsOn(neighbours, l.a.scores, l.b.scores)
	if !ok {
		return nil
	}
	return r.influence(neighbours.Scratch)
}
