package findings

import "slices"

// Selection is what holds of a whole run.
type Selection struct {
	// Findings are in order, best first.
	Findings []Finding
	// Families begin with that of the genes.
	Families []Family
	// Unmeasurable are the tests that were selected, and then dropped from Findings.
	Unmeasurable []Finding
	// Shortfalls has those of each subset.
	Shortfalls [][]Shortfall
	// TwinOf has the leading twin of each context gene that has one. selection.FindTwins sets it.
	TwinOf map[string]Twin
}

// Family is the tests whose false discovery rate is controlled together: those of
// all context genes, or those of one column.
type Family struct {
	// Column is empty for the genes.
	Column string
	// Pairs counts the gene pairs that were tested, and Findings those that were selected.
	Pairs, Findings int
}

// DropUnmeasurable moves the findings that could not be measured to Unmeasurable. The others keep their q-values.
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
