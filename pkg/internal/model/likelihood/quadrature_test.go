package likelihood

import (
	"fmt"
	"testing"
)

func TestRulesOfEverySizeIntegrateACubicExactly(t *testing.T) {
	for steps := 1; steps <= 300; steps++ {
		a, sum := newAxis(nil, 1, 2/(float64(steps)-0.5)), 0.0
		for i, x := range a.points {
			sum += a.weights[i] * (1 + x) * (1 + x) * (1 + x)
		}
		near(t, fmt.Sprintf("the integral on %d points", len(a.points)), sum, 4, 1e-12)
	}
}
