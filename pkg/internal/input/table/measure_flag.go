package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// takeMeasure reads the columns that --measure names: those with it at an end of their headers, or else anywhere in them.
func (l *layout) takeMeasure(name string) error {
	groups, folded := groupsOf(l.frame, l.values), vocabulary.FoldMeasure(name)
	patterns := patternsOf(groups, len(l.values))
	var named, containing []*group
	for _, g := range groups {
		switch own := vocabulary.FoldMeasure(g.name); {
		case g.place == unmarked:
		case own == folded:
			named = append(named, g)
		case g.measure != vocabulary.NoMeasure && strings.Contains(own, folded):
			containing = append(containing, g)
		}
	}
	for _, p := range patterns {
		if i := slices.IndexFunc(p.groups, func(g *group) bool { return g.place == unmarked }); i >= 0 && name == unmarkedMeasure {
			l.readOnly(name, p.membersOf(p.groups[i]))
			return nil
		}
	}
	if len(named) == 0 && len(containing) > 1 {
		return fault.Inputf("--measure %s could mean any of %s; give one of them", prose.Quote(name), labelsOf(containing))
	}
	if candidates := slices.Concat(named, containing); len(candidates) > 0 {
		g := slices.MaxFunc(candidates[:max(1, len(named))], func(x, y *group) int { return cmp.Compare(len(x.members), len(y.members)) })
		members := g.members
		// Only a measure of another name can show which columns are of the same samples.
		isOther := func(other *group) bool { return !strings.Contains(other.name, g.name) }
		if i := slices.IndexFunc(patterns, func(p pattern) bool { return slices.Contains(p.groups, g) && slices.ContainsFunc(p.groups, isOther) }); i >= 0 {
			members = patterns[i].membersOf(g)
		}
		l.readOnly(g.name, members)
		return nil
	}
	var members []member
	for _, c := range l.values {
		if before, after, found := strings.Cut(l.frame.Columns[c].Name, name); found && trimSeparators(before+after) != "" {
			members = append(members, member{c, trimSeparators(strings.TrimRight(before, separators) + after)})
		}
	}
	if len(members) > 0 {
		l.readOnly(name, members)
		return nil
	}
	known := "the columns of numbers are " + prose.QuoteSome(lists.Map(l.values, func(c int) string { return l.frame.Columns[c].Name }))
	if i := slices.IndexFunc(patterns, pattern.namesAbundance); i >= 0 {
		known = "its measures are " + labelsOf(patterns[i].groups)
	}
	return fault.Inputf("no column of numbers has the measure %s; %s", prose.Quote(name), known)
}
