package findings

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// screened tests the complete graph of the data.
func screened(t testing.TB, data Data, o Options) *Screening {
	t.Helper()
	s, err := Screen(t.Context(), data, scenario.Complete(data.Genes), o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// described returns the findings of a run of one subset.
func described(t testing.TB, data Data, o Options) []Finding {
	t.Helper()
	found := Select([]*Screening{screened(t, data, o)}).Findings
	pointers := lists.Map(lists.Sequence(len(found)), func(i int) *Finding { return &found[i] })
	if err := Describe(t.Context(), data, pointers, o.Threads); err != nil {
		t.Fatal(err)
	}
	if i := slices.IndexFunc(found, func(f Finding) bool { return f.isUnmeasurable }); i >= 0 {
		t.Fatalf("the screen passed %+v, which cannot be measured", found[i].Test)
	}
	return found
}

// findingOn returns the finding on A and B with a context.
func findingOn(t testing.TB, data Data, context string) Finding {
	t.Helper()
	found := described(t, data, Options{})
	i := slices.IndexFunc(found, func(f Finding) bool { return f.A == "A" && f.B == "B" && f.Context == context })
	if i < 0 {
		t.Fatalf("A and B have no finding with %s, among %d", context, len(found))
	}
	return found[i]
}

// draw returns the genes A, B, C and so on, with one call for each sample.
func draw(samples int, sample func(s int) []float64) sggm.Data {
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

// correlated draws two standard normal values.
func correlated(r float64, rng *rand.Rand) (u, v float64) {
	u = rng.NormFloat64()
	return u, r*u + math.Sqrt(1-r*r)*rng.NormFloat64()
}

// labelled gives each sample in turn one of some labels.
func labelled(name string, samples int, labels ...string) expression.Covariate {
	return expression.Covariate{Name: name, Labels: lists.Map(lists.Sequence(samples), func(s int) string { return labels[s%len(labels)] })}
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.6g, want %.6g within %g", what, got, want, tolerance)
	}
}
