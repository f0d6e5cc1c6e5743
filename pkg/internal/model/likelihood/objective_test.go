package likelihood

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// awayFromTheMaximum returns an example's likelihood, with Z if it needs one, and
// random parameters at which no derivative is zero.
func awayFromTheMaximum(t *testing.T, e example, data *gauss.Table) (j *joint, x []float64) {
	t.Helper()
	j, err := newJoint(data, e.structure)
	if err != nil {
		t.Fatal(err)
	}
	// The derivative is exact for any rule, so a coarse one will do.
	in, err := newIntegral(j.dist, 0.7, exactBudget)
	if err != nil || (in != nil) != e.integrated {
		t.Fatalf("an integral was laid out: %t, with the error %v", in != nil, err)
	}
	if in != nil {
		// A point that crosses the edge of the reach moves log Z by about 1e-10, which
		// a difference quotient would magnify. So no point is left out here.
		in.reach = 100
		in.addTo(t.Context(), &j.objective)
	}
	rng := rand.New(rand.NewPCG(5, 6))
	for _, start := range j.x {
		x = append(x, start+0.1*rng.NormFloat64())
	}
	return j, x
}

func TestGradientAgreesWithFiniteDifferences(t *testing.T) {
	for _, e := range examples() {
		t.Run(e.name, func(t *testing.T) {
			j, x := awayFromTheMaximum(t, e, draw(t, e.structure, 300))
			got, unused := make([]float64, len(x)), make([]float64, len(x))
			j.objective.evaluate(x, got)
			want := fd.Gradient(nil, func(x []float64) float64 { return j.objective.evaluate(x, unused) }, x, &fd.Settings{Formula: fd.Central})
			worst := floats.Distance(got, want, math.Inf(1))
			t.Logf("the largest of %d derivatives is %.2g, and the largest error %.1g", len(x), floats.Norm(want, math.Inf(1)), worst)
			if !(worst < 1e-8) || floats.Norm(want, math.Inf(1)) < 0.05 {
				t.Errorf("the gradient is\n%v, and by differences\n%v", got, want)
			}
		})
	}
}

func TestObjectiveIsTheLikelihoodOfTheSamples(t *testing.T) {
	for _, e := range examples() {
		t.Run(e.name, func(t *testing.T) {
			data := draw(t, e.structure, 300)
			j, x := awayFromTheMaximum(t, e, data)
			j.objective.logZ = nil
			got := j.plain - j.samples*j.objective.evaluate(x, make([]float64, len(x)))
			near(t, "the log-likelihood without Z", got, slowLogLikelihood(j.dist, data), 1e-8)
		})
	}
}

func TestObjectiveIsInfiniteWhereItOverflows(t *testing.T) {
	e := example{structure: bowtie(), integrated: true}
	j, x := awayFromTheMaximum(t, e, draw(t, e.structure, 300))
	for _, extreme := range []float64{-1000, 1000} {
		x[0] = extreme
		if got := j.objective.evaluate(x, make([]float64, len(x))); !math.IsInf(got, 1) {
			t.Errorf("at %g the objective is %g", extreme, got)
		}
	}
}
