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

// Twin is a gene that leads a group of near twins, and another's correlation with it, on normal scores.
type Twin struct {
	Gene string
	R    float64
}
