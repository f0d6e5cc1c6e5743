package statistic

import (
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Variable is a gene or a quantity in some samples.
type Variable struct {
	Values []float64
	Order  []int     // the samples, ascending
	Scores []float64 // the normal scores among these samples
	Zeros  []bool    // nil if it has none
	// Subjects is nil if the samples are independent. Only genes have it.
	Subjects *subjects.Index
	shared   *sharedSums // nil but for the genes of a subset with many samples, in all of them
	// scratch, if set, has the memory of the terms and weights that are made from it.
	scratch *regress.Scratch
}

// sharedSums caches a gene's inner products across its links.
type sharedSums struct {
	hinge    []float64 // of its scores, at 0
	zeros    []float64 // the indicator of its zeros, if it has any
	products *regress.Products
	once     sync.Once
	weights  []Weighting
}

// manySamples is the number from which remembering a sum is quicker than repeating it.
const manySamples = 4096

// share lets the regressions on some genes, which have the same samples, share their work.
func share(all []Variable) {
	if len(all) == 0 || len(all[0].Values) < manySamples {
		return
	}
	var terms [][]float64
	for i, v := range all {
		all[i].shared = &sharedSums{hinge: ranks.Hinge(v.Scores, 0)}
		terms = append(terms, v.Scores, all[i].shared.hinge)
		if v.Zeros != nil {
			all[i].shared.zeros = lists.Indicator(v.Zeros)
			terms = append(terms, all[i].shared.zeros)
		}
	}
	products := regress.NewProducts(len(all[0].Values), terms)
	for _, v := range all {
		v.shared.products = products
	}
}

// NewVariable ranks some values, none of which is missing.
func NewVariable(values []float64) Variable {
	order := ranks.Ascending(values)
	return Variable{Values: values, Order: order, Scores: ranks.NormalScores(values, order)}
}

// NewGene returns a variable with its zeros, which it looks for unless they are known.
func NewGene(values []float64, zeros []bool, of *subjects.Index) Variable {
	v := NewVariable(values)
	v.Zeros, v.Subjects = ranks.Zeros(values, zeros), of
	return v
}

// where returns the variable in some of its samples, with their own normal scores.
func (v Variable) where(keep []bool) Variable {
	if !slices.Contains(keep, false) {
		return v
	}
	part := Variable{Values: lists.Keep(v.Values, keep), Subjects: v.Subjects.Where(keep)}
	place, kept := make([]int, len(keep)), 0
	for s := range keep {
		if place[s] = kept; keep[s] {
			kept++
		}
	}
	part.Order = make([]int, 0, kept)
	for _, s := range v.Order {
		if keep[s] {
			part.Order = append(part.Order, place[s])
		}
	}
	part.Scores = ranks.NormalScores(part.Values, part.Order)
	if v.Zeros != nil {
		if zeros := lists.Keep(v.Zeros, keep); slices.Contains(zeros, true) {
			part.Zeros = zeros
		}
	}
	return part
}

func (v Variable) isZero(sample int) bool { return v.Zeros != nil && v.Zeros[sample] }
