package sggm_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Fit scores a graph of your own. Here A and B are linked except where C is positive.
func ExampleFit() {
	rng := rand.New(rand.NewPCG(1, 1))
	var a, b, c []float64
	for range 500 {
		x, y, z := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
		if z <= 0 {
			y = 0.8*x + 0.6*y
		}
		a, b, c = append(a, x), append(b, y), append(c, z)
	}
	data := sggm.Data{Names: []string{"A", "B", "C"}, Columns: [][]float64{a, b, c}}

	structure := &sggm.Model{
		Variables: []sggm.Variable{{Name: "A"}, {Name: "B"}, {Name: "C"}},
		Edges: []sggm.Edge{
			{A: "A", B: "B", Stratum: []sggm.Box{{"C": {Low: 0, High: math.Inf(1)}}}},
			{A: "A", B: "C"},
			{A: "B", B: "C"},
		},
	}
	model, err := sggm.Fit(context.Background(), data, structure, sggm.DefaultPenalty())
	if err != nil {
		log.Fatal(err)
	}
	edge := model.Edges[0]
	fmt.Printf("|r| = %.1f where %s, and %.1f elsewhere\n", math.Abs(*edge.Contrast.Inside), edge.Condition(), *edge.Contrast.Outside)
	// Output: |r| = 0.0 where C > 0, and 0.8 elsewhere
}

// A model is in the units of its preprocessed data, so raw counts go through Preprocess first.
func ExampleModel_Preprocess() {
	model, err := sggm.ReadModel(strings.NewReader(`{
		"variables": [{"name": "A", "mean": 10, "variance": 1}, {"name": "B", "mean": 8, "variance": 1}],
		"edges": [{"a": "A", "b": "B", "covariance": 0.5}],
		"preprocessing": {"transform": "log2", "normalize": "none"}}`))
	if err != nil {
		log.Fatal(err)
	}
	counts := &expression.Matrix{Genes: []string{"A", "B"}, Samples: []string{"typical", "odd"}, Values: []float64{1023, 4095, 255, 63}}

	ctx := context.Background()
	data, err := model.Preprocess(ctx, counts)
	if err != nil {
		log.Fatal(err)
	}
	densities, err := model.LogDensities(ctx, data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n%.2f\n", data.Columns, densities)
	// Output:
	// [[10 12] [8 6]]
	// [-1.69 -9.69]
}
