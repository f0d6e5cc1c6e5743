package search_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// threeGenes draws samples in which A and B both follow C, and are also linked to
// each other unless C is between 0.5 and 1.5.
func threeGenes(samples int) sggm.Data {
	rng := rand.New(rand.NewPCG(1, 2))
	var a, b, c []float64
	for range samples {
		level, noiseA, noiseB := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
		if level < 0.5 || level > 1.5 {
			noiseB = 0.8*noiseA + 0.6*noiseB
		}
		a, b, c = append(a, level+noiseA), append(b, level+noiseB), append(c, level)
	}
	return sggm.Data{Names: []string{"A", "B", "C"}, Columns: [][]float64{a, b, c}}
}

func Example() {
	found, err := search.Run(context.Background(), threeGenes(500), search.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	for _, edge := range found.Model.Edges {
		fmt.Printf("%s - %s\n", edge.A, edge.B)
		for _, box := range edge.Stratum {
			fmt.Printf("  vanishes where C is in (%.1f, %.1f)\n", box["C"].Low, box["C"].High)
		}
	}
	fmt.Println("It beats the best plain graph:", found.Model.Score.Total > found.Plain.Score.Total)
	// Output:
	// A - B
	//   vanishes where C is in (0.5, 1.4)
	// A - C
	// B - C
	// It beats the best plain graph: true
}
