// Package namematch tells when two spellings are one name: of a sample in a matrix and in a
// sample sheet, or of a level in a column. It judges names only, and reads no files.
package namematch

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Pair is a sample with the ids that name it.
type Pair struct {
	Sample int
	// IDs has one entry, unless the sample is a short TCGA barcode that several longer ones begin with.
	IDs  []int
	Rule Rule
}

// Result is the outcome of matching a list of ids. Its size depends on the ids, and not on the samples.
type Result struct {
	// Pairs are in the order of the samples.
	Pairs []Pair
	// Ambiguous holds the samples that a rule could not pair one to one, each with the ids that fit it.
	Ambiguous map[int][]int
}

// Count returns the number of samples that a rule matched.
func (r Result) Count(rule Rule) (n int) {
	for _, p := range r.Pairs {
		if p.Rule == rule {
			n++
		}
	}
	return n
}

// Leeway says how far an id may differ from a sample's name.
type Leeway int

// The degrees of leeway.
const (
	ExactOnly Leeway = iota
	// Loose allows every rule, but does not take S1 for 1: any column of numbers would then name the samples.
	Loose
	// LooseNumbers allows that too. It is for a column that is known to hold ids.
	LooseNumbers
)

// Samples matches lists of ids with the samples of one matrix. It is not safe for concurrent use.
type Samples struct {
	names  []string
	places map[string]int
	// These are built when they are first needed.
	byKey    []map[string][]int // for each of keyRules
	barcodes map[string][]int
	affixed  *affixed
}

// NewSamples takes distinct names.
func NewSamples(names []string) *Samples {
	return &Samples{names: names, places: lists.Places(names), byKey: make([]map[string][]int, len(keyRules))}
}

// Match pairs the samples with distinct ids: exactly, and then by ever looser rules among those
// that are left. The order of the ids makes no difference, and the time is near-linear.
func (s *Samples) Match(ids []string, leeway Leeway) Result {
	m := &matching{Samples: s, ids: ids, sampleDone: map[int]bool{}, idDone: make([]bool, len(ids))}
	m.Ambiguous = map[int][]int{}
	for i, id := range ids {
		if sample, ok := s.places[id]; ok {
			m.add(sample, Exact, i)
		}
	}
	mostlyExact := 2*len(m.Pairs) > len(s.names)
	if leeway != ExactOnly {
		for r := 0; r < len(keyRules) && m.isOpen(); r++ {
			m.matchByKey(r, mostlyExact)
		}
		if m.isOpen() {
			m.matchBarcodes()
		}
		if m.isOpen() {
			m.matchAffixes(leeway == LooseNumbers)
		}
	}
	slices.SortFunc(m.Pairs, func(a, b Pair) int { return cmp.Compare(a.Sample, b.Sample) })
	return m.Result
}

// matching is a call of Match in progress. A name is done once it is matched or found ambiguous.
type matching struct {
	*Samples
	Result
	ids        []string
	sampleDone map[int]bool
	idDone     []bool
}

func (m *matching) isOpen() bool { return len(m.sampleDone) < len(m.names) }

func (m *matching) add(sample int, rule Rule, ids ...int) {
	m.Pairs = append(m.Pairs, Pair{sample, ids, rule})
	m.markDone(ids, sample)
}

func (m *matching) markDone(ids []int, samples ...int) {
	for _, id := range ids {
		m.idDone[id] = true
	}
	for _, sample := range samples {
		m.sampleDone[sample] = true
	}
}

func (m *matching) matchByKey(r int, mostlyExact bool) {
	rule := keyRules[r]
	if m.byKey[r] == nil {
		m.byKey[r] = m.groupSamples(rule.key)
	}
	samples, ids := m.byKey[r], groupBy(m.ids, rule.key)
	// Where one file has both a2 and A2, letter case tells samples apart, and so a1 is not A1.
	if mostlyExact && rule.Rule != RNames && (hasTwins(samples) || hasTwins(ids)) {
		return
	}
	m.pairGroups(samples, ids, rule.Rule, rule.accepts)
}

// pairGroups pairs the sample and the id of each key that has just one of each left.
func (m *matching) pairGroups(samplesOf, idsOf map[string][]int, rule Rule, accepts func(a, b string) bool) {
	for key, ids := range idsOf {
		if samplesOf[key] == nil {
			continue
		}
		samples := slices.DeleteFunc(slices.Clone(samplesOf[key]), func(s int) bool { return m.sampleDone[s] })
		ids = slices.DeleteFunc(ids, func(id int) bool { return m.idDone[id] })
		switch {
		case len(samples) == 0 || len(ids) == 0:
		case len(samples) > 1 || len(ids) > 1:
			for _, sample := range samples {
				m.Ambiguous[sample] = ids
			}
			m.markDone(ids, samples...)
		case accepts == nil || accepts(m.names[samples[0]], m.ids[ids[0]]):
			m.add(samples[0], rule, ids[0])
		}
	}
}

var numberedRepeat = regexp.MustCompile(`^(.+)#\d+$`)

// groupSamples leaves out NAME#2, which is what the reader of a matrix calls the second
// sample named NAME. It need not be the sheet's NAME.2 or NAME_2.
func (s *Samples) groupSamples(key func(string) string) map[string][]int {
	return groupBy(s.names, func(name string) string {
		if parts := numberedRepeat.FindStringSubmatch(name); parts != nil {
			if _, repeats := s.places[parts[1]]; repeats {
				return ""
			}
		}
		return key(name)
	})
}

// groupBy lists the places of the names that have each key. Empty names and keys are left out.
func groupBy(names []string, key func(string) string) map[string][]int {
	groups := map[string][]int{}
	for i, name := range names {
		if name == "" {
			continue
		}
		if k := key(name); k != "" {
			groups[k] = append(groups[k], i)
		}
	}
	return groups
}

func hasTwins(groups map[string][]int) bool {
	for _, group := range groups {
		if len(group) > 1 {
			return true
		}
	}
	return false
}
