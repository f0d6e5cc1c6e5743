package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// The rules for genes of one name.
const (
	keepHighest      = "highest"
	keepFirst        = "first"
	takeMean         = "mean"
	takeSum          = "sum"
	refuseDuplicates = "error"
)

// namer makes the names in a matrix unique.
type namer struct {
	duplicates string // the rule for genes of one name
	verbatim   bool   // no name is taken for that of a summary
	genesIn    string
	notes      *frame.Notes

	aliases map[string][]string // the other names of each gene that is kept
	symbols map[string]string
}

// makeUnique gives every gene and sample of m a name of its own, and drops, in
// place, the rows that are not genes. aliases holds other names for each gene.
func (nm *namer) makeUnique(m *expression.Matrix, aliases [][]string) error {
	if err := nm.nameSamples(m); err != nil {
		return err
	}
	if !nm.verbatim {
		nm.dropSummarySamples(m)
	}
	copies := make(map[string][]int, len(m.Genes))
	var order, repeated, summaries []string
	nameless := 0
	for g, name := range m.Genes {
		for i := 0; name == "" && i < len(aliases); i++ {
			name = aliases[i][g]
		}
		switch {
		case name == "":
			nm.notes.LeaveOut(remarks.Gene, fmt.Sprintf("gene %d", g+1), "it has no id")
			nameless++
			continue
		case !nm.verbatim && vocabulary.IsSummary(name):
			nm.notes.LeaveOut(remarks.Gene, name, "it is a summary, not a gene")
			summaries = append(summaries, name)
			continue
		case len(copies[name]) == 0:
			order = append(order, name)
		case len(copies[name]) == 1:
			repeated = append(repeated, name)
		}
		copies[name] = append(copies[name], g)
	}
	if nameless > 0 {
		nm.notes.Warnf("%d genes have no id, and were left out", nameless)
	}
	if len(summaries) > 0 {
		nm.notes.Warnf("summaries among the genes were left out: %s", prose.QuoteSome(summaries))
	}
	if err := nm.reportDuplicates(repeated); err != nil {
		return err
	}
	nm.takeSymbols(symbols.Column(m.Genes, aliases), copies)
	// A gene moves to a place no later than its first copy, so nothing is overwritten before it is read.
	for to, name := range order {
		from := nm.combine(m, name, copies[name])
		if from != to {
			copy(m.Gene(to), m.Gene(from))
		}
		for _, g := range copies[name] {
			nm.addAliases(name, aliases, g)
		}
	}
	m.Genes, m.Values = order, m.Values[:len(order)*len(m.Samples)]
	vocabulary.WarnOfDates(m.Genes, nm.notes.Warnf)
	return nil
}

// takeSymbols gives each gene the first symbol that one of its copies has in a column, which may be nil.
func (nm *namer) takeSymbols(column []string, copies map[string][]int) {
	if column == nil {
		return
	}
	nm.symbols = map[string]string{}
	for name, rows := range copies {
		if symbol := cmp.Or(lists.Map(lists.Pick(column, rows), symbols.Cleaned)...); symbol != "" && symbol != name {
			nm.symbols[name] = symbol
		}
	}
}

func (nm *namer) addAliases(name string, aliases [][]string, g int) {
	for _, column := range aliases {
		if alias := column[g]; alias != "" && alias != name && len(nm.aliases[name]) < 64 && !slices.Contains(nm.aliases[name], alias) {
			if nm.aliases == nil {
				nm.aliases = map[string][]string{}
			}
			nm.aliases[name] = append(nm.aliases[name], alias)
		}
	}
}

func (nm *namer) reportDuplicates(names []string) error {
	switch {
	case len(names) == 0:
		return nil
	case nm.duplicates == refuseDuplicates:
		return fault.Inputf("some gene names occur more than once: %s; make them unique, or give --duplicates highest, first, mean or sum", prose.QuoteSome(names))
	}
	nm.notes.Warnf("some gene names occur more than once: %s; of each, %s (--duplicates sets the rule)", prose.QuoteSome(names), map[string]string{
		keepHighest: "the copy with the highest mean was kept",
		keepFirst:   "the first copy was kept",
		takeMean:    "the mean of the copies was taken",
		takeSum:     "the sum of the copies was taken",
	}[nm.duplicates])
	return nil
}

// combine applies the rule for duplicates to the copies of a gene, and returns the one that holds the result.
func (nm *namer) combine(m *expression.Matrix, name string, copies []int) int {
	kept := copies[0]
	if len(copies) == 1 {
		return kept
	}
	reason := "the first copy was kept"
	switch nm.duplicates {
	case keepHighest:
		kept, reason = quality.Highest(m, copies), "the copy with the highest mean was kept"
		if quality.IsUsable(m, kept) && slices.ContainsFunc(copies, func(g int) bool { return !quality.IsUsable(m, g) }) {
			reason = "of those that vary and have enough values, " + reason
		}
	case takeMean, takeSum:
		reason = "it is part of their " + nm.duplicates
		values := make([]float64, len(copies))
		for s := range m.Samples {
			for i, g := range copies {
				values[i] = m.Gene(g)[s]
			}
			sum, n := sumPresent(values)
			if nm.duplicates == takeMean || n == 0 {
				sum /= n // with no values, NaN
			}
			m.Gene(kept)[s] = sum
		}
	}
	for i, g := range copies {
		if g != kept {
			nm.notes.LeaveOut(remarks.Gene, name, fmt.Sprintf("it is copy %d of %d with this name, and %s", i+1, len(copies), reason))
		}
	}
	return kept
}

func sumPresent(values []float64) (sum, n float64) {
	for _, v := range values {
		if !math.IsNaN(v) {
			sum, n = sum+v, n+1
		}
	}
	return sum, n
}

// nameSamples names the samples that have no name, and numbers those that share one. They are all kept.
func (nm *namer) nameSamples(m *expression.Matrix) error {
	taken := make(map[string]bool, len(m.Samples))
	for _, name := range m.Samples {
		taken[name] = true
	}
	next := make(map[string]int, len(m.Samples))
	var repeated, nameless []string
	for s, name := range m.Samples {
		if name == "" {
			name = fmt.Sprintf("row%d", s+1)
			nameless = append(nameless, name)
		} else if next[name]++; next[name] == 1 {
			continue
		} else if next[name] == 2 {
			repeated = append(repeated, name)
		}
		for m.Samples[s] = name; taken[m.Samples[s]]; next[name]++ {
			if m.Samples[s] = fmt.Sprintf("%s#%d", name, next[name]); !taken[m.Samples[s]] {
				break
			}
		}
		taken[m.Samples[s]] = true
	}
	if len(nameless) > 0 {
		nm.notes.Warnf("some samples have no id, and were named after their rows: %s", prose.QuoteSome(nameless))
	}
	if len(repeated) > 0 && nm.duplicates == refuseDuplicates {
		return fault.Inputf("some sample names occur more than once: %s; make them unique, or give another rule with --duplicates", prose.QuoteSome(repeated))
	}
	if len(repeated) > 0 {
		nm.notes.Warnf("some sample names occur more than once: %s; all were kept, the later ones as NAME#2 and so on", prose.QuoteSome(repeated))
	}
	return nil
}

// dropSummarySamples drops a row of totals from a table whose rows are samples.
func (nm *namer) dropSummarySamples(m *expression.Matrix) {
	if nm.genesIn != frame.InColumns || !slices.ContainsFunc(m.Samples, vocabulary.IsSummary) {
		return
	}
	keep := make([]bool, len(m.Samples))
	for s, name := range m.Samples {
		if keep[s] = !vocabulary.IsSummary(name); !keep[s] {
			nm.notes.LeaveOut(remarks.Sample, name, "it is a summary, not a sample")
			nm.notes.Warnf("the row %s is a summary, and was left out", prose.Quote(name))
		}
	}
	m.KeepSamples(keep)
}
