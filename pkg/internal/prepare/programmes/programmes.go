// Package programmes finds a cohort's main expression programmes, such as proliferation or stroma: the leading principal components of its genes.
//
// A programme is a context like a column of numbers. It is less noisy than any of its genes, and its weights carry it to other samples.
package programmes

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/sggm"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	// Default is the number of programmes that a run tests.
	Default = 6
	// LeastGenes is how many well-expressed genes it needs to test any by default.
	LeastGenes = 100
	// MostGenes is how many of the most variable genes they come from.
	MostGenes = 2000
)

// Set is the programmes of a cohort. Its JSON is part of the stored format.
type Set struct {
	Genes      []string    `json:"genes"`
	Programmes []Programme `json:"programmes"`
}

// Programme is a weighted sum of the genes' normal scores, with the variance 1 in its own cohort.
type Programme struct {
	Name string `json:"name"`
	// Weights has one for each of the set's genes, and Scores one for each sample.
	Weights []float64 `json:"weights"`
	Scores  []float64 `json:"scores"`
	// Share is that of the genes' variance which it accounts for.
	Share float64 `json:"share"`
	// Sets, Columns and Depth say what it goes with. Describe sets them.
	Sets    []Association `json:"sets,omitempty"`
	Columns []Association `json:"columns,omitempty"`
	Depth   float64       `json:"depth,omitempty"`
}

// Find returns up to so many programmes of some genes, which may have missing values.
func Find(ctx context.Context, genes sggm.Data, wanted, threads int) (*Set, error) {
	scores := make([][]float64, len(genes.Names))
	err := parallel.For(ctx, len(scores), threads, func(_, g int) error {
		scores[g] = ranks.ScoresOrZero(genes.Columns[g])
		return nil
	})
	if err != nil {
		return nil, err
	}
	components, err := leadingComponents(ctx, scores, wanted, threads)
	if err != nil {
		return nil, err
	}
	set, total := &Set{Genes: genes.Names}, 0.0
	for _, gene := range scores {
		total += simd.Dot(gene, gene)
	}
	for i, component := range components {
		p := Programme{Name: fmt.Sprint("programme-", i+1), Weights: lists.Map(scores, func(gene []float64) float64 { return simd.Dot(gene, component) })}
		p.Share, p.Scores = simd.Dot(p.Weights, p.Weights)/total, weightedSum(scores, p.Weights)
		// The sign is arbitrary, so the leading genes are made to rise with it.
		scale := math.Copysign(1/stat.PopStdDev(p.Scores, nil), floats.Sum(lists.Pick(p.Weights, p.leaders(10))))
		floats.Scale(scale, p.Weights)
		floats.Scale(scale, p.Scores)
		set.Programmes = append(set.Programmes, p)
	}
	return set, nil
}

func weightedSum(vectors [][]float64, weights []float64) []float64 {
	sum := make([]float64, len(vectors[0]))
	simd.AddScaled([][]float64{sum}, vectors, weights)
	return sum
}

// leaders returns the places of the genes with the largest weights in size.
func (p Programme) leaders(most int) []int {
	return lists.Descending(lists.Map(p.Weights, math.Abs))[:min(most, len(p.Weights))]
}

// Leading returns up to so many of the genes that rise most with a programme, or that fall most if the sign is negative.
func (s *Set) Leading(p Programme, sign float64, most int) (genes []string) {
	signed := lists.Map(p.Weights, func(w float64) float64 { return sign * w })
	for _, g := range lists.Descending(signed) {
		if len(genes) == most || signed[g] <= 0 {
			break
		}
		if !slices.Contains(genes, s.Genes[g]) { // two probes may be shown by one symbol
			genes = append(genes, s.Genes[g])
		}
	}
	return genes
}

// Columns returns the samples' scores. A set that is nil has none.
func (s *Set) Columns() []expression.Covariate {
	if s == nil {
		return nil
	}
	return lists.Map(s.Programmes, func(p Programme) expression.Covariate { return expression.Covariate{Name: p.Name, Numbers: p.Scores} })
}

// ScoresIn returns each programme's scores in other samples, from those of its genes that have values there, and counts these genes.
func (s *Set) ScoresIn(values func(gene string) []float64) (columns []expression.Covariate, genes int) {
	present := lists.Map(s.Genes, func(gene string) bool { return values(gene) != nil })
	scores := lists.Map(lists.Keep(s.Genes, present), func(gene string) []float64 { return ranks.ScoresOrZero(values(gene)) })
	if len(scores) == 0 {
		return nil, 0
	}
	return lists.Map(s.Programmes, func(p Programme) expression.Covariate {
		return expression.Covariate{Name: p.Name, Numbers: weightedSum(scores, lists.Keep(p.Weights, present))}
	}), len(scores)
}

// IsSound reports whether a set that was read back has all its weights, and the scores of so many samples.
func (s *Set) IsSound(samples int) bool {
	return !slices.ContainsFunc(s.Programmes, func(p Programme) bool { return len(p.Weights) != len(s.Genes) || len(p.Scores) != samples })
}
