package findings

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/fdr"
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

// Selection is what holds of a whole run.
type Selection struct {
	// Findings are in order, best first.
	Findings []Finding
	// Families begin with that of the genes.
	Families []Family
	// twinOf has the leading twin of each context gene that has one. FindTwins sets it.
	twinOf map[string]Twin
}

// Select returns the findings among the screenings of a run's subsets. A nil screening is skipped.
//
// Overlapping subsets share their samples, so a pair counts once in a family, with
// Bonferroni's correction for the different ways in which it was tested. Benjamini
// and Hochberg's procedure then runs over the family's pairs.
func Select(screenings []*Screening) *Selection {
	var found []Finding
	var families []Family
	columns := []string{""}
	for _, s := range screenings {
		for _, c := range cmp.Or(s, &Screening{}).Columns {
			columns = append(columns, c.Name)
		}
	}
	for _, column := range lists.Distinct(columns) {
		f := newFamily(screenings, column)
		selected := f.selected()
		found, families = append(found, selected...), append(families, Family{column, f.pairs, len(selected)})
	}
	slices.SortStableFunc(found, func(x, y Finding) int {
		return cmp.Or(cmp.Compare(x.QValue, y.QValue), cmp.Compare(x.PValue, y.PValue))
	})
	return &Selection{Findings: found, Families: families}
}

// family holds each pair's best test, with its PValue.
type family struct {
	best  []Finding
	pairs int
}

func newFamily(screenings []*Screening, column string) family {
	best, ways := map[pair]Finding{}, map[pair][]string{}
	sharing := map[string][]int{} // for each gene, the subsets that tested all its pairs
	for i, s := range screenings {
		tests, allPairsOf := s.testsOf(column)
		for _, name := range allPairsOf {
			sharing[name] = append(sharing[name], i)
		}
		for _, t := range tests {
			key := t.pair()
			way := s.way(t.Given)
			if s.OwnPool && column == "" {
				way = fmt.Sprint("the genes of subset ", i)
			}
			ways[key] = append(ways[key], way)
			if known, ok := best[key]; !ok || t.P < known.P || t.P == known.P && known.Indirect && !t.Indirect {
				t.Context = cmp.Or(column, t.Context)
				best[key] = Finding{Subset: i, Test: t, IsColumn: column != ""}
			}
		}
	}
	f := family{pairs: len(best)}
	if len(sharing) > 0 {
		f.pairs = countPairs(screenings, sharing)
	}
	for key, finding := range best {
		for _, i := range sharing[key.a] {
			if slices.Contains(sharing[key.b], i) {
				ways[key] = append(ways[key], screenings[i].way(nil))
			}
		}
		finding.PValue = finding.P * float64(len(lists.Distinct(ways[key])))
		f.best = append(f.best, finding)
	}
	slices.SortFunc(f.best, func(x, y Finding) int {
		return cmp.Or(cmp.Compare(x.PValue, y.PValue), cmp.Compare(x.A, y.A), cmp.Compare(x.B, y.B))
	})
	return f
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

// way names what makes two tests of one pair differ: their neighbours, or their samples.
func (s *Screening) way(given []string) string { return fmt.Sprintf("%d %q", s.Samples, given) }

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

// selected returns the pairs whose q-value is at most Threshold.
func (f family) selected() []Finding {
	passed := 0
	for i, q := range fdr.QValues(lists.Map(f.best, func(f Finding) float64 { return f.PValue }), f.pairs) {
		if f.best[i].QValue = q; q <= Threshold {
			passed = i + 1
		}
	}
	cutOff := Threshold * float64(passed) / float64(max(1, f.pairs))
	for i, finding := range f.best[:passed] {
		f.best[i].leastZ = deviate(twoSided(finding.Z) / finding.PValue * cutOff)
		f.best[i].withoutPoints = finding.IsColumn && i >= MaxWithPoints
	}
	return f.best[:passed]
}
