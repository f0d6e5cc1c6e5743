package findings

import "slices"

// Selection is what holds of a whole run.
type Selection struct {
	// Findings are in order, best first.
	Findings []Finding
	// Families begin with that of the genes.
	Families []Family
	// Edges has the best test of each edge in each family, significant or not, best first.
	Edges []EdgeTest
	// Unmeasurable are the tests that were selected, and then dropped from Findings.
	Unmeasurable []Finding
	// Shortfalls has those of each subset.
	Shortfalls [][]Shortfall
	// TwinOf has the leading twin of each context gene that has one. selection.FindTwins sets it.
	TwinOf map[string]Twin
}

// Family is the tests whose false discovery rate is controlled together: those of all context
// genes, of all programmes, or of one column.
type Family struct {
	Kind   Kind
	Column string
	// OfNeighbours tells the common neighbours from a pool of context genes that adds to them.
	OfNeighbours bool
	// Pairs counts the gene pairs that were tested, and Findings those that were selected.
	Pairs, Findings int
}

// DropUnmeasurable moves the findings that could not be measured to Unmeasurable. The others keep their q-values.
func (s *Selection) DropUnmeasurable() {
	for i := range s.Findings {
		if f := &s.Findings[i]; f.IsUnmeasurable {
			s.Unmeasurable = append(s.Unmeasurable, *f)
			s.Families[f.Family].Findings--
		}
	}
	s.Findings = slices.DeleteFunc(s.Findings, func(f Finding) bool { return f.IsUnmeasurable })
}

// EdgeTest is a test with the p-value and the q-value that it has in the run, as in a Finding.
type EdgeTest struct {
	Test
	Subset         int
	Kind           Kind
	PValue, QValue float64
}
