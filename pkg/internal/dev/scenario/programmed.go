package scenario

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Programmed is a cohort with two hidden programmes, and modules of genes that each share a factor.
type Programmed struct {
	// Followers counts the genes that follow each programme. They are named P0_0, P0_1, ..., P1_0, ...
	Followers [2]int
	// Modules has a function for each. It gives the correlation of any two of its ModuleGenes, M0_0, M0_1, ..., from the first programme's value.
	Modules []func(programme float64) float64
}

// ModuleGenes is the size of a module.
const ModuleGenes = 10

// Steady is a module whose links do not vary.
func Steady(float64) float64 { return 0.45 }

// Rising is a module whose links have r = 0.15 where the programme is negative, and 0.75 elsewhere.
func Rising(programme float64) float64 { return 0.45 + math.Copysign(0.3, programme) }

// Draw returns the samples from one number up to another, and the first programme in them. A sample is the same in every draw that has it.
func (p Programmed) Draw(from, to int) (genes sggm.Data, programme []float64) {
	for s := from; s < to; s++ {
		g := 0
		add := func(name string, group, member int, share, factor float64) {
			if s == from {
				genes.Names, genes.Columns = append(genes.Names, fmt.Sprintf("%s%d_%d", name, group, member)), append(genes.Columns, nil)
			}
			own := rand.New(rand.NewPCG(uint64(s), uint64(name[0])<<32|uint64(group)<<16|uint64(member)))
			genes.Columns[g] = append(genes.Columns[g], mix(share, math.Sqrt(share)*factor, own))
			g++
		}
		rng := rand.New(rand.NewPCG(uint64(s), 0))
		hidden := [2]float64{rng.NormFloat64(), rng.NormFloat64()}
		for i, followers := range p.Followers {
			for member := range followers {
				add("P", i, member, 0.6, hidden[i])
			}
		}
		for i, link := range p.Modules {
			factor := rng.NormFloat64()
			for member := range ModuleGenes {
				add("M", i, member, link(hidden[0]), factor)
			}
		}
		programme = append(programme, hidden[0])
	}
	return genes, programme
}
