package pvalue

import (
	"math"
	"math/rand/v2"
	"testing"
)

// slowQValue is the least estimated false discovery rate of any cut-off that admits a p-value.
func slowQValue(own float64, p []float64, tests int) float64 {
	q := 1.0
	for _, cutOff := range p {
		passed := 0
		for _, x := range p {
			if x <= cutOff {
				passed++
			}
		}
		if cutOff >= own {
			q = min(q, cutOff*float64(tests)/float64(passed))
		}
	}
	return q
}

func TestQValuesFollowTheirDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for size := range 40 {
		p := make([]float64, size)
		for i := range p {
			p[i] = math.Pow(float64(1+rng.IntN(20))/20, 3) // with ties
		}
		tests := size + rng.IntN(5)
		for i, q := range QValues(p, tests) {
			if want := slowQValue(p[i], p, tests); math.Abs(q-want) > 1e-15 {
				t.Fatalf("%v of %d tests: q[%d] is %g, want %g", p, tests, i, q, want)
			}
		}
	}
}
