// Package linktest draws the small data sets of the tests of links.
package linktest

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Seeded returns the random numbers of one draw.
func Seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// Draw returns the genes A, B, C and so on, with one call for each sample.
func Draw(samples int, sample func(s int) []float64) sggm.Data {
	var data sggm.Data
	for s := range samples {
		for v, x := range sample(s) {
			if s == 0 {
				data.Names, data.Columns = append(data.Names, string(rune('A'+v))), append(data.Columns, nil)
			}
			data.Columns[v] = append(data.Columns[v], x)
		}
	}
	return data
}

// Correlated draws two standard normal values.
func Correlated(r float64, rng *rand.Rand) (u, v float64) {
	u = rng.NormFloat64()
	return u, r*u + math.Sqrt(1-r*r)*rng.NormFloat64()
}

// Labelled gives each sample in turn one of some labels.
func Labelled(name string, samples int, labels ...string) expression.Covariate {
	return expression.Covariate{Name: name, Labels: lists.Map(lists.Sequence(samples), func(s int) string { return labels[s%len(labels)] })}
}

// Near fails a test unless a figure is as wanted.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g within %g", what, got, want, tolerance)
	}
}

// Modulated has the genes A, B and C, and a pool of 40 more. A and B are linked where the
// last of those is low, and C goes with both throughout.
func Modulated(samples int) (links, pool sggm.Data) {
	rng := Seeded(4)
	pool = Draw(samples, func(int) []float64 {
		return lists.Map(lists.Sequence(40), func(int) float64 { return rng.NormFloat64() })
	})
	pool.Names = lists.Numbered("TF", 40)
	links = Draw(samples, func(s int) []float64 {
		u, v := Correlated(map[bool]float64{true: 0.8}[pool.Columns[39][s] < 0], rng)
		c := rng.NormFloat64()
		return []float64{c + u, c + v, c}
	})
	return links, pool
}
