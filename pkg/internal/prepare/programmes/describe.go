package programmes

import (
	"cmp"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/stat"
)

// A programme goes with something if they correlate by leastR or more, and by more than chance gives once in a thousand. Only the mostSets closest gene sets are named.
const leastR, chance, mostSets = 0.3, 0.001, 3

// Association is something that a programme goes with.
type Association struct {
	Name string `json:"name"`
	// R is a correlation: with a column of numbers, with being of the Level, or on average with the genes of a set.
	R     float64 `json:"r"`
	Level string  `json:"level,omitempty"`
}

// Surroundings are what a programme may go with.
type Surroundings struct {
	// Sets are the user's gene sets, by name. Values has their genes.
	Sets    []subsets.Subset
	Values  func(gene string) []float64
	Columns []expression.Covariate
	// LibrarySizes is nil unless the values are reads.
	LibrarySizes []float64
}

// Describe notes what each programme goes with.
func (s *Set) Describe(around Surroundings) {
	// The mean of a set's standardised genes has, with any programme, the mean of their correlations.
	profiles := map[string][]float64{}
	means := lists.Map(around.Sets, func(set subsets.Subset) []float64 {
		return weightedSum(lists.Map(set.Genes, func(gene string) []float64 {
			if profiles[gene] == nil {
				profiles[gene] = ranks.ScoresOrZero(around.Values(gene))
			}
			return profiles[gene]
		}), slices.Repeat([]float64{1 / float64(len(set.Genes))}, len(set.Genes)))
	})
	for i := range s.Programmes {
		p := &s.Programmes[i]
		for j, mean := range means {
			// In a large set many genes are bystanders, so it is enough that the set's mean follows the programme closely.
			const leastFollowing = 0.5
			if math.Abs(clearCorrelation(p.Scores, mean, 1)) >= leastFollowing {
				p.Sets = append(p.Sets, Association{Name: around.Sets[j].Name, R: simd.Dot(p.Scores, mean) / float64(len(mean))})
			}
		}
		for _, column := range around.Columns {
			if a := p.associationWith(column); a.R != 0 && !slices.ContainsFunc(p.Columns, func(known Association) bool { return known.Name == a.Name }) {
				p.Columns = append(p.Columns, a)
			}
		}
		for _, all := range [][]Association{p.Sets, p.Columns} {
			slices.SortStableFunc(all, func(x, y Association) int { return cmp.Compare(math.Abs(y.R), math.Abs(x.R)) })
		}
		if p.Sets = p.Sets[:min(len(p.Sets), mostSets)]; around.LibrarySizes != nil {
			p.Depth = clearCorrelation(p.Scores, ranks.ScoresOrZero(around.LibrarySizes), 1)
		}
	}
}

// associationWith takes the level of a column of labels that stands out most, and of two the one with the higher scores. R is 0 if there is no association.
func (p Programme) associationWith(column expression.Covariate) Association {
	known, best := lists.Marks(len(p.Scores), column.Has), Association{Name: column.Name}
	scores := lists.Keep(p.Scores, known)
	if column.Numbers != nil {
		best.R = clearCorrelation(scores, ranks.ScoresOrZero(lists.Keep(column.Numbers, known)), 1)
		return best
	}
	labels := lists.Keep(column.Labels, known)
	levels := lists.Distinct(labels)
	for _, level := range levels {
		r := clearCorrelation(scores, lists.Indicator(lists.Map(labels, func(label string) bool { return label == level })), len(levels))
		if math.Abs(r) > math.Abs(best.R) && (len(levels) > 2 || r > 0) {
			best.R, best.Level = r, level
		}
	}
	return best
}

// clearCorrelation returns 0 for one that is small, or could be the best of so many tries by chance.
func clearCorrelation(x, y []float64, tries int) float64 {
	r := stat.Correlation(x, y, nil)
	if z := math.Atanh(min(1, math.Abs(r))) * math.Sqrt(float64(len(x)-3)); math.Abs(r) >= leastR && pvalue.TwoSided(z)*float64(tries) <= chance {
		return r
	}
	return 0
}
