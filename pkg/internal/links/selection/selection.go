// Package selection picks the findings among all tests of a run, at a false discovery rate.
package selection

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func comparePairs(t, other *findings.Test) int {
	return cmp.Or(strings.Compare(t.A, other.A), strings.Compare(t.B, other.B))
}

// Select returns the findings among the screenings of a run's subsets. A nil screening is skipped.
//
// Overlapping subsets share their samples, so a pair counts once in a family, with
// Bonferroni's correction for the different ways in which it was tested. Benjamini
// and Hochberg's procedure then runs over the family's pairs.
func Select(screenings []*findings.Screening) *findings.Selection {
	var passed, edges []candidate
	families := familiesOf(screenings)
	for i := range families {
		best, pairs := bestOfPairs(screenings, families[i])
		own := selected(best, pairs, i)
		for _, c := range best {
			if c.isEdge {
				edges = append(edges, c)
			}
		}
		passed, families[i].Pairs, families[i].Findings = append(passed, own...), pairs, len(own)
	}
	slices.SortFunc(passed, bestFirst)
	slices.SortFunc(edges, bestFirst)
	found := lists.Map(passed, func(c candidate) findings.Finding {
		family := families[c.family]
		f := findings.Finding{Subset: int(c.subset), Test: *c.Test, Kind: family.Kind, Family: c.family, PValue: c.pValue, QValue: c.qValue}
		cutOff := findings.Threshold * float64(family.Findings) / float64(max(1, family.Pairs))
		f.Context, f.LeastZ = cmp.Or(family.Column, f.Context), pvalue.Deviate(pvalue.TwoSided(f.Z)/f.PValue*cutOff)
		f.WithoutPoints = f.Kind != findings.Gene && c.rank >= findings.MaxWithPoints
		return f
	})
	tested := lists.Map(edges, func(c candidate) findings.EdgeTest {
		t := findings.EdgeTest{Test: *c.Test, Subset: int(c.subset), Kind: families[c.family].Kind, PValue: min(1, c.pValue), QValue: c.qValue}
		t.Context = cmp.Or(families[c.family].Column, t.Context)
		return t
	})
	shortfalls := lists.Map(screenings, func(s *findings.Screening) []findings.Shortfall { return cmp.Or(s, &findings.Screening{}).Shortfalls })
	return &findings.Selection{Findings: withoutRepeats(found, families), Edges: tested, Families: families, Shortfalls: shortfalls}
}

// familiesOf returns that of the context genes, and then the others that any subset has.
func familiesOf(screenings []*findings.Screening) []findings.Family {
	families := []findings.Family{{}}
	for _, s := range screenings {
		if s = cmp.Or(s, &findings.Screening{}); len(s.Neighbours) > 0 {
			families = append(families, findings.Family{OfNeighbours: true})
		}
		if len(s.Programmes) > 0 {
			families = append(families, findings.Family{Kind: findings.Programme})
		}
		for _, c := range s.Columns {
			families = append(families, findings.Family{Kind: findings.Column, Column: c.Name})
		}
	}
	return lists.Distinct(families)
}

func bestFirst(x, y candidate) int {
	return cmp.Or(cmp.Compare(x.qValue, y.qValue), cmp.Compare(x.pValue, y.pValue), cmp.Compare(x.family, y.family), cmp.Compare(x.rank, y.rank))
}

// withoutRepeats drops a pool's finding if the common neighbours have the same pair with the same context.
func withoutRepeats(found []findings.Finding, families []findings.Family) []findings.Finding {
	byNeighbours := map[[3]string]bool{}
	for i := range found {
		if f := &found[i]; families[f.Family].OfNeighbours {
			byNeighbours[[3]string{f.A, f.B, f.Context}] = true
		}
	}
	if len(byNeighbours) == 0 {
		return found
	}
	all := len(found)
	found = slices.DeleteFunc(found, func(f findings.Finding) bool { return f.Family == 0 && byNeighbours[[3]string{f.A, f.B, f.Context}] })
	families[0].Findings -= all - len(found)
	return found
}

// candidate is a test on its way to being a finding. It is small, as a run can have millions.
type candidate struct {
	*findings.Test
	pValue, qValue float64
	// rank is its place in its family.
	subset, family, rank int32
	// isEdge says that its pair is one in some subset.
	isEdge bool
}

// bestOfPairs returns the best test of each pair of a family, with its pValue, and counts the pairs that were tested.
func bestOfPairs(screenings []*findings.Screening, family findings.Family) (best []candidate, pairs int) {
	var all []candidate
	sharing := map[string][]int{} // for each gene, the subsets that tested all its pairs
	untestedIn := map[[2]string]int{}
	for i, s := range screenings {
		tests, allPairsOf, untested := testsOf(s, family)
		for _, name := range allPairsOf {
			sharing[name] = append(sharing[name], i)
		}
		for _, pair := range untested {
			untestedIn[pair]++
		}
		all = slices.Grow(all, len(tests))
		for t := range tests {
			all = append(all, candidate{Test: &tests[t], subset: int32(i), rank: int32(len(all))})
		}
	}
	slices.SortFunc(all, func(x, y candidate) int { return cmp.Or(comparePairs(x.Test, y.Test), cmp.Compare(x.rank, y.rank)) })
	best, variants := all[:0], map[testVariantKey]bool{}
	for next := 0; next < len(all); {
		leader, isEdge := all[next], false
		clear(variants)
		for ; next < len(all) && all[next].Pair() == leader.Pair(); next++ {
			c := all[next]
			if s := screenings[c.subset]; s.OwnPool && family.Kind == findings.Gene && !family.OfNeighbours {
				variants[testVariantKey{ownPoolOf: c.subset + 1}] = true
			} else {
				variants[variantOf(s, c.Given)] = true
			}
			if isEdge = isEdge || !c.Indirect; c.P < leader.P || c.P == leader.P && leader.Indirect && !c.Indirect {
				leader = c
			}
		}
		for _, i := range sharing[leader.A] {
			if slices.Contains(sharing[leader.B], i) {
				variants[variantOf(screenings[i], nil)] = true
			}
		}
		leader.pValue, leader.isEdge = leader.P*float64(len(variants)), isEdge
		best = append(best, leader)
	}
	if len(sharing) == 0 {
		return best, len(best)
	}
	pairs = countPairs(screenings, sharing)
	for pair, subsets := range untestedIn {
		if subsets == lists.Count(lists.Map(sharing[pair[0]], func(i int) bool { return slices.Contains(sharing[pair[1]], i) })) {
			pairs--
		}
	}
	return best, pairs
}

// testsOf returns a subset's tests of a family.
func testsOf(s *findings.Screening, family findings.Family) (tests []findings.Test, allPairsOf []string, untested [][2]string) {
	switch {
	case s == nil:
		return nil, nil, nil
	case family.OfNeighbours:
		return s.Neighbours, nil, nil
	case family.Kind == findings.Gene:
		return s.Genes, nil, nil
	case family.Kind == findings.Programme:
		return s.Programmes, nil, nil
	}
	for _, c := range s.Columns {
		if c.Name == family.Column && !c.NoPairs {
			return c.Tests, s.AllPairsOf, c.UntestedPairs
		}
	}
	return nil, nil, nil
}

// testVariantKey is what makes two tests of one pair differ: their samples and their neighbours, or a pool of the subset's own.
type testVariantKey struct {
	samples   int
	sampleSet string
	given     string
	ownPoolOf int32 // the subset, from 1
}

func variantOf(s *findings.Screening, given []string) testVariantKey {
	return testVariantKey{samples: s.Samples, sampleSet: s.SampleSet, given: strings.Join(given, "\x00")}
}

// countPairs counts the distinct pairs of genes that share a subset.
func countPairs(screenings []*findings.Screening, sharing map[string][]int) int {
	twice := 0
	for subsets := range maps.Values(sharing) {
		if len(subsets) == 1 {
			twice += len(screenings[subsets[0]].AllPairsOf) - 1
			continue
		}
		var partners []string
		for _, i := range subsets {
			partners = append(partners, screenings[i].AllPairsOf...)
		}
		twice += len(lists.Distinct(partners)) - 1
	}
	return twice / 2
}

// selected returns the candidates of a family whose q-value is at most Threshold, best first.
func selected(best []candidate, pairs, family int) []candidate {
	slices.SortFunc(best, func(x, y candidate) int {
		if x.pValue != y.pValue {
			return cmp.Compare(x.pValue, y.pValue)
		}
		return comparePairs(x.Test, y.Test)
	})
	passed := 0
	for i, q := range pvalue.QValues(lists.Map(best, func(c candidate) float64 { return c.pValue }), pairs) {
		if best[i].qValue, best[i].family, best[i].rank = q, int32(family), int32(i); q <= findings.Threshold {
			passed = i + 1
		}
	}
	return best[:passed]
}
