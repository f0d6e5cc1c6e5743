package findings

import "slices"

// Shortfall says that some of a subset's links could not be tested against a context, or in one level of it. Its JSON is part of the stored format.
type Shortfall struct {
	// Column is empty for the context genes, and "programmes" for those. Level is empty for a whole context.
	Column string `json:"column,omitempty"`
	Level  string `json:"level,omitempty"`
	// Untested of so many Links could not.
	Untested int `json:"untested"`
	Links    int `json:"links"`
}

func isUntested(t Test) bool { return t.Untested }

// DropUntested keeps the edges that no context gene, or no programme, could test from counting as tested, and notes their number.
func (s *Screening) DropUntested() {
	drop := func(tests *[]Test, name string) {
		links := len(*tests)
		if *tests = slices.DeleteFunc(*tests, isUntested); len(*tests) < links {
			s.Shortfalls = append(s.Shortfalls, Shortfall{Column: name, Untested: links - len(*tests), Links: links})
		}
	}
	drop(&s.Genes, "")
	drop(&s.Programmes, "programmes")
	s.Neighbours = slices.DeleteFunc(s.Neighbours, isUntested) // they are among the pool's
}

// DropUntested keeps the untested edges, and some pairs among all those of so many genes, from counting as tested.
func (c *ColumnTests) DropUntested(pairs [][2]string, genes int) {
	c.Tests = slices.DeleteFunc(c.Tests, isUntested)
	if c.NoPairs = genes > 0 && len(pairs) == genes*(genes-1)/2; !c.NoPairs {
		c.UntestedPairs = pairs
	}
}
