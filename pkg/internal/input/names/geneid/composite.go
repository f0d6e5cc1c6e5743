package geneid

import (
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
)

const (
	// A part that fits more than maxGenesOfPart genes is a label, such as a species, and not a name.
	maxGenesOfPart = 64
	// A name of more than maxParts parts is a list, and means no single gene.
	maxParts = 256
)

// findComposite returns the genes that most parts of a composite name fit.
func (x *Index) findComposite(name string) []int {
	parts := partsOf(name)
	if len(parts) == 0 || len(parts) > maxParts {
		return nil
	}
	votes, most := map[int]int{}, 0
	for _, part := range parts {
		for r := byName; r < byOwnParts; r++ {
			genes := x.lookUp(r, part)
			if len(genes) > maxGenesOfPart {
				break
			}
			genes = slices.DeleteFunc(slices.Clone(genes), func(g int) bool {
				c := compare(parts, x.comparableNames(g))
				// TP53|liver is not MYC|liver, but the protein groups A;B and B;C do share B.
				return c.contradict || c.symbolsDiffer && r >= byPart && !isGroup(name) && !slices.ContainsFunc(x.wholeNames(g), isGroup)
			})
			for _, g := range genes {
				votes[g]++
				most = max(most, votes[g])
			}
			if len(genes) > 0 {
				break
			}
		}
	}
	var best []int
	for g, n := range votes {
		if n == most {
			best = append(best, g)
		}
	}
	slices.Sort(best)
	return best
}

// wholeNames returns a gene's id and its aliases.
func (x *Index) wholeNames(g int) []string {
	return append([]string{x.genes[g]}, x.aliases[x.genes[g]]...)
}

// comparableNames returns a gene's plain names and the parts of its composite ones.
// It leaves out an id that is only a number, which may be a probe's or a row's.
func (x *Index) comparableNames(g int) (names []string) {
	for _, name := range x.wholeNames(g) {
		if parts := partsOf(name); parts != nil {
			names = append(names, parts...)
		} else if !spelling.IsDigits(name) {
			names = append(names, name)
		}
	}
	return names
}

// isGroup reports whether an id lists several genes or proteins, and not several names of one.
func isGroup(id string) bool { return strings.Contains(id, ";") || strings.Contains(id, "///") }

// comparison is how the names of two ids agree.
type comparison struct {
	// contradict is set if both have accessions of one database, and share none of them.
	contradict bool
	// symbolsDiffer is set if they share no accession, and each has a symbol that the other lacks.
	symbolsDiffer bool
}

func compare(a, b []string) comparison {
	type tally struct{ shared, onlyA, onlyB bool }
	in := func(names []string, name string) bool {
		name = Fold(name)
		return slices.ContainsFunc(names, func(other string) bool { return Fold(other) == name })
	}
	byDatabase := map[string]tally{}
	for i, name := range slices.Concat(a, b) {
		database := databaseOf(name)
		t := byDatabase[database]
		switch {
		case i < len(a) && in(b, name):
			t.shared = true
		case i < len(a):
			t.onlyA = true
		case !in(a, name):
			t.onlyB = true
		}
		byDatabase[database] = t
	}
	c := comparison{symbolsDiffer: byDatabase[""].onlyA && byDatabase[""].onlyB}
	delete(byDatabase, "")
	for _, t := range byDatabase {
		c.contradict = c.contradict || t.onlyA && t.onlyB && !t.shared
		c.symbolsDiffer = c.symbolsDiffer && !t.shared
	}
	return c
}
