package scenario

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Repeated is a study in which each subject gives several samples.
type Repeated struct {
	Subjects, Each int
	// Between is the share of a gene's variance that lies between subjects. Technical replicates have nearly 1.
	Between float64
	// Uneven gives the subjects from 1 to 4 times Each samples, most of them few.
	Uneven bool
	// Scatter is the standard deviation, on Fisher's scale, of a subject's own link of A and B about the cohort's.
	Scatter float64
	// Measure is as in Scenario.
	Measure func(sample []float64, rng *rand.Rand)
}

// String describes the design.
func (r Repeated) String() string {
	text := fmt.Sprintf("%d x %d, %.0f%% between", r.Subjects, r.Each, 100*r.Between)
	if r.Uneven {
		text += ", uneven"
	}
	if r.Scatter > 0 {
		text += ", own links"
	}
	if r.Measure != nil {
		text += ", heavy tails"
	}
	return text
}

// Layout draws the number of each sample's subject, ascending.
func (r Repeated) Layout(rng *rand.Rand) (subjectOf []int) {
	for subject := range r.Subjects {
		size := r.Each
		if r.Uneven {
			size = min(4*r.Each, 1+int(float64(r.Each)*rng.ExpFloat64()))
		}
		subjectOf = append(subjectOf, slices.Repeat([]int{subject}, size)...)
	}
	return subjectOf
}

// Sheet returns the subjects' names, and three columns: "group", which halves the subjects,
// "visit", which alternates among a subject's samples, and "age", a quantity of each subject.
func (r Repeated) Sheet(subjectOf []int, rng *rand.Rand) (names []string, columns []expression.Covariate) {
	ages := lists.Map(lists.Sequence(r.Subjects), func(int) float64 { return 60 + 10*rng.NormFloat64() })
	return lists.Map(subjectOf, func(subject int) string { return fmt.Sprint("P", subject) }), []expression.Covariate{
		{Name: "group", Labels: lists.Map(subjectOf, func(subject int) string { return []string{"case", "control"}[subject%2] })},
		{Name: "visit", Labels: lists.Map(lists.Sequence(len(subjectOf)), func(s int) string { return []string{"before", "after"}[s%2] })},
		{Name: "age", Numbers: lists.Pick(ages, subjectOf)},
	}
}

// Draw returns the genes A, B and their neighbours. isLinked, unless it is nil, says from a sample's number and its value of C whether A and B are linked in it.
func (r Repeated) Draw(prefix string, subjectOf []int, neighbours int, isLinked func(sample int, c float64) bool, rng *rand.Rand) sggm.Data {
	data, own, x, ownLink := newData(prefix, 2+neighbours, len(subjectOf)), make([]float64, 2+neighbours), make([]float64, 2+neighbours), 0.0
	for s, subject := range subjectOf {
		if s == 0 || subject != subjectOf[s-1] {
			ownLink = math.Tanh(math.Atanh(repeatedLink) + r.Scatter*rng.NormFloat64())
			for v := range own {
				own[v] = math.Sqrt(r.Between) * rng.NormFloat64()
			}
		}
		for v := range x {
			x[v] = mix(r.Between, own[v], rng)
		}
		mean, link := 0.8*floats.Sum(x[2:])/math.Sqrt(float64(max(1, neighbours))), ownLink
		if isLinked != nil && !isLinked(s, x[len(x)-max(1, neighbours)]) {
			link = 0
		}
		x[0], x[1] = mean+0.6*x[0], mean+0.6*(link*x[0]+math.Sqrt(1-link*link)*x[1])
		if r.Measure != nil {
			r.Measure(x, rng)
		}
		for v := range x {
			data.Columns[v][s] = x[v]
		}
	}
	return data
}

// repeatedLink is the partial correlation of A and B where they are linked.
const repeatedLink = 0.7
