package replication

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// ProfileGenes is the most genes in which samples are compared. In fewer than leastProfileGenes, two patients can look alike.
	ProfileGenes, leastProfileGenes = 128, 20
	// mostPairs keeps the comparison of all samples with all others to seconds.
	mostPairs = 100_000_000
	// Two samples are one if their normal scores differ by a mean square of at most sameSample, where
	// unrelated ones differ by 2, and the nearest sample of another subject is at least nextNearest times as far.
	sameSample, nextNearest = 0.1, 4
)

// Shared says which samples of the second cohort are in the first.
type Shared struct {
	// ByName marks those with the name of a sample of the first, and ByValues those with its values, under any name.
	ByName, ByValues []bool
	// BySubject marks the samples of a subject that has the name of one of the first cohort, or any shared sample.
	BySubject []bool
	// Unchecked says why the values were not compared, and is empty if they were.
	Unchecked string
}

// Any marks the samples that are shared in any way.
func (s Shared) Any() []bool {
	return lists.Map(lists.Sequence(len(s.ByName)), func(i int) bool { return s.ByName[i] || s.ByValues[i] || s.BySubject[i] })
}

// SharedSamples finds the samples of the second cohort that are no independent evidence on the first.
func SharedSamples(ctx context.Context, first, second *Cohort, threads int) (Shared, error) {
	shared, err := sameSamples(ctx, first, second, threads)
	if second.Subjects != nil {
		isKnown := lists.Among(slices.Concat(first.Subjects, lists.Keep(second.Subjects, shared.Any())))
		shared.BySubject = lists.Map(second.Subjects, func(name string) bool { return name != "" && isKnown(name) })
	}
	return shared, err
}

func sameSamples(ctx context.Context, first, second *Cohort, threads int) (Shared, error) {
	n := len(second.Samples)
	shared := Shared{ByName: make([]bool, n), ByValues: make([]bool, n), BySubject: make([]bool, n)}
	if !first.Unnamed && !second.Unnamed {
		known := lists.Places(lists.Map(first.Samples, namematch.Source))
		for s, name := range second.Samples {
			_, shared.ByName[s] = known[namematch.Source(name)]
		}
	}
	genes := slices.DeleteFunc(slices.Sorted(maps.Keys(first.Values)), func(gene string) bool { return !second.Has(gene) })
	switch {
	case len(genes) < leastProfileGenes:
		shared.Unchecked = fmt.Sprintf("fewer than %d genes are in common", leastProfileGenes)
		return shared, nil
	case len(first.Samples)*len(second.Samples) > mostPairs:
		shared.Unchecked = fmt.Sprintf("there are more than %d million pairs of samples", mostPairs/1_000_000)
		return shared, nil
	}
	genes = lists.Spaced(genes, ProfileGenes)
	theirs, ours, of := first.profiles(genes), second.profiles(genes), subjects.New(first.Subjects)
	squares := lists.Map(theirs, func(profile []float64) float64 { return floats.Dot(profile, profile) })
	return shared, parallel.For(ctx, len(ours), threads, func(_, s int) error {
		own, bySubject := floats.Dot(ours[s], ours[s]), slices.Repeat([]float64{math.Inf(1)}, of.Count(len(theirs)))
		for i, other := range theirs {
			bySubject[of.Of(i)] = min(bySubject[of.Of(i)], max(0, own+squares[i]-2*floats.Dot(ours[s], other))/float64(len(genes)))
		}
		nearest, next := math.Inf(1), math.Inf(1)
		for _, distance := range bySubject {
			nearest, next = min(nearest, distance), min(next, max(nearest, distance))
		}
		shared.ByValues[s] = nearest <= sameSample && next > nextNearest*nearest+1e-9
		return nil
	})
}

func (c *Cohort) profiles(genes []string) [][]float64 {
	return ranks.Profiles(lists.Map(genes, func(gene string) []float64 { return c.Values[gene] }), len(c.Samples))
}
