// Package geneid matches the names that people give genes with those in a matrix.
package geneid

import (
	"regexp"
	"slices"
	"strings"
)

// Only these ids have versions. In a name such as AKT.1 or RP11-34P13.7 the suffix tells genes apart.
var versioned = regexp.MustCompile(`^(ENS[A-Z]*\d{6,}|[NX][MRP]_\d+)\.\d+$`)

// Index finds the genes of a matrix by the names that gene sets use.
type Index struct {
	exact, alias, folded map[string][]int
}

// NewIndex indexes genes by their names, and by the aliases that other id columns give them.
func NewIndex(genes []string, aliases map[string][]string) *Index {
	x := &Index{map[string][]int{}, map[string][]int{}, map[string][]int{}}
	add := func(index map[string][]int, name string, g int) {
		if known := index[name]; len(known) == 0 || known[len(known)-1] != g {
			index[name] = append(known, g)
		}
	}
	for g, name := range genes {
		add(x.exact, name, g)
		add(x.folded, Fold(name), g)
		for _, alias := range aliases[name] {
			add(x.alias, alias, g)
			add(x.folded, Fold(alias), g)
		}
	}
	return x
}

// Fold drops letter case and an id's version, so that two spellings of one id are equal.
func Fold(name string) string {
	name = strings.ToUpper(strings.TrimSpace(name))
	if strings.Contains(name, ".") {
		return versioned.ReplaceAllString(name, "$1")
	}
	return name
}

// Find returns the genes that fit a name best: by their own name, or else by an
// alias, or else regardless of letter case and version. More than one means
// that the name is ambiguous.
func (x *Index) Find(name string) []int {
	if genes := x.exact[name]; genes != nil {
		return genes
	}
	if genes := x.alias[name]; genes != nil {
		return genes
	}
	return x.folded[Fold(name)]
}

// Match is what became of the names in one gene set.
type Match struct {
	// Genes are the distinct genes that were found, in the order of the matrix.
	Genes []int
	// Absent names fit no gene, and Ambiguous ones fit several. Neither is in Genes.
	Absent, Ambiguous []string
}

// Match looks up all names of a gene set.
func (x *Index) Match(names []string) Match {
	var m Match
	for _, name := range names {
		switch genes := x.Find(name); len(genes) {
		case 0:
			m.Absent = append(m.Absent, name)
		case 1:
			m.Genes = append(m.Genes, genes[0])
		default:
			m.Ambiguous = append(m.Ambiguous, name)
		}
	}
	slices.Sort(m.Genes)
	m.Genes = slices.Compact(m.Genes)
	return m
}
