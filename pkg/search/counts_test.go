package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// switchedCounts draws log counts of genes that are off in many samples, and normalizes their quantiles.
// That gives all zeros of a sample one value, so two genes are nearly equal wherever both are off.
func switchedCounts(t *testing.T, genes, samples int, rng *rand.Rand) sggm.Data {
	t.Helper()
	normals := func() []float64 {
		return lists.Map(lists.Sequence(samples), func(int) float64 { return rng.NormFloat64() })
	}
	m := &expression.Matrix{Genes: lists.Numbered("gene", genes), Samples: lists.Numbered("sample", samples)}
	shared := normals()
	var module []float64
	for g := range genes {
		if g%10 == 0 {
			module = floats.AddScaledTo(make([]float64, samples), normals(), 0.7, shared)
		}
		level := 3*rng.Float64() - 1
		for s := range samples {
			count := distuv.Poisson{Lambda: math.Exp(level + 3*module[s] + rng.NormFloat64()), Src: rng}.Rand()
			m.Values = append(m.Values, math.Log2(1+count))
		}
	}
	if _, err := expression.NormalizeQuantiles(t.Context(), m, 1); err != nil {
		t.Fatal(err)
	}
	return sggm.Data{Names: m.Genes, Columns: lists.Map(lists.Sequence(genes), m.Gene)}
}

// Such genes make the joint likelihood a thousand times more curved in some directions than in others.
func TestCountsOfGenesThatAreOftenOffKeepTheirStrata(t *testing.T) {
	data, o := switchedCounts(t, 400, 300, rand.New(rand.NewPCG(1, 1))), DefaultOptions()
	o.Effort = 0.1
	found := mustRun(t, data, o)
	stratified := 0
	for _, e := range found.Model.Edges {
		stratified += min(1, len(e.Stratum))
	}
	t.Logf("%d strata gain %.0f", stratified, found.Model.Score.Total-found.Plain.Score.Total)
	if stratified < 100 {
		t.Fatalf("the model has %d strata, and the notes are %q", stratified, found.Notes)
	}
	densities, err := found.Model.LogDensities(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the sum of the log densities", floats.Sum(densities), found.Model.Score.LogLikelihood, 0.01)

	// Another order of the genes roots the junction tree elsewhere, so the fit takes another way to the maximum.
	turned := *found.Model
	turned.Variables = lists.Pick(turned.Variables, rand.New(rand.NewPCG(2, 2)).Perm(len(data.Names)))
	again, err := sggm.Fit(t.Context(), data, &turned, o.Penalty)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the score in another order", again.Score.Total, found.Model.Score.Total, 0.01)
}
