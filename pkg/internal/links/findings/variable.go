package findings

import (
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// variable is a gene or a quantity in some samples.
type variable struct {
	values []float64
	order  []int     // the samples, ascending
	scores []float64 // the normal scores among these samples
	zeros  []bool    // nil if it has none
	shared *shared   // nil but for the genes of a subset with many samples, in all of them
	// scratch, if set, has the memory of the terms and weights that are made from it.
	scratch *regress.Scratch
}

// shared spares the links of a gene the same sums over its samples.
type shared struct {
	hinge    []float64 // of its scores, at 0
	zeros    []float64 // the indicator of its zeros, if it has any
	products *regress.Products
	once     sync.Once
	weights  []weighting
}

// manySamples is the number from which remembering a sum is quicker than repeating it.
const manySamples = 4096

// share lets the regressions on some genes, which have the same samples, share their work.
func share(all []variable) {
	if len(all) == 0 || len(all[0].values) < manySamples {
		return
	}
	var terms [][]float64
	for i, v := range all {
		all[i].shared = &shared{hinge: ranks.Hinge(v.scores, 0)}
		terms = append(terms, v.scores, all[i].shared.hinge)
		if v.zeros != nil {
			all[i].shared.zeros = indicator(v.zeros)
			terms = append(terms, all[i].shared.zeros)
		}
	}
	products := regress.NewProducts(len(all[0].values), terms)
	for _, v := range all {
		v.shared.products = products
	}
}

func newVariable(values []float64) variable {
	order := ranks.Ascending(values)
	return variable{values: values, order: order, scores: ranks.NormalScores(values, order)}
}

// newGene returns a variable with its zeros, which it looks for unless they are known.
func newGene(values []float64, zeros []bool) variable {
	v := newVariable(values)
	if v.zeros = zeros; v.zeros == nil {
		v.zeros = ranks.PiledZeros(values)
	}
	if v.zeros == nil {
		v.zeros = ranks.TiedZeros(values)
	}
	return v
}

// where returns the variable in some of its samples, with their own normal scores.
func (v variable) where(keep []bool) variable {
	if !slices.Contains(keep, false) {
		return v
	}
	part := variable{values: lists.Keep(v.values, keep)}
	place, kept := make([]int, len(keep)), 0
	for s := range keep {
		if place[s] = kept; keep[s] {
			kept++
		}
	}
	part.order = make([]int, 0, kept)
	for _, s := range v.order {
		if keep[s] {
			part.order = append(part.order, place[s])
		}
	}
	part.scores = ranks.NormalScores(part.values, part.order)
	if v.zeros != nil {
		if zeros := lists.Keep(v.zeros, keep); slices.Contains(zeros, true) {
			part.zeros = zeros
		}
	}
	return part
}

func (v variable) isZero(sample int) bool { return v.zeros != nil && v.zeros[sample] }
