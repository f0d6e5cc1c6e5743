package namematch

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// FoldLabel evens out letter case, the marks between words, and the ways to write a number. A sign stays, as in ER+ and ER-.
func FoldLabel(label string) string {
	const exactDigits = 15 // longer ids may round to one number
	if x, err := strconv.ParseFloat(label, 64); err == nil && len(label) <= exactDigits {
		return strconv.FormatFloat(x+0, 'g', -1, 64)
	}
	return cmp.Or(withoutZeros(foldMarks(label)), label)
}

// longForms lists the folded labels that a usual abbreviation or variant may stand for.
var longForms = map[string][]string{
	"m": {"male"}, "f": {"female"}, "y": {"yes"}, "n": {"no", "normal"}, "t": {"true", "tumor", "tumour"}, "tumor": {"tumour"},
	"pos": {"positive"}, "neg": {"negative"}, "+": {"positive", "pos"}, "-": {"negative", "neg"},
	"ctrl": {"control"}, "ctl": {"control", "ctrl"}, "wt": {"wildtype"}, "ko": {"knockout"}, "mut": {"mutant", "mutated"}, "unk": {"unknown"},
}

// Lookalikes returns the groups of levels that may be one level in several spellings: those that FoldLabel
// joins, a usual abbreviation and its word, and a rare level that is one typing error from a common one.
// It takes a label for each sample, and ignores empty ones.
func Lookalikes(labels []string) (groups [][]string) {
	const mostLevelsForTypos = 200
	sizes := map[string]int{}
	for _, label := range labels {
		sizes[label]++
	}
	delete(sizes, "")
	levels := slices.Sorted(maps.Keys(sizes))
	byKey := groupBy(levels, FoldLabel)
	join := func(from, to string) {
		if from != to && byKey[from] != nil && byKey[to] != nil {
			byKey[to] = append(byKey[to], byKey[from]...)
			delete(byKey, from)
		}
	}
	for _, rare := range levels {
		if sizes[rare] > 2 || len(levels) > mostLevelsForTypos {
			continue
		}
		for _, common := range levels {
			if sizes[common] >= 5*sizes[rare] && isTypo(rare, common) {
				join(FoldLabel(rare), FoldLabel(common))
			}
		}
	}
	for _, short := range slices.Sorted(maps.Keys(longForms)) {
		for _, long := range longForms[short] {
			join(short, long)
		}
	}
	for _, places := range byKey {
		if len(places) > 1 {
			slices.Sort(places)
			group := make([]string, len(places))
			for i, place := range places {
				group[i] = levels[place]
			}
			groups = append(groups, group)
		}
	}
	slices.SortFunc(groups, slices.Compare)
	return groups
}

// isTypo reports whether one small letter was dropped, added, changed or swapped with the next, in a word
// of four letters or more. Levels that really differ do so in a digit, a capital, or a word's first or last letter.
func isTypo(rare, common string) bool {
	a, b := []rune(rare), []rune(common)
	start, end := 0, 0
	for start < min(len(a), len(b)) && a[start] == b[start] {
		start++
	}
	for end < min(len(a), len(b))-start && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	got, want := a[start:len(a)-end], b[start:len(b)-end]
	from, to := start, len(b)-end
	for from > 0 && unicode.IsLetter(b[from-1]) {
		from--
	}
	for to < len(b) && unicode.IsLetter(b[to]) {
		to++
	}
	isStage := strings.HasPrefix(strings.ToLower(string(b[from:to])), "ii")
	if to-from < 4 || from == start || isStage || slices.ContainsFunc(slices.Concat(got, want), func(r rune) bool { return !unicode.IsLower(r) }) {
		return false
	}
	switch {
	case len(got) == 1 && len(want) == 1:
		return start+1 < to
	case len(got) == 2 && len(want) == 2:
		return got[0] == want[1] && got[1] == want[0]
	}
	return len(got)+len(want) == 1
}
