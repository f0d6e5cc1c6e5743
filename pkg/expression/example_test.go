package expression_test

import (
	"context"
	"fmt"
	"log"

	"github.com/sggm-step/sggm-step/pkg/expression"
)

// Learn takes a batch effect out of training samples, and Apply takes the same effect out of a new one.
func ExampleLearn() {
	ctx := context.Background()
	training := &expression.Matrix{Genes: []string{"TP53"}, Samples: []string{"s1", "s2", "s3", "s4"}, Values: []float64{1, 7, 15, 63}}
	batch := expression.Covariate{Name: "batch", Labels: []string{"May", "May", "June", "June"}}
	recipe, err := expression.Learn(ctx, training, expression.Steps{Transform: expression.MethodLog2, Covariates: []expression.Covariate{batch}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", training.Values)

	patient := &expression.Matrix{Genes: []string{"TP53"}, Samples: []string{"new"}, Values: []float64{31}}
	batch.Labels = []string{"June"}
	if err := recipe.Apply(ctx, patient, []string{"TP53"}, []expression.Covariate{batch}, 0); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", patient.Values)
	// Output:
	// [2.5 4.5 2.5 4.5]
	// [3.5]
}
