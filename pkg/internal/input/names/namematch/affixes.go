package namematch

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// affix is a prefix and a suffix, of which one may be empty.
type affix struct{ prefix, suffix string }

// strip returns what lies between the two, or "" if the name lacks either.
func (a affix) strip(name string) string {
	name, hasPrefix := strings.CutPrefix(name, a.prefix)
	name, hasSuffix := strings.CutSuffix(name, a.suffix)
	if !hasPrefix || !hasSuffix {
		return ""
	}
	return name
}

// affixed is a list of names with the affixes that nearly all of them share.
type affixed struct {
	affixes []affix
	// probes are a few of the names, on which each affix is tried.
	probes []string
}

func findAffixes(names []string) *affixed {
	const mostProbes = 200
	sorted := slices.DeleteFunc(slices.Sorted(slices.Values(names)), func(name string) bool { return name == "" })
	found := &affixed{}
	if len(sorted) < 2 {
		return found
	}
	for i := 0; i < len(sorted); i += 1 + len(sorted)/mostProbes {
		found.probes = append(found.probes, sorted[i])
	}
	suffixes := lists.Map(sharedStarts(slices.Sorted(slices.Values(lists.Map(sorted, reversed))), false), reversed)
	for _, prefix := range sharedStarts(sorted, true) {
		for _, suffix := range suffixes {
			if prefix+suffix != "" {
				found.affixes = append(found.affixes, affix{prefix, suffix})
			}
		}
	}
	return found
}

// sharedStarts returns "" and the starts that nearly all sorted names share. Each ends with a mark or, if
// beforeDigit is set, between a letter and a digit. Each has a letter, so that P1_2 never becomes P1.
func sharedStarts(sorted []string, beforeDigit bool) []string {
	const mostStarts = 8
	// A tenth at either end may differ, as a pooled sample or a footnote does.
	spare := (len(sorted) + 4) / 10
	first, last := []rune(sorted[spare]), []rune(sorted[len(sorted)-1-spare])
	var starts []string
	hasLetter := false
	for i := 0; i+1 < min(len(first), len(last)) && first[i] == last[i]; i++ {
		hasLetter = hasLetter || unicode.IsLetter(first[i])
		if hasLetter && (!isAlphanumeric(first[i]) || beforeDigit && unicode.IsLetter(first[i]) && unicode.IsDigit(first[i+1])) {
			starts = append(starts, string(first[:i+1]))
		}
		if len(starts) > mostStarts {
			starts = starts[1:]
		}
	}
	return append([]string{""}, starts...)
}

func reversed(text string) string {
	runes := []rune(text)
	slices.Reverse(runes)
	return string(runes)
}

// best returns the affix without which the most names have one of the other side's keys.
func (a *affixed) best(key func(string) string, others map[string][]int) (best affix, ok bool) {
	most := 0
	for _, candidate := range a.affixes {
		found := 0
		for _, name := range a.probes {
			if others[key(candidate.strip(name))] != nil {
				found++
			}
		}
		if found > most {
			best, most = candidate, found
		}
	}
	return best, most > 0
}

// matchAffixes strips an affix from the samples, or else from the ids. It never
// strips both, since P1_tumour is not P1_normal.
func (m *matching) matchAffixes(bareNumbers bool) {
	key := func(name string) string {
		if folded := foldName(name); bareNumbers || strings.ContainsFunc(folded, unicode.IsLetter) {
			return folded
		}
		return ""
	}
	if m.affixed == nil {
		m.affixed = findAffixes(m.names)
	}
	ids := groupBy(m.ids, key)
	if a, ok := m.affixed.best(key, ids); ok {
		m.pairIfMost(a, m.groupSamples(func(name string) string { return key(a.strip(name)) }), ids)
		return
	}
	samples := m.folded()
	if a, ok := findAffixes(m.ids).best(key, samples); ok {
		m.pairIfMost(a, samples, groupBy(m.ids, func(id string) string { return key(a.strip(id)) }))
	}
}

// pairIfMost pairs names by an affix only if that explains at least half of the shorter list.
// An affix that some sample has in both files is a part of the names, and stays.
func (m *matching) pairIfMost(a affix, samples, ids map[string][]int) {
	for _, p := range m.Pairs {
		if a.strip(m.names[p.Sample]) != "" && a.strip(m.ids[p.IDs[0]]) != "" {
			return
		}
	}
	shared := 0
	for key := range ids {
		if samples[key] != nil {
			shared++
		}
	}
	if shared >= 2 && 2*shared >= min(len(m.names), len(m.ids)) {
		m.pairGroups(samples, ids, Affix, nil)
	}
}

// folded returns the samples by foldName, as the rule Zeros has grouped them.
func (s *Samples) folded() map[string][]int {
	return s.byKey[slices.IndexFunc(keyRules, func(r keyRule) bool { return r.Rule == Zeros })]
}
