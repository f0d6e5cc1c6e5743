package evidence_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/sggm-step/sggm-step/pkg/evidence"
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
	ctx, data, options := context.Background(), threeGenes(500), evidence.DefaultOptions()
	found, err := search.Run(ctx, data, options.Search)
	if err != nil {
		log.Fatal(err)
	}
	assessment, err := evidence.Assess(ctx, data, found, options)
	if err != nil {
		log.Fatal(err)
	}
	// With several subsets of genes, pass all their models to one call.
	pairs := evidence.Adjust([]*sggm.Model{found.Model}, []*evidence.Assessment{assessment})
	fmt.Println(pairs, "pairs of genes could have had a stratum.")
	for i, edge := range found.Model.Edges {
		if len(edge.Stratum) > 0 {
			fmt.Printf("The stratum of %s - %s is supported: %t\n", edge.A, edge.B, assessment.Edges[i].Supported())
		}
	}
	// Output:
	// 3 pairs of genes could have had a stratum.
	// The stratum of A - B is supported: true
}
