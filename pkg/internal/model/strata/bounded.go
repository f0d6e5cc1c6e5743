package strata

import (
	"math"
	"slices"
)

// BoundedGenes returns the genes that any of some boxes bounds, sorted. A box is an sggm.Box, which this package cannot name.
func BoundedGenes[Box ~map[string]Side, Side ~struct{ Low, High float64 }](boxes ...Box) (genes []string) {
	for _, box := range boxes {
		for gene, side := range box {
			if s := (struct{ Low, High float64 })(side); !math.IsInf(s.Low, -1) || !math.IsInf(s.High, 1) {
				genes = append(genes, gene)
			}
		}
	}
	slices.Sort(genes)
	return slices.Compact(genes)
}
