package likelihood

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/functions"
)

func rosenbrock(x, grad []float64) float64 {
	functions.ExtendedRosenbrock{}.Grad(grad, x)
	return functions.ExtendedRosenbrock{}.Func(x)
}

// One minimizer serves all sizes, as it does in a search.
func TestMinimizerSolvesQuadraticsInFewSteps(t *testing.T) {
	var m minimizer
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 30, 5} {
		root, b := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		var hessian mat.SymDense
		for i := range n {
			b.SetVec(i, rng.NormFloat64())
			for j := range n {
				root.Set(i, j, 0.3*rng.NormFloat64()/math.Sqrt(float64(n)))
			}
			root.Set(i, i, 1)
		}
		hessian.SymOuterK(1, root)
		var want mat.VecDense
		if err := want.SolveVec(&hessian, b); err != nil {
			t.Fatal(err)
		}
		x, calls := make([]float64, n), 0
		value, converged := m.minimize(func(x, grad []float64) float64 {
			calls++
			at, g := mat.NewVecDense(n, x), mat.NewVecDense(n, grad)
			g.MulVec(&hessian, at)
			g.SubVec(g, b)
			return mat.Inner(at, &hessian, at)/2 - mat.Dot(b, at)
		}, x, 1e-12)
		near(t, "the minimum", value, -mat.Dot(b, &want)/2, 1e-10)
		if !converged || calls > 25 || !floats.EqualApprox(x, want.RawVector().Data, 1e-5) {
			t.Errorf("%d parameters: converged %t after %d calls, at %v", n, converged, calls, x)
		}
	}
}

func TestMinimizerFollowsACurvedValley(t *testing.T) {
	x := []float64{-1.2, 1}
	if _, converged := new(minimizer).minimize(rosenbrock, x, 1e-12); !converged || !floats.EqualApprox(x, []float64{1, 1}, 1e-5) {
		t.Errorf("converged %t, at %v", converged, x)
	}
}

func TestMinimizerStaysInTheDomain(t *testing.T) {
	barrier := func(x, grad []float64) float64 {
		if x[0] <= 0 {
			return math.Inf(1)
		}
		grad[0] = 20 - 1/x[0]
		return 20*x[0] - math.Log(x[0])
	}
	x := []float64{0.5}
	if _, converged := new(minimizer).minimize(barrier, x, 1e-12); !converged || math.Abs(x[0]-0.05) > 1e-6 {
		t.Errorf("converged %t, at %v", converged, x)
	}
	if value, converged := new(minimizer).minimize(barrier, []float64{-1}, 1e-12); converged || !math.IsInf(value, 1) {
		t.Errorf("from outside the domain: converged %t, at the value %g", converged, value)
	}
}

func TestMinimizerReportsFailure(t *testing.T) {
	for name, f := range map[string]func(x, grad []float64) float64{
		"no minimum":       func(x, grad []float64) float64 { grad[0] = 1; return x[0] },
		"a wrong gradient": func(x, grad []float64) float64 { grad[0] = -2 * x[0]; return x[0] * x[0] },
	} {
		if _, converged := new(minimizer).minimize(f, []float64{1}, 1e-12); converged {
			t.Errorf("a function with %s converged", name)
		}
	}
}
