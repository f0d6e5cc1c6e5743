package ranks

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTiedValuesShareTheirPlace(t *testing.T) {
	x := []float64{7, 2, 7, 9}
	if got, want := Places(x, Ascending(x)), []float64{0.5, 0.125, 0.5, 0.875}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPileOfZerosIsToldFromASkewedTail(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	skewed, moved, tied, want := make([]float64, 1000), make([]float64, 1000), make([]float64, 1000), make([]bool, 1000)
	for s := range skewed {
		skewed[s], tied[s] = math.Exp(1.5*rng.NormFloat64()), 8+rng.NormFloat64()
		if moved[s], want[s] = tied[s], s%10 == 0; want[s] {
			moved[s], tied[s] = 0.1*rng.Float64(), 0
		}
	}
	tied[1] = math.NaN()
	if Zeros(skewed) == nil || PiledZeros(skewed) != nil || TiedZeros(skewed) != nil {
		t.Error("only Zeros should take a skewed tail for zeros")
	}
	if !slices.Equal(PiledZeros(moved), want) || TiedZeros(moved) != nil || !slices.Equal(TiedZeros(tied), want) {
		t.Error("the zeros were not found, or not only they")
	}
}
