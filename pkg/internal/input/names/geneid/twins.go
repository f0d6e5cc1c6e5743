package geneid

import "slices"

// Avoiding returns an index in which an unusable gene gives way to a usable twin: a gene that
// the name fits as well, or fits by a weaker rule and in the same letter case. A name
// that has no usable gene still finds the unusable ones.
func (x *Index) Avoiding(isUnusable func(gene int) bool) *Index {
	avoiding := *x
	avoiding.isUnusable = isUnusable
	return &avoiding
}

// preferUsable takes the genes that name fits by the rule first, which is the strongest that finds any.
func (x *Index) preferUsable(name string, first rule, genes []int) []int {
	if !slices.ContainsFunc(genes, x.isUnusable) {
		return genes
	}
	if usable := slices.DeleteFunc(slices.Clone(genes), x.isUnusable); len(usable) > 0 {
		return usable
	}
	spelled := map[string]bool{}
	for _, g := range genes {
		for _, s := range x.spellings(g, name) {
			spelled[s] = true
		}
	}
	for r := first + 1; r <= byOwnParts; r++ {
		twins := slices.DeleteFunc(slices.Clone(x.lookUp(r, name)), func(g int) bool {
			return x.isUnusable(g) || !slices.ContainsFunc(x.spellings(g, name), func(s string) bool { return spelled[s] })
		})
		if len(twins) > 0 {
			return twins
		}
	}
	return genes
}

// spellings returns how a gene's own names write name or its parts, without versions.
func (x *Index) spellings(g int, name string) (found []string) {
	wanted := map[string]bool{Fold(name): true}
	for _, part := range partsOf(name) {
		wanted[Fold(part)] = true
	}
	for _, whole := range x.wholeNames(g) {
		for _, own := range append(partsOf(whole), whole) {
			if wanted[Fold(own)] {
				found = append(found, withoutVersion(own))
			}
		}
	}
	return found
}
