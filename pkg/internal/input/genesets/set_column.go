package genesets

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
)

// chooseSetColumn sets t.set, and t.warning if another choice was possible.
func (t *table) chooseSetColumn() {
	t.preferTargets()
	if t.set = t.headedSetColumn(); t.set >= 0 {
		t.warnOfRival(func(c int) bool {
			return (isSetHeader(t.header[c]) || isGroupHeader(t.header[c])) && t.supportOf(c) >= probable && t.levels(c) != t.levels(t.set)
		})
		return
	}
	supports := make([]support, t.width)
	for c := range supports {
		supports[c] = t.supportOf(c)
	}
	best := slices.Index(supports, slices.Max(supports))
	switch supports[best] {
	case noGroups:
	case property, possible:
		t.warning = fmt.Sprintf(`all genes were read as one set, although %s divides them into %d groups; to get a set for each, head that column "set"`, t.describe(best), t.levels(best))
	default:
		t.set = best
		if supports[best] == probable && t.header != nil && !isDefaultHeader(t.header[best]) {
			t.warning = fmt.Sprintf(`%s was taken for the names of %d sets; head it "set" to confirm that, or remove it to get one set`, t.describe(best), t.levels(best))
		}
		t.warnOfRival(func(c int) bool { return supports[c] >= possible })
	}
}

func (t *table) warnOfRival(isRival func(c int) bool) {
	for c := range t.width {
		if c != t.set && isRival(c) {
			t.warning = fmt.Sprintf(`the sets were taken from %s, but %s could name them too; to use another column, head it "set" and remove the first`, t.describe(t.set), t.describe(c))
			return
		}
	}
}

// headedSetColumn returns the first filled column whose header names sets, or -1. It gives way to a
// finer one beside it only if it cannot be meant: it has one value, or is a branch of the Gene Ontology.
func (t *table) headedSetColumn() int {
	best := -1
	for c, name := range t.header {
		// In WGCNA's tables, GS is a gene's significance.
		if !isSetHeader(name) || t.levels(c) == 0 || strings.EqualFold(name, "gs") && t.holdsMeasurements(c) {
			continue
		}
		if best < 0 || (t.levels(best) == 1 || vocabulary.FoldHeader(t.header[best]) == "ont") && t.levels(c) > t.levels(best) {
			best = c
		}
	}
	return best
}

// preferTargets takes the genes from the targets of a network, such as one headed miRNA and target.
func (t *table) preferTargets() {
	target := slices.IndexFunc(t.header, func(name string) bool { return isGeneHeader(name) && isTargetHeader(name) })
	if target > t.gene && !slices.ContainsFunc(t.header, isSetHeader) && 3*t.levels(t.gene) <= t.levels(target) {
		t.gene = target
	}
}

var isTargetHeader = foldedMatcher(`^target$`)
