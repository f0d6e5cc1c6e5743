// Package replication tests the findings, strata and rewired genes of one cohort in another, with no new search.
package replication

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Status says what the second cohort makes of a hypothesis.
type Status string

// The statuses.
const (
	// Replicated has a q-value of at most findings.Threshold.
	Replicated Status = "replicated"
	// SameSign and OppositeSign say whether the two groups differ in the direction that they did in the first cohort.
	SameSign     Status = "same_sign"
	OppositeSign Status = "opposite_sign"
	NotTestable  Status = "not_testable"
)

const (
	// EvidentZ is the deviate of a one-sided p-value of 0.05, from which some samples count as showing a hypothesis.
	EvidentZ = 1.645
	// notableMove is the share of the samples by which ties may move a threshold without a remark.
	notableMove = 0.1
)

// Target is a finding or a supported stratum of the first cohort.
type Target struct {
	retest.Hypothesis
	Subset string
	// Claim states it in words.
	Claim prose.Phrase
	// Caveats are those that a finding has in the first cohort.
	Caveats findings.Caveats
	// First is what the first cohort shows of it.
	First retest.Outcome
}

// IsStratum tells a stratum from a finding.
func (s Target) IsStratum() bool { return s.Shape == findings.Boxes }

// Result is the test of a target in the second cohort.
type Result struct {
	// If the second cohort lacks a common neighbour, Given and First do without it too. AsFound is nil otherwise, and then has the target as it was.
	Target
	AsFound *Target
	// Second is empty if the target is NotTestable, and then Reason says why.
	Second retest.Outcome
	Status Status
	Reason string
	// Cause is the Reason without the names of genes, so that many results share it.
	Cause string
	// Fallback says how the test departs from the target as it was found, if it does.
	Fallback string
	// P is one-sided. Q is over the tested findings, strata or rewired rows. Both are NaN if it was not tested.
	P, Q float64
	// Pooled is nil but for a rewired gene, which is A, or subset. It stands in for First and Second.
	Pooled *Pooled
}

// Options of Test.
type Options struct {
	// Pictured is how many of the findings, and of the strata, keep their samples for a plot.
	Pictured int
	Threads  int
}

// Test returns a result for each target, in their order.
func Test(ctx context.Context, targets []Target, first, second *Cohort, o Options) ([]Result, error) {
	results, places, seen := make([]Result, len(targets)), make([]int, len(targets)), map[bool]int{}
	for i, s := range targets {
		places[i] = seen[s.IsStratum()]
		seen[s.IsStratum()]++
	}
	err := parallel.For(ctx, len(targets), o.Threads, func(_, i int) error {
		results[i] = test(targets[i], first, second, places[i] < o.Pictured)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, strata := range []bool{false, true} {
		correct(results, slices.DeleteFunc(lists.Sequence(len(results)), func(i int) bool { return results[i].IsStratum() != strata }))
	}
	return results, nil
}

// correct sets the q-values of those results of a family that were tested.
func correct(results []Result, family []int) {
	family = slices.DeleteFunc(family, func(i int) bool { return results[i].Status == NotTestable })
	for j, q := range pvalue.QValues(lists.Map(family, func(i int) float64 { return results[i].P }), len(family)) {
		r := &results[family[j]]
		if r.Q = q; q <= findings.Threshold {
			r.Status = Replicated
		}
	}
}

// The causes, besides a context that a cohort lacks.
const (
	lacksGene        = "a gene is not in the data"
	lacksUsableGene  = "a gene is ambiguous, nearly constant or too often missing"
	lacksNeighbour   = "it was found only given a gene that the data lack"
	lacksSecondProbe = "two of its genes are one gene in the data"
	lacksSamples     = "a group has too few samples, or a gene is constant in it"
)

// test leaves the q-value to its caller.
func test(s Target, first, second *Cohort, withPoints bool) Result {
	notTestable := func(cause, reason string) Result {
		return Result{Target: s, Status: NotTestable, Cause: cause, Reason: reason, P: math.NaN(), Q: math.NaN()}
	}
	needed := append([]string{s.A, s.B}, s.ContextGenes()...)
	twinOf := func(gene string) int {
		return slices.IndexFunc(needed, func(other string) bool { return second.areOne(gene, other) })
	}
	for _, gene := range needed {
		if why := second.whyLacks(gene); why != "" {
			return notTestable(second.causeOfLack(gene), why)
		}
		if twin := twinOf(gene); twin >= 0 {
			return notTestable(lacksSecondProbe, fmt.Sprintf("%s and %s are both %s in the data", second.Symbols.Label(gene), second.Symbols.Label(needed[twin]), second.MatchedTo[gene]))
		}
	}
	r := Result{Target: s}
	var fallbacks []string
	lacks := func(gene string) bool { return !second.Has(gene) || twinOf(gene) >= 0 }
	if lacking := second.Symbols.Labels(lists.Keep(s.Given, lists.Map(s.Given, lacks))); len(lacking) > 0 {
		// A link given fewer genes is another link. It stands in only if the first cohort shows the same of it.
		r.Given, r.AsFound = slices.DeleteFunc(slices.Clone(s.Given), lacks), &s
		if r.First = first.Show(r.Hypothesis, withPoints); r.First.Z < EvidentZ {
			return notTestable(lacksNeighbour, fmt.Sprintf("it was found only given %s, which the data lack", strings.Join(lacking, ", ")))
		}
		fallbacks = append(fallbacks, fmt.Sprintf("both cohorts are measured without the common %s %s, which the data lack",
			map[bool]string{true: "neighbour", false: "neighbours"}[len(lacking) == 1], strings.Join(lacking, ", ")))
	}
	var found carried
	if r.Second, found = second.show(r.Hypothesis, withPoints); r.Second.Untestable != "" {
		return notTestable(cmp.Or(found.whyNot, lacksSamples), r.Second.Untestable)
	}
	if fallbacks = append(fallbacks, found.fallbacks...); r.Second.Moved > notableMove {
		fallbacks = append(fallbacks, fmt.Sprintf("tied values moved a threshold by %.0f%% of the samples", 100*r.Second.Moved))
	}
	r.Fallback, r.P, r.Status = strings.Join(fallbacks, "; "), r.Second.P(), OppositeSign
	if r.Effect(r.Second) > 0 {
		r.Status = SameSign
	}
	return r
}

// Tally counts some results. Its JSON is part of the stored format.
type Tally struct {
	Replicated   int `json:"replicated"`
	SameSign     int `json:"same_sign"`
	OppositeSign int `json:"opposite_sign"`
	NotTestable  int `json:"not_testable"`
	WithFallback int `json:"with_fallback"`
}

// Tested counts those that have a p-value.
func (t Tally) Tested() int { return t.Replicated + t.SameSign + t.OppositeSign }

// All counts every result.
func (t Tally) All() int { return t.Tested() + t.NotTestable }

// Count tallies the strata apart from the other results.
func Count(results []Result) (ofFindings, ofStrata Tally) {
	for _, r := range results {
		t := &ofFindings
		if r.IsStratum() {
			t = &ofStrata
		}
		switch r.Status {
		case Replicated:
			t.Replicated++
		case SameSign:
			t.SameSign++
		case OppositeSign:
			t.OppositeSign++
		case NotTestable:
			t.NotTestable++
		}
		if r.Fallback != "" {
			t.WithFallback++
		}
	}
	return ofFindings, ofStrata
}

// Obstacle is a cause for which some results could not be tested.
type Obstacle struct {
	Cause string `json:"cause"`
	Count int    `json:"count"`
	// Example is the first one's reason, unless that says no more than the cause.
	Example string `json:"example,omitempty"`
}

// Obstacles sums up the results that are NotTestable, the commonest cause first.
func Obstacles(results []Result) (all []Obstacle) {
	places := map[string]int{}
	for _, r := range results {
		if r.Status != NotTestable {
			continue
		}
		if _, isKnown := places[r.Cause]; !isKnown {
			places[r.Cause], all = len(all), append(all, Obstacle{Cause: r.Cause})
			if r.Reason != r.Cause {
				all[len(all)-1].Example = r.Reason
			}
		}
		all[places[r.Cause]].Count++
	}
	slices.SortStableFunc(all, func(x, y Obstacle) int { return cmp.Compare(y.Count, x.Count) })
	return all
}
