package findings

import (
	"cmp"
	"slices"
)

// Tally counts the findings of one context.
type Tally struct {
	Context  string
	IsColumn bool
	Links    int
	// Twin names a context gene with more links that this one is much like, if there is one.
	Twin Twin
}

// ByContext ranks the contexts by their findings. Every column that was tested is
// in it, with or without any. Of contexts with equally many, the one with the best finding is first.
func (s *Selection) ByContext() (tallies []Tally) {
	places := map[Tally]int{}
	add := func(context string, isColumn bool, links int) {
		key := Tally{Context: context, IsColumn: isColumn}
		if _, known := places[key]; !known {
			places[key], tallies = len(tallies), append(tallies, key)
			if !isColumn {
				tallies[places[key]].Twin = s.TwinOf[context]
			}
		}
		tallies[places[key]].Links += links
	}
	for _, f := range s.Findings {
		add(f.Context, f.IsColumn, 1)
	}
	for _, family := range s.Families {
		if family.Column != "" {
			add(family.Column, true, 0)
		}
	}
	slices.SortStableFunc(tallies, func(x, y Tally) int { return cmp.Compare(y.Links, x.Links) })
	return tallies
}

// Family is the tests whose false discovery rate is controlled together: those of
// all context genes, or those of one column.
type Family struct {
	// Column is empty for the genes.
	Column string
	// Pairs counts the gene pairs that were tested, and Findings those that were selected.
	Pairs, Findings int
}

// Selection is what holds of a whole run.
type Selection struct {
	// Findings are in order, best first.
	Findings []Finding
	// Families begin with that of the genes.
	Families []Family
	// Unmeasurable are the tests that were selected, and then dropped from Findings.
	Unmeasurable []Finding
	// TwinOf has the leading twin of each context gene that has one. FindTwins sets it.
	TwinOf map[string]Twin
}

// DropUnmeasurable moves the findings that Describe could not measure to Unmeasurable. The others keep their q-values.
func (s *Selection) DropUnmeasurable() {
	for i := range s.Findings {
		if f := &s.Findings[i]; f.IsUnmeasurable {
			s.Unmeasurable = append(s.Unmeasurable, *f)
			family := slices.IndexFunc(s.Families, func(family Family) bool { return f.IsColumn && family.Column == f.Context })
			s.Families[max(0, family)].Findings--
		}
	}
	s.Findings = slices.DeleteFunc(s.Findings, func(f Finding) bool { return f.IsUnmeasurable })
}

// Twin is a gene that leads a group of near twins, and another's correlation with it, on normal scores.
type Twin struct {
	Gene string
	R    float64
}
