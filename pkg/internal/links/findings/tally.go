package findings

import (
	"cmp"
	"slices"
)

// Tally counts the findings of one context.
type Tally struct {
	Context string
	Kind    Kind
	// Of its Links, so many are WithCaveat.
	Links, WithCaveat int
	// Twin names a context gene with more links that this one is much like, if there is one.
	Twin Twin
}

// ByContext ranks the contexts by their findings without a caveat, and then by all. Every column that was tested is
// in it, with or without any. Of contexts with equally many, the one with the best finding is first.
func (s *Selection) ByContext() (tallies []Tally) {
	places := map[Tally]int{}
	add := func(context string, kind Kind, links int, caveats Caveats) {
		key := Tally{Context: context, Kind: kind}
		if _, known := places[key]; !known {
			places[key], tallies = len(tallies), append(tallies, key)
			if kind == Gene {
				tallies[places[key]].Twin = s.TwinOf[context]
			}
		}
		if tallies[places[key]].Links += links; caveats != 0 {
			tallies[places[key]].WithCaveat++
		}
	}
	for _, f := range s.Findings {
		add(f.Context, f.Kind, 1, f.Caveats())
	}
	for _, family := range s.Families {
		if family.Column != "" {
			add(family.Column, Column, 0, 0)
		}
	}
	slices.SortStableFunc(tallies, func(x, y Tally) int {
		return cmp.Or(cmp.Compare(y.Links-y.WithCaveat, x.Links-x.WithCaveat), cmp.Compare(y.Links, x.Links))
	})
	return tallies
}

// Twin is a gene that leads a group of near twins, and another's correlation with it, on normal scores.
type Twin struct {
	Gene string
	R    float64
}
