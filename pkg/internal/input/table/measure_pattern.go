package table

import (
	"cmp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// pattern is some groups that each have a column for the same samples.
type pattern struct {
	samples []string
	groups  []*group
}

// patternsOf returns the patterns of two samples or more, those with the most columns and then the most samples first.
// Each has two
// groups or more. Unless a group names an abundance, a pattern must hold half of the columns.
func patternsOf(groups []*group, columns int) (patterns []pattern) {
	const mostMeasures, mostTried = 30, 200
	groups = slices.DeleteFunc(slices.Clone(groups), func(g *group) bool {
		return len(g.samples) < 2 || g.measure < vocabulary.Abundance && 2*mostMeasures*len(g.samples) < columns
	})
	if len(groups) > mostTried {
		slices.SortStableFunc(groups, func(x, y *group) int { return cmp.Compare(y.measure, x.measure) })
		groups = groups[:mostTried]
	}
	for _, anchor := range groups {
		p := pattern{samples: anchor.samples}
		for _, g := range groups {
			fits := g.place == anchor.place || g.place == unmarked
			if fits && !slices.ContainsFunc(p.samples, func(sample string) bool { _, has := g.columns[sample]; return !has }) {
				p.groups = append(p.groups, g)
			}
		}
		isNew := !slices.ContainsFunc(patterns, func(other pattern) bool { return slices.Equal(other.groups, p.groups) })
		if isNew && len(p.groups) > 1 && len(p.groups) <= mostMeasures && (p.namesAbundance() || 2*p.size() >= columns) {
			patterns = append(patterns, p)
		}
	}
	slices.SortStableFunc(patterns, func(x, y pattern) int {
		return cmp.Or(cmp.Compare(y.size(), x.size()), cmp.Compare(len(y.samples), len(x.samples)))
	})
	return patterns
}

func (p pattern) size() int { return len(p.samples) * len(p.groups) }

func (p pattern) namesAbundance() bool {
	return slices.ContainsFunc(p.groups, func(g *group) bool { return g.measure >= vocabulary.Abundance })
}

// membersOf returns the columns of one of the pattern's groups, less those of another: "Intensity L C1" is
// not the intensity of a sample "L C1". Any header could be an unmarked one, so only those of the pattern's samples count.
func (p pattern) membersOf(g *group) []member {
	isSample, taken := lists.Among(p.samples), map[int]bool{}
	for _, other := range p.groups {
		for _, sample := range p.samples {
			taken[other.columns[sample]] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(g.members), func(m member) bool { return !isSample(m.sample) && (g.place == unmarked || taken[m.column]) })
}
