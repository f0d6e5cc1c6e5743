package findings

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Family is the tests whose false discovery rate is controlled together: those of
// all context genes, or those of one column.
type Family struct {
	// Column is empty for the genes.
	Column string
	// Pairs counts the gene pairs that were tested, and Findings those that were selected.
	Pairs, Findings int
}

type pair struct{ a, b string }

func (t Test) pair() pair { return pair{t.A, t.B} }

func (t *Test) comparePair(other *Test) int {
	return cmp.Or(strings.Compare(t.A, other.A), strings.Compare(t.B, other.B))
}

// Selection is what holds of a whole run.
type Selection struct {
	// Findings are in order, best first.
	Findings []Finding
	// Families begin with that of the genes.
	Families []Family
	// Unmeasurable are the tests that were selected, and then dropped from Findings.
	Unmeasurable []Finding
	// twinOf has the leading twin of each context gene that has one. FindTwins sets it.
	twinOf map[string]Twin
}

// Select returns the findings among the screenings of a run's subsets. A nil screening is skipped.
//
// Overlapping subsets share their samples, so a pair counts once in a family, with
// Bonferroni's correction for the different ways in which it was tested. Benjamini
// and Hochberg's procedure then runs over the family's pairs.
func Select(screenings []*Screening) *Selection {
	var passed []candidate
	var families []Family
	columns := []string{""}
	for _, s := range screenings {
		for _, c := range cmp.Or(s, &Screening{}).Columns {
			columns = append(columns, c.Name)
		}
	}
	columns = lists.Distinct(columns)
	for i, column := range columns {
		best, pairs := bestOfPairs(screenings, column)
		best = selected(best, pairs, i)
		passed, families = append(passed, best...), append(families, Family{column, pairs, len(best)})
	}
	slices.SortFunc(passed, func(x, y candidate) int {
		return cmp.Or(cmp.Compare(x.qValue, y.qValue), cmp.Compare(x.pValue, y.pValue), cmp.Compare(x.family, y.family), cmp.Compare(x.rank, y.rank))
	})
	found := lists.Map(passed, func(c candidate) Finding {
		family := families[c.family]
		f := Finding{Subset: int(c.subset), Test: *c.Test, IsColumn: family.Column != "", PValue: c.pValue, QValue: c.qValue}
		cutOff := Threshold * float64(family.Findings) / float64(max(1, family.Pairs))
		f.Context, f.leastZ = cmp.Or(family.Column, f.Context), deviate(twoSided(f.Z)/f.PValue*cutOff)
		f.withoutPoints = f.IsColumn && c.rank >= MaxWithPoints
		return f
	})
	return &Selection{Findings: found, Families: families}
}

// DropUnmeasurable moves the findings that Describe could not measure to Unmeasurable. The others keep their q-values.
func (s *Selection) DropUnmeasurable() {
	for i := range s.Findings {
		if f := &s.Findings[i]; f.isUnmeasurable {
			s.Unmeasurable = append(s.Unmeasurable, *f)
			family := slices.IndexFunc(s.Families, func(family Family) bool { return f.IsColumn && family.Column == f.Context })
			s.Families[max(0, family)].Findings--
		}
	}
	s.Findings = slices.DeleteFunc(s.Findings, func(f Finding) bool { return f.isUnmeasurable })
}

// candidate is a test on its way to being a finding. It is small, as a run can have millions.
type candidate struct {
	*Test
	pValue, qValue float64
	// rank is its place in its family.
	subset, family, rank int32
}

// bestOfPairs returns the best test of each pair of a family, with its pValue, and counts the pairs that were tested.
func bestOfPairs(screenings []*Screening, column string) (best []candidate, pairs int) {
	var all []candidate
	sharing := map[string][]int{} // for each gene, the subsets that tested all its pairs
	for i, s := range screenings {
		tests, allPairsOf := s.testsOf(column)
		for _, name := range allPairsOf {
			sharing[name] = append(sharing[name], i)
		}
		all = slices.Grow(all, len(tests))
		for t := range tests {
			all = append(all, candidate{Test: &tests[t], subset: int32(i), rank: int32(len(all))})
		}
	}
	slices.SortFunc(all, func(x, y candidate) int { return cmp.Or(x.comparePair(y.Test), cmp.Compare(x.rank, y.rank)) })
	best, ways := all[:0], map[way]bool{}
	for next := 0; next < len(all); {
		leader := all[next]
		clear(ways)
		for ; next < len(all) && all[next].pair() == leader.pair(); next++ {
			c := all[next]
			if s := screenings[c.subset]; s.OwnPool && column == "" {
				ways[way{ownPoolOf: c.subset + 1}] = true
			} else {
				ways[s.way(c.Given)] = true
			}
			if c.P < leader.P || c.P == leader.P && leader.Indirect && !c.Indirect {
				leader = c
			}
		}
		for _, i := range sharing[leader.A] {
			if slices.Contains(sharing[leader.B], i) {
				ways[screenings[i].way(nil)] = true
			}
		}
		leader.pValue = leader.P * float64(len(ways))
		best = append(best, leader)
	}
	if len(sharing) > 0 {
		return best, countPairs(screenings, sharing)
	}
	return best, len(best)
}

// testsOf returns the tests of a column, or of the genes if that is empty.
func (s *Screening) testsOf(column string) (tests []Test, allPairsOf []string) {
	if s == nil {
		return nil, nil
	}
	if column == "" {
		return s.Genes, nil
	}
	for _, c := range s.Columns {
		if c.Name == column {
			return c.Tests, s.AllPairsOf
		}
	}
	return nil, nil
}

// way is what makes two tests of one pair differ: their samples and their neighbours, or a pool of the subset's own.
type way struct {
	samples   int
	given     string
	ownPoolOf int32 // the subset, from 1
}

func (s *Screening) way(given []string) way {
	return way{samples: s.Samples, given: strings.Join(given, "\x00")}
}

// countPairs counts the distinct pairs of genes that share a subset.
func countPairs(screenings []*Screening, sharing map[string][]int) int {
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
		return x.comparePair(y.Test)
	})
	passed := 0
	for i, q := range pvalue.QValues(lists.Map(best, func(c candidate) float64 { return c.pValue }), pairs) {
		if best[i].qValue, best[i].family, best[i].rank = q, int32(family), int32(i); q <= Threshold {
			passed = i + 1
		}
	}
	return best[:passed]
}
