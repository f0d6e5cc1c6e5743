package findings

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// This file tests a link along a context that has an order: a gene or a quantity.

// orderedShapes share the error rate. Most real links change steadily, so Trend gets the most.
var orderedShapes = [...]orderedShape{{Trend, 0.75}, {Middle, 0.25}}

type orderedShape struct {
	shape Shape
	share float64
}

// shapeScores holds a z-score for each of orderedShapes.
type shapeScores [len(orderedShapes)]float64

// best returns the shape with the least p-value, which allows for the other shape.
func (z shapeScores) best() (shape Shape, size, p float64) {
	p = 1
	for i, s := range orderedShapes {
		if own := twoSided(z[i]) / s.share; own < p {
			shape, size, p = s.shape, math.Abs(z[i]), own
		}
	}
	return shape, size, p
}

// weakest returns, for each shape, the evidence that two readings of the data agree on.
func (z shapeScores) weakest(other shapeScores) shapeScores {
	for i := range z {
		switch {
		case z[i]*other[i] <= 0:
			z[i] = 0
		case math.Abs(other[i]) < math.Abs(z[i]):
			z[i] = other[i]
		}
	}
	return z
}

// weights returns the centred weights that look for a shape.
func (v variable) weights(shape Shape) []float64 {
	w := v.scratch.Vector(len(v.scores))
	if copy(w, v.scores); shape == Middle {
		for s, score := range w {
			w[s] = math.Abs(score)
		}
	}
	floats.AddConst(-stat.Mean(w, nil), w)
	return w
}

// along is a link with an ordered context.
type along struct {
	link
	// neighbour is the context's index in given, or else -1 and the context is quantity.
	neighbour int
	quantity  variable
}

func (g along) context() variable {
	if g.neighbour >= 0 {
		return g.given[g.neighbour]
	}
	return g.quantity
}

func (g along) where(keep []bool) along {
	if g.link = g.link.where(keep); g.neighbour < 0 {
		g.quantity = g.quantity.where(keep)
	}
	return g
}

// influence returns the samples' influences on the link, once the neighbours (whose
// regression is given), the context and any more terms are taken out. It returns nil if there is no link left.
func (g along) influence(neighbours regress.Design, more ...[]float64) []float64 {
	terms := append(g.context().contextTerms(), more...)
	r, ok := residualsOn(g.curved(neighbours.And(terms...)), g.a.scores, g.b.scores)
	if !ok {
		return nil
	}
	return r.evened(neighbours.Bare().And(terms...)).influence(neighbours.Scratch)
}

// curvedFrom is the number of samples from which a small misfit of the regression could pass for a finding.
const curvedFrom = 500

// curved adds the context's square, and powers of each gene's fitted values. Normal
// scores bend a gene's scale, and effects that added up in its own units no longer quite do.
func (g along) curved(basis regress.Design) regress.Design {
	if g.samples() < curvedFrom {
		return basis
	}
	times := func(x, y []float64) []float64 { return floats.MulTo(basis.Scratch.Vector(len(x)), x, y) }
	terms := [][]float64{times(g.context().scores, g.context().scores)}
	for _, fitted := range basis.Fitted(g.a.scores, g.b.scores) {
		square := times(fitted, fitted)
		terms = append(terms, square, times(square, fitted))
	}
	return basis.And(terms...)
}

// scores tests each shape whose two groups have enough samples to be reported.
func (g along) scores(influence []float64, tolerance float64) (z shapeScores) {
	for i, s := range orderedShapes {
		if _, ok := g.split(s.shape); ok && influence != nil {
			z[i] = association(influence, g.context().weights(s.shape), tolerance)
		}
	}
	return z
}

// test fills in the outcome of t. tries is the number of contexts that its P must allow for.
func (g along) test(t Test, neighbours regress.Design, tries int) Test {
	tolerance := g.tolerance()
	z := g.scores(g.influence(neighbours), tolerance)
	passes := func() bool { _, _, p := z.best(); return p*float64(tries) <= Threshold }
	measured := g
	if passes() && g.hasZeros() {
		measured = g.where(g.measured(g.neighbour))
		z = z.weakest(measured.scores(measured.influenceWithoutDropouts(), tolerance))
	}
	// A shape whose groups have no correlation to report, as when a gene has one value in a whole group, is no evidence.
	for passes() {
		shape, _, _ := z.best()
		if measured.hasGroups(shape) {
			break
		}
		z[slices.IndexFunc(orderedShapes[:], func(s orderedShape) bool { return s.shape == shape })] = 0
	}
	t.Shape, t.Z, t.P = z.best()
	t.P = min(1, t.P*float64(tries))
	return t
}

// weighting is the weights of a shape, with their length.
type weighting struct {
	values []float64
	length float64
}

// allWeights returns those of each shape. A shared gene keeps them.
func (v variable) allWeights() []weighting {
	v.scratch = nil
	compute := func() []weighting {
		return lists.Map(orderedShapes[:], func(s orderedShape) weighting {
			w := v.weights(s.shape)
			return weighting{w, max(math.Sqrt(simd.Dot(w, w)), math.SmallestNonzeroFloat64)}
		})
	}
	if v.shared == nil {
		return compute()
	}
	v.shared.once.Do(func() { v.shared.weights = compute() })
	return v.shared.weights
}
