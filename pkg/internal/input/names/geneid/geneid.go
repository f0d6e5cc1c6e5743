// Package geneid matches the names that people give genes with those in a matrix.
package geneid

import (
	"regexp"
	"slices"
	"strings"
)

// Only these ids have versions. In a name such as AKT.1 or RP11-34P13.7 the suffix tells genes apart.
var versioned = regexp.MustCompile(`^(ENS[A-Z]*\d{6,}|[NX][MRP]_\d+)\.\d+$`)

// rule is a way in which a name can fit a gene.
type rule int

// The rules, from the strongest to the weakest.
const (
	byName       rule = iota
	byAlias           // the gene's entry in another id column
	byFolded          // either of these, regardless of letter case and version
	byPart            // a part of the gene's composite id or alias
	byFoldedPart      // the same, regardless of letter case and version
	byOwnParts        // the name is composite itself, and its parts fit
)

// Index finds the genes of a matrix by the names that gene sets use.
type Index struct {
	genes      []string
	aliases    map[string][]string
	byRule     [byOwnParts]map[string][]int
	isUnusable func(gene int) bool // may be nil
}

// NewIndex indexes genes by their names, by the aliases that other id columns give them, and by the parts of both.
func NewIndex(genes []string, aliases map[string][]string) *Index {
	x := &Index{genes: slices.Clone(genes), aliases: aliases}
	for r := range x.byRule {
		x.byRule[r] = make(map[string][]int, len(genes))
	}
	add := func(r rule, name string, g int) {
		if known := x.byRule[r][name]; len(known) == 0 || known[len(known)-1] != g {
			x.byRule[r][name] = append(known, g)
		}
	}
	addWhole := func(r rule, name string, g int) {
		add(r, name, g)
		add(byFolded, Fold(name), g)
		for _, part := range partsOf(name) {
			add(byPart, part, g)
			add(byFoldedPart, Fold(part), g)
		}
	}
	for g, name := range genes {
		addWhole(byName, name, g)
		for _, alias := range aliases[name] {
			addWhole(byAlias, alias, g)
		}
	}
	return x
}

// Fold drops letter case and an id's version, so that two spellings of one id are equal.
func Fold(name string) string { return withoutVersion(strings.ToUpper(strings.TrimSpace(name))) }

func withoutVersion(name string) string {
	if dot := strings.LastIndexByte(name, '.'); dot >= 0 && (strings.HasPrefix(name, "ENS") && isStableID(name) || versioned.MatchString(name)) {
		return name[:dot]
	}
	return name
}

// Find returns the genes that fit a name best: by their own name, or else by an alias,
// or else regardless of letter case and version, or else by a part of a composite
// id such as "TP53 (7157)". More than one means that the name is ambiguous.
func (x *Index) Find(name string) []int {
	for r := byName; r <= byOwnParts; r++ {
		switch genes := x.lookUp(r, name); {
		case len(genes) == 0:
		case x.isUnusable == nil:
			return genes
		default:
			return x.preferUsable(name, r, genes)
		}
	}
	return nil
}

// FitsWhole reports whether a name fits some gene without the splitting of any composite id.
func (x *Index) FitsWhole(name string) bool { return x.lookUp(byFolded, name) != nil }

func (x *Index) lookUp(r rule, name string) []int {
	switch r {
	case byOwnParts:
		return x.findComposite(name)
	case byFolded, byFoldedPart:
		name = Fold(name)
	}
	return x.byRule[r][name]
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
