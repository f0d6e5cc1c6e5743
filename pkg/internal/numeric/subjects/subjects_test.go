package subjects

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSamplesWithoutARepeatedSubjectAreIndependent(t *testing.T) {
	x := New([]string{"a", "", "b", ""})
	if x != nil || x.Count(4) != 4 || x.Of(3) != 3 || x.CountIn([]bool{true, false, true, true}) != 3 || x.Pick([]int{1}) != nil {
		t.Errorf("got %+v", x)
	}
}

func TestAPartKeepsTheNumbersOfItsSubjects(t *testing.T) {
	x := New([]string{"a", "b", "", "a", "", "b", "b"})
	part := x.Where([]bool{false, true, false, false, true, true, false})
	if x.Count(7) != 4 || part.Count(3) != 2 || part.Of(1) != x.Of(4) || !slices.Equal(part.Sums([]float64{1, 2, 4}), []float64{0, 5, 0, 2}) {
		t.Errorf("got %+v and its part %+v", x, part)
	}
}

func TestLikenessIsTheMeanProductOfTwoSamplesOfOneSubject(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	names, values := make([]string, 60), make([]float64, 60)
	for s := range names {
		subject := rng.IntN(9)
		names[s], values[s] = fmt.Sprint(subject), float64(subject-4)/2+rng.NormFloat64()
	}
	var products, pairs, squares float64
	for s, x := range values {
		squares += x * x / 60
		for other, y := range values {
			if other != s && names[other] == names[s] {
				products, pairs = products+x*y, pairs+1
			}
		}
	}
	x := New(names)
	if got, want := x.Likeness(values), products/pairs/squares; math.Abs(got-want) > 1e-12 || x.Siblings() != pairs/60 {
		t.Errorf("got %g with %g siblings, want %g with %g", got, x.Siblings(), want, pairs/60)
	}
}
