package quality

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLargeTie(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	filled := func(samples int, with float64) func(int) float64 {
		return func(s int) float64 {
			if s < samples {
				return with
			}
			return rng.NormFloat64()
		}
	}
	for name, c := range map[string]struct {
		value func(sample int) float64
		want  int
	}{
		"filled with the median": {filled(200, 0), 200},
		"filled in a tenth":      {filled(40, 0.25), 40},
		"filled in fewer":        {filled(39, 0.25), 0},
		"capped":                 {filled(100, 9), 100},
		"at the lowest value":    {filled(200, -9), 0},
		"missing":                {filled(200, math.NaN()), 0},
		"low counts":             {func(int) float64 { return math.Floor(2 * rng.ExpFloat64()) }, 0},
		"rounded":                {func(int) float64 { return math.Round(2 * rng.NormFloat64()) }, 0},
	} {
		values := make([]float64, 400)
		for s := range values {
			values[s] = c.value(s)
		}
		if got := LargeTie(values); got != c.want {
			t.Errorf("%s: got %d samples, want %d", name, got, c.want)
		}
	}
}
