package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// geneBook labels the genes of a page, and remembers their ids for its script. Everything on a page goes by the labels.
type geneBook struct {
	*symbols.Table
	ids map[string]string
}

func newGeneBook(names *symbols.Table) geneBook { return geneBook{names, map[string]string{}} }

// enter returns the labels of some genes.
func (b geneBook) enter(ids ...string) []string {
	labels := b.Labels(ids)
	for i, label := range labels {
		if label != ids[i] {
			b.ids[label] = ids[i]
		}
	}
	return labels
}

func (b geneBook) enterOne(id string) string { return b.enter(id)[0] }

func (b geneBook) enterContext(name string, kind findings.Kind) string {
	if kind != findings.Gene {
		return name
	}
	return b.enterOne(name)
}

// pairs returns each label that is no id, with its id.
func (b geneBook) pairs() [][2]string {
	return lists.Map(slices.Sorted(maps.Keys(b.ids)), func(label string) [2]string { return [2]string{label, b.ids[label]} })
}

// omissionGroup is all that was left out for one reason.
type omissionGroup struct {
	Kind   string `json:"kind"`
	Reason string `json:"reason"`
	// IsUnasked marks the genes that were not left out, but are in no gene set. IsAbsent marks names that the input lacks.
	IsUnasked bool `json:"isUnasked,omitempty"`
	IsAbsent  bool `json:"isAbsent,omitempty"`
	// Names are ids. They are fewer than Count past maxLeftOut. Symbols has one for each, which may be empty, unless none has any.
	Count   int      `json:"count"`
	Names   []string `json:"names"`
	Symbols []string `json:"symbols,omitempty"`
}

// omissionGroups skips the samples of single subsets, which their notes count.
func omissionGroups(run Run) []omissionGroup {
	groups, places, named := []omissionGroup{}, map[[2]string]int{}, 0
	add := func(o remarks.Omission, isUnasked bool) {
		key := [2]string{o.Kind, strings.TrimSpace(o.Reason + " " + o.Subset)}
		if _, isKnown := places[key]; !isKnown {
			isAbsent := o.Cause == remarks.NotInData || o.Cause == remarks.ContextNotInData
			places[key], groups = len(groups), append(groups, omissionGroup{Kind: key[0], Reason: key[1], IsUnasked: isUnasked, IsAbsent: isAbsent, Names: []string{}})
		}
		g := &groups[places[key]]
		if g.Count++; named < maxLeftOut {
			g.Names, named = append(g.Names, o.Name), named+1
		}
	}
	for _, o := range run.LeftOut {
		if o.Subset == "" || o.Kind != remarks.Sample {
			add(o, false)
		}
	}
	for _, gene := range run.Unasked {
		add(remarks.Omission{Kind: remarks.Gene, Name: gene, Reason: "in none of the subsets that were asked for"}, true)
	}
	for i, g := range groups {
		if g.Kind == remarks.Gene && run.Symbols != nil {
			groups[i].Symbols = lists.Map(g.Names, func(id string) string {
				if symbol := run.Symbols.Symbol(id); symbol != id {
					return symbol
				}
				return ""
			})
		}
	}
	return groups
}
