package ranks

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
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
	if CrowdedFloor(skewed) == nil || Zeros(skewed, make([]bool, 1000)) != nil || !slices.Equal(Zeros(skewed, want), want) {
		t.Error("a skewed tail is a crowded floor, and has only the zeros that were recorded")
	}
	if !slices.Equal(Zeros(moved, nil), want) || TiedZeros(moved) != nil || !slices.Equal(TiedZeros(tied), want) {
		t.Error("the zeros were not found, or not only they")
	}
}

func TestAscendingIsAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, draw := range map[string]func() float64{
		"normal":   rng.NormFloat64,
		"skewed":   func() float64 { return math.Exp(8 * rng.NormFloat64()) },
		"tied":     func() float64 { return float64(rng.IntN(4)) },
		"constant": func() float64 { return 1 },
		"huge":     func() float64 { return math.MaxFloat64 * (2*rng.Float64() - 1) },
		"tiny":     func() float64 { return 5e-324 * float64(rng.IntN(9)) },
		"infinite": func() float64 { return 1 / float64(rng.IntN(5)) },
		"missing":  func() float64 { return math.Sqrt(rng.NormFloat64()) },
	} {
		for _, n := range []int{0, 1, 2, 30, 700} {
			want := lists.Sequence(n)
			x := lists.Map(want, func(int) float64 { return draw() })
			slices.SortStableFunc(want, func(i, j int) int { return cmp.Compare(x[i], x[j]) })
			if got := Ascending(x); !slices.Equal(got, want) {
				t.Errorf("%d %s values: got %v, want %v", n, name, got, want)
			}
		}
	}
}
