package gauss

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func normals(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

// eachCovariance visits random covariances of 1 to 10 variables, each with its factor by Cholesky.
func eachCovariance(t *testing.T, visit func(k int, sigma *mat.SymDense, l []float64)) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	for k := 1; k <= 10; k++ {
		var sigma mat.SymDense
		sigma.SymOuterK(1, mat.NewDense(k, k+3, normals(rng, k*(k+3))))
		l := mat.DenseCopyOf(&sigma).RawMatrix().Data
		if !Cholesky(l, k) {
			t.Fatalf("a covariance of %d variables has no factor", k)
		}
		visit(k, &sigma, l)
	}
}

func solved(t *testing.T, a mat.Matrix, b []float64) []float64 {
	t.Helper()
	var x mat.VecDense
	if err := x.SolveVec(a, mat.NewVecDense(len(b), b)); err != nil {
		t.Fatal(err)
	}
	return x.RawVector().Data
}

func inverted(t *testing.T, a mat.Matrix) *mat.Dense {
	t.Helper()
	var inverse mat.Dense
	if err := inverse.Inverse(a); err != nil {
		t.Fatal(err)
	}
	return &inverse
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-10*max(1, math.Abs(want))) {
		t.Errorf("%s = %.15g, want %.15g", what, got, want)
	}
}

func TestCholeskyAgreesWithGonum(t *testing.T) {
	eachCovariance(t, func(k int, sigma *mat.SymDense, l []float64) {
		var want mat.Cholesky
		if !want.Factorize(sigma) || !mat.EqualApprox(mat.NewTriDense(k, mat.Lower, l), want.RawU().T(), 1e-12) {
			t.Errorf("%d variables: the factor is %v", k, l)
		}
	})
}

func TestCholeskyRefusesWhatIsNotPositiveDefinite(t *testing.T) {
	for name, a := range map[string][]float64{
		"singular": {1, 2, 2, 4}, "indefinite": {1, 2, 2, 1}, "negative": {-1, 0, 0, 1}, "undefined": {1, math.NaN(), math.NaN(), 1},
	} {
		if Cholesky(a, 2) {
			t.Errorf("the %s matrix has a factor", name)
		}
	}
}

func TestSolvesAgreeWithGonumOnEveryLeadingPart(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	eachCovariance(t, func(k int, _ *mat.SymDense, l []float64) {
		for m := 1; m <= k; m++ {
			part, b := mat.NewTriDense(k, mat.Lower, l).SliceTri(0, m), normals(rng, m)
			lower, upper := slices.Clone(b), slices.Clone(b)
			SolveLower(l, k, lower)
			SolveUpper(l, k, upper)
			if !floats.EqualApprox(lower, solved(t, part, b), 1e-10) || !floats.EqualApprox(upper, solved(t, part.T(), b), 1e-10) {
				t.Errorf("%d of %d rows: the solutions are %v and %v", m, k, lower, upper)
			}
		}
	})
}

func TestRegressSolvesTheNormalEquations(t *testing.T) {
	eachCovariance(t, func(k int, sigma *mat.SymDense, l []float64) {
		near(t, "the variance given nothing", Regress(l, k, nil), sigma.At(0, 0))
		for m := 1; m < k; m++ {
			covariances, beta := mat.Col(nil, m, sigma)[:m], make([]float64, m)
			want := solved(t, sigma.SliceSym(0, m), covariances)
			near(t, "the residual variance", Regress(l, k, beta), sigma.At(m, m)-floats.Dot(want, covariances))
			if !floats.EqualApprox(beta, want, 1e-10) {
				t.Errorf("variable %d of %d: the slopes are %v, not %v", m, k, beta, want)
			}
		}
	})
}

func TestResidualIsTheReciprocalOfThePrecision(t *testing.T) {
	eachCovariance(t, func(k int, sigma *mat.SymDense, l []float64) {
		precision, work := inverted(t, sigma), make([]float64, k+2)
		for i := range k {
			near(t, "the variance given all others", Residual(l, k, i, work), 1/precision.At(i, i))
		}
	})
}

func TestResizeReusesALargeEnoughBuffer(t *testing.T) {
	buffer := make([]int, 2, 5)
	if got := Resize(buffer, 5); len(got) != 5 || &got[0] != &buffer[0] {
		t.Error("a buffer with room was not reused")
	}
	if got := Resize(buffer, 6); len(got) != 6 {
		t.Errorf("got %d elements, want 6", len(got))
	}
}
