package statistic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// OrderedShapes share the error rate. Most real links change steadily, so Trend gets the most.
var OrderedShapes = [...]orderedShape{{findings.Trend, 0.75}, {findings.Middle, 0.25}}

type orderedShape struct {
	Shape findings.Shape
	Share float64
}

// shapeScores holds a z-score for each of orderedShapes.
type shapeScores [len(OrderedShapes)]float64

// best returns the shape with the least p-value, which allows for the other shape.
func (z shapeScores) best() (shape findings.Shape, size, p float64) {
	p = 1
	for i, s := range OrderedShapes {
		if own := pvalue.TwoSided(z[i]) / s.Share; own < p {
			shape, size, p = s.Shape, math.Abs(z[i]), own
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

// Weights returns the centred weights that look for a shape.
func (v Variable) Weights(shape findings.Shape) []float64 {
	w := v.scratch.Vector(len(v.Scores))
	if copy(w, v.Scores); shape == findings.Middle {
		for s, score := range w {
			w[s] = math.Abs(score)
		}
	}
	floats.AddConst(-stat.Mean(w, nil), w)
	return w
}

// Ordered is a link with an ordered context.
type Ordered struct {
	Link
	// Neighbour is the context's index in given, or else -1 and the context is quantity.
	Neighbour int
	quantity  Variable
	// Allowance adds to the link's Tolerance in its test.
	Allowance float64
	// OnlyTrend keeps its test from the other shapes.
	OnlyTrend bool
}

// Context returns the gene or the quantity.
func (g Ordered) Context() Variable {
	if g.Neighbour >= 0 {
		return g.Given[g.Neighbour]
	}
	return g.quantity
}

// Where returns the link and its context in some of their samples.
func (g Ordered) Where(keep []bool) Ordered {
	if g.Link = g.Link.Where(keep); g.Neighbour < 0 {
		g.quantity = g.quantity.where(keep)
	}
	return g
}

// Influence returns the samples' influences on the link, once the neighbours (whose
// regression is given), the context and any more terms are taken out. It returns nil if there is no link left.
func (g Ordered) Influence(neighbours regress.Design, more ...[]float64) []float64 {
	terms := append(g.Context().ContextTerms(), more...)
	r, ok := g.residualsOn(g.curved(neighbours.And(terms...)))
	if !ok {
		return nil
	}
	return r.evened(neighbours.Bare().And(terms...)).influence(neighbours.Scratch)
}

// curvedFrom is the number of samples from which a small misfit of the regression could pass for a finding.
const curvedFrom = 500

// curved adds the context's square, and powers of each gene's fitted values. Normal
// scores bend a gene's scale, and effects that added up in its own units no longer quite do.
func (g Ordered) curved(basis regress.Design) regress.Design {
	if g.Samples() < curvedFrom {
		return basis
	}
	times := func(x, y []float64) []float64 { return floats.MulTo(basis.Scratch.Vector(len(x)), x, y) }
	terms := [][]float64{times(g.Context().Scores, g.Context().Scores)}
	for _, fitted := range basis.Fitted(g.A.Scores, g.B.Scores) {
		square := times(fitted, fitted)
		terms = append(terms, square, times(square, fitted))
	}
	return basis.And(terms...)
}

// zScores tests each shape whose two groups have enough samples to be reported.
func (g Ordered) zScores(influence []float64, tolerance float64) (z shapeScores) {
	for i, s := range OrderedShapes {
		if influence != nil && g.canTest(s.Shape) {
			z[i] = Association(influence, g.Context().Weights(s.Shape), g.A.Subjects, tolerance)
		}
	}
	return z
}

// Test fills in the outcome of t. tries is the number of contexts that its P must allow for.
func (g Ordered) Test(t findings.Test, neighbours regress.Design, tries int) findings.Test {
	tolerance := g.Tolerance() + g.Allowance
	influence := g.Influence(neighbours)
	z := g.zScores(influence, tolerance)
	t.Untested = influence == nil || !g.canSplit()
	passes := func() bool { _, _, p := z.best(); return p*g.factor(tries) <= findings.Threshold }
	measured := g
	if passes() && g.HasZeros() {
		measured = g.Where(g.Measured(g.Neighbour))
		z = z.weakest(measured.zScores(measured.InfluenceWithoutDropouts(), tolerance))
	}
	// A shape whose groups have no correlation to report, as when a gene has one value in a whole group, is no evidence.
	for passes() {
		shape, _, _ := z.best()
		if measured.hasGroups(shape) {
			break
		}
		z[slices.IndexFunc(OrderedShapes[:], func(s orderedShape) bool { return s.Shape == shape })] = 0
	}
	t.Shape, t.Z, t.P = z.best()
	if t.P < 1 {
		t.P = min(1, t.P*g.factor(tries))
	}
	return t
}

// RoughTrend returns a quick z-score for a trend with a context that is no gene. It takes out only a straight line, and has no guard against dropouts.
func (g Ordered) RoughTrend(neighbours regress.Design, weights []float64) (z float64) {
	neighbours.Scratch.Within(func() {
		if influence := g.RoughInfluence(neighbours.And(g.quantity.Scores)); influence != nil {
			z = math.Abs(SumDeviate(simd.Multiply(influence, influence, weights), g.A.Subjects))
		}
	})
	return z
}

// canSplit reports whether any shape has two groups that are large enough.
func (g Ordered) canSplit() bool {
	return slices.ContainsFunc(OrderedShapes[:], func(s orderedShape) bool { return g.canTest(s.Shape) })
}

func (g Ordered) canTest(shape findings.Shape) bool {
	if g.OnlyTrend && shape != findings.Trend {
		return false
	}
	_, ok := g.Split(shape)
	return ok
}

// factor is what the least p-value of the shapes must be multiplied by, among so many contexts.
func (g Ordered) factor(contexts int) float64 {
	if g.OnlyTrend { // it has the whole error rate
		return float64(contexts) * OrderedShapes[0].Share
	}
	return float64(contexts)
}

// Weighting is the weights of a shape, with their length.
type Weighting struct {
	Values []float64
	Length float64
}

// AllWeights returns those of each shape. A shared gene keeps them.
func (v Variable) AllWeights() []Weighting {
	v.scratch = nil
	compute := func() []Weighting {
		return lists.Map(OrderedShapes[:], func(s orderedShape) Weighting {
			w := v.Weights(s.Shape)
			return Weighting{w, max(math.Sqrt(simd.Dot(w, w)), math.SmallestNonzeroFloat64)}
		})
	}
	if v.shared == nil {
		return compute()
	}
	v.shared.once.Do(func() { v.shared.weights = compute() })
	return v.shared.weights
}
