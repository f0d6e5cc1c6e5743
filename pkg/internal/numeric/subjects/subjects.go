// Package subjects groups samples by the patient, donor or specimen that they come from.
//
// The samples of one subject are alike, so a test must count subjects. It does so by summing
// the samples' contributions within each subject before it squares them.
package subjects

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Index says which subject each of some samples comes from. A nil index stands for independent samples.
type Index struct {
	of []int
	// sizes counts the samples of each subject. A part of an index keeps the subjects' numbers, so some may have none.
	sizes []int
	count int
}

// New takes the name of each sample's subject. A sample without one is a subject of its own. It returns nil if no subject has two samples.
func New(names []string) *Index {
	of, numbers, next := make([]int, len(names)), map[string]int{}, 0
	for s, name := range names {
		if _, known := numbers[name]; !known || name == "" {
			numbers[name] = next
			next++
		}
		of[s] = numbers[name]
	}
	if next == len(names) {
		return nil
	}
	return newIndex(of, next)
}

func newIndex(of []int, numbers int) *Index {
	x := &Index{of: of, sizes: make([]int, numbers)}
	for _, subject := range of {
		if x.sizes[subject]++; x.sizes[subject] == 1 {
			x.count++
		}
	}
	return x
}

// Where returns the index of the marked samples.
func (x *Index) Where(keep []bool) *Index {
	if x == nil || !slices.Contains(keep, false) {
		return x
	}
	return newIndex(lists.Keep(x.of, keep), len(x.sizes))
}

// Pick returns the index of the samples at some places, in their order.
func (x *Index) Pick(samples []int) *Index {
	if x == nil {
		return nil
	}
	return newIndex(lists.Pick(x.of, samples), len(x.sizes))
}

// Of returns the number of a sample's subject, which is the same in every part of the index.
func (x *Index) Of(sample int) int {
	if x == nil {
		return sample
	}
	return x.of[sample]
}

// Count returns the number of subjects, given that of the index's samples.
func (x *Index) Count(samples int) int {
	if x == nil {
		return samples
	}
	return x.count
}

// CountIn returns the number of subjects that have a marked sample.
func (x *Index) CountIn(marks []bool) int { return x.Where(marks).Count(lists.Count(marks)) }

// Sizes returns the number of samples of each subject, by its number. This and the methods below need an index that is not nil.
func (x *Index) Sizes() []int { return x.sizes }

// Sums returns the sum of each subject's values, by its number.
func (x *Index) Sums(values []float64) []float64 {
	sums := make([]float64, len(x.sizes))
	for s, value := range values {
		sums[x.of[s]] += value
	}
	return sums
}

// pairs counts the ordered pairs of samples that share a subject.
func (x *Index) pairs() (pairs float64) {
	for _, size := range x.sizes {
		pairs += float64(size) * float64(size-1)
	}
	return pairs
}

// Siblings returns how many other samples a sample's subject has, on average over the samples.
func (x *Index) Siblings() float64 { return x.pairs() / float64(len(x.of)) }

// Balanced returns the number of subjects of equal size that these are worth. It is low if a few subjects have most of the samples.
func (x *Index) Balanced() float64 { return float64(len(x.of)) / (1 + x.Siblings()) }

// Likeness returns the correlation of some centred values between two samples of one subject: the intraclass correlation.
func (x *Index) Likeness(values []float64) float64 {
	var squares, squaredSums float64
	for _, value := range values {
		squares += value * value
	}
	for _, sum := range x.Sums(values) {
		squaredSums += sum * sum
	}
	if x.pairs() == 0 || squares == 0 {
		return 0
	}
	return max(-1, min(1, (squaredSums-squares)/squares/x.Siblings()))
}
