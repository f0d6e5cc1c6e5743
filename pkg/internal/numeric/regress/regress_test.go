package regress

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// correlated draws k variables with means other than zero. Each depends on the one before.
func correlated(seed uint64, k, n int) [][]float64 {
	rng, columns := rand.New(rand.NewPCG(seed, 0)), make([][]float64, k)
	for v := range columns {
		for range n {
			columns[v] = append(columns[v], 3+rng.NormFloat64())
		}
		if v > 0 {
			floats.AddScaled(columns[v], 2*rng.Float64()-1, columns[v-1])
		}
	}
	return columns
}

// slowResidual takes the least-squares fit, with a constant, from gonum's QR decomposition.
func slowResidual(t *testing.T, y []float64, predictors [][]float64) []float64 {
	t.Helper()
	design := mat.NewDense(len(y), len(predictors)+1, nil)
	design.SetCol(0, slices.Repeat([]float64{1}, len(y)))
	for j, x := range predictors {
		design.SetCol(j+1, x)
	}
	var beta, fit mat.VecDense
	if err := beta.SolveVec(design, mat.NewVecDense(len(y), y)); err != nil {
		t.Fatal(err)
	}
	fit.MulVec(design, &beta)
	r := floats.SubTo(make([]float64, len(y)), y, fit.RawVector().Data)
	floats.Scale(1/floats.Norm(r, 2), r)
	return r
}

func TestResidualIsThatOfLeastSquares(t *testing.T) {
	for k := range 7 {
		columns := correlated(uint64(k), k+1, 40)
		y, predictors := columns[k], columns[:k]
		before := slices.Concat(columns...)
		got, ok := On(predictors...).Residual(y)
		if !ok || !floats.EqualApprox(got, slowResidual(t, y, predictors), 1e-12) {
			t.Errorf("%d predictors: the residual is %v", k, got)
		}
		if !slices.Equal(slices.Concat(columns...), before) {
			t.Errorf("%d predictors: the data were changed", k)
		}
	}
}

func TestConstantAndCollinearPredictorsArePassedOver(t *testing.T) {
	c := correlated(1, 3, 30)
	constant, sum := slices.Repeat([]float64{0.1}, 30), floats.AddTo(make([]float64, 30), c[0], c[1])
	basis := On(constant, c[0], c[0], c[1], sum)
	got, ok := basis.Residual(c[2])
	if len(basis) != 2 || !ok || !floats.EqualApprox(got, slowResidual(t, c[2], c[:2]), 1e-12) {
		t.Errorf("the basis has %d vectors, and the residual is %v", len(basis), got)
	}
	missing := slices.Clone(c[2])
	missing[4] = math.NaN()
	for name, y := range map[string][]float64{"constant": constant, "explained": sum, "empty": nil, "incomplete": missing} {
		if _, ok := basis.Residual(y); ok {
			t.Errorf("the %s variable has a residual", name)
		}
	}
}

func TestResidualDoesNotDependOnTheUnits(t *testing.T) {
	c := correlated(2, 2, 30)
	want := slowResidual(t, c[1], c[:1])
	for _, unit := range []float64{1e-200, 1e-12, 1e200} {
		x, y := floats.ScaleTo(make([]float64, 30), unit, c[0]), floats.ScaleTo(make([]float64, 30), unit, c[1])
		if got, ok := On(x).Residual(y); !ok || !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("in units of %g the residual is %v", unit, got)
		}
	}
}

func TestPartialCorrelationIsThatOfTheResiduals(t *testing.T) {
	for k := range 6 {
		c := correlated(uint64(k), k+2, 50)
		want := stat.Correlation(slowResidual(t, c[k], c[:k]), slowResidual(t, c[k+1], c[:k]), nil)
		if got := PartialCorrelation(c[k], c[k+1], c[:k]...); !(math.Abs(got-want) < 1e-12) {
			t.Errorf("given %d variables: got %g, want %g", k, got, want)
		}
	}
}

func TestPartialCorrelationNeedsAShareOfTheOverallVariance(t *testing.T) {
	c := correlated(3, 2, 50)
	for spread, defined := range map[float64]bool{1e-4: true, 1e-6: false} {
		narrow := floats.ScaleTo(make([]float64, 50), spread, c[0])
		for _, got := range []float64{PartialCorrelation(narrow, c[1]), PartialCorrelation(c[1], narrow)} {
			if math.IsNaN(got) == defined {
				t.Errorf("with a spread of %g the correlation is %g", spread, got)
			}
		}
	}
}

func TestPartialCorrelationNeverPassesOne(t *testing.T) {
	for seed := range uint64(50) {
		x := correlated(seed, 1, 20)[0]
		for _, sign := range []float64{1, -1} {
			got := sign * PartialCorrelation(x, floats.ScaleTo(make([]float64, 20), 3*sign, x))
			if !(1-1e-14 < got && got <= 1) {
				t.Fatalf("seed %d: a variable and its multiple have the correlation %.17g", seed, sign*got)
			}
		}
	}
}

func TestADesignIsLeastSquaresWhateverItRemembers(t *testing.T) {
	for k := range 7 {
		c := correlated(uint64(k), k+3, 2500)
		a, b, terms := c[k+1], c[k+2], c[:k+1]
		sum := floats.AddTo(make([]float64, len(a)), terms[0], terms[k])
		var first []float64
		known := NewProducts(len(a), c[1:])
		for _, known := range []*Products{nil, known, known} {
			d := NewDesign(len(a), known, NewScratch()).And(terms[k/2:]...).And(make([]float64, len(a))).And(append(terms[:k/2:k/2], terms[k], sum)...)
			u, v, ok := d.Residuals(a, b)
			if !ok || d.Len() != k+1 || !floats.EqualApprox(u, slowResidual(t, a, terms), 1e-10) || !floats.EqualApprox(v, slowResidual(t, b, terms), 1e-10) {
				t.Fatalf("%d terms count as %d, or the residuals are wrong", k+1, d.Len())
			}
			if rest := floats.SubTo(make([]float64, len(a)), b, d.Fitted(a, b)[1]); !(math.Abs(floats.Dot(rest, v)-floats.Norm(rest, 2)) < 1e-8) {
				t.Errorf("%d terms: the fit does not leave the residual", k+1)
			}
			if _, _, ok := d.Residuals(a, sum); ok {
				t.Errorf("%d terms: an explained variable has a residual", k+1)
			}
			if first != nil && !slices.Equal(u, first) {
				t.Errorf("%d terms: remembered products change the result", k+1)
			}
			first = u
		}
	}
}
