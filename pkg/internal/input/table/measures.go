package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// These values of --measure name no measure.
const (
	allMeasures     = "all"      // every column is a sample
	unmarkedMeasure = "unmarked" // the columns that bear only a sample's name
)

// readOnly leaves these columns as the values, under their samples' names.
func (l *layout) readOnly(measure string, members []member) {
	samples := map[int]string{}
	for _, m := range members {
		samples[m.column] = m.sample
	}
	l.values = slices.DeleteFunc(l.values, func(c int) bool {
		_, isMember := samples[c]
		if isMember || slices.Contains(l.opts.KeepColumns, l.frame.Columns[c].Name) {
			return false
		}
		l.ignored[c] = verdict{unused, "it does not hold the measure " + prose.Quote(measure)}
		return true
	})
	l.measure, l.samples = measure, samples
}

func (g *group) label() string { return cmp.Or(g.name, unmarkedMeasure) }

func labelsOf(groups []*group) string {
	return prose.QuoteSome(lists.Distinct(lists.Map(groups, (*group).label)))
}

// findMeasure reads one measure, if each sample has several.
func (r *reading) findMeasure(f *frame.Frame, l *layout) error {
	groups := groupsOf(f, l.values)
	switch p, sure := r.measuresAmong(f, l, groups); {
	case sure:
		return r.chooseMeasure(l, *p)
	case p != nil:
		r.notes.Warnf("the headers repeat as if each sample had several measures (%s), but all columns were read as samples; --measure picks one, and --measure %s confirms this reading", labelsOf(p.groups), allMeasures)
	default:
		r.dropUnlikeColumns(f, l, groups)
	}
	return nil
}

// measuresAmong returns the pattern that may be one of measures, or nil. Sets of samples repeat in the
// same way (P1_tumour, P1_normal), so it is sure only if the words or the values show that they are not that.
func (r *reading) measuresAmong(f *frame.Frame, l *layout, groups []*group) (doubtful *pattern, sure bool) {
	const mostPatterns = 6
	patterns := patternsOf(groups, len(l.values))
	slices.SortStableFunc(patterns, func(x, y pattern) int { return cmp.Compare(y.best().measure, x.best().measure) })
	for _, p := range patterns[:min(len(patterns), mostPatterns)] {
		best, sure, possible := p.best(), false, false
		for _, g := range p.groups {
			if g != best && !areNumbered(best, g) {
				isSure, isPossible := areMeasures(best, g, r.compare(f, p, best, g))
				sure, possible = sure || isSure, possible || isPossible
			}
		}
		if sure && !r.hasOtherSamples(f, l, p, best) {
			return &p, true
		}
		if (sure || possible) && doubtful == nil {
			doubtful = &p
		}
	}
	return doubtful, false
}

// areNumbered reports whether two names differ only in their numbers, as those of replicates do.
func areNumbered(x, y *group) bool {
	const digits = "0123456789"
	return strings.Trim(x.name, digits) == strings.Trim(y.name, digits)
}

// areMeasures says whether two groups are surely, or possibly, two measures and not two sets of samples.
func areMeasures(best, other *group, likeness quality.Likeness) (sure, possible bool) {
	isAbundance := best.measure >= vocabulary.Abundance
	// SD may be a standard diet, so an abbreviation needs the values to agree.
	isSpeltOut := isAbundance && len(other.name) > 3
	sure = likeness == quality.Different || other.measure >= vocabulary.Abundance ||
		other.measure == vocabulary.Quality && (isSpeltOut || likeness == quality.Apart && (isAbundance || best.place == unmarked))
	return sure, isAbundance || likeness == quality.Apart
}

// best returns the group that is most likely to hold the expression values.
func (p pattern) best() *group {
	worth := func(g *group) int {
		switch {
		case g.measure == vocabulary.Quality:
			return -1
		case g.place == unmarked:
			return 1
		}
		return int(g.measure)
	}
	return slices.MaxFunc(p.groups, func(x, y *group) int { return cmp.Compare(worth(x), worth(y)) })
}

// compare looks at the values of two groups in a few samples.
func (r *reading) compare(f *frame.Frame, p pattern, x, y *group) quality.Likeness {
	const enough, fewValues = 4, 15
	samples := lists.Spaced(p.samples, enough)
	valuesOf := func(g *group) [][]float64 {
		return r.probe(f, lists.Map(samples, func(sample string) int { return g.columns[sample] }))
	}
	likeness := quality.CompareGroups(valuesOf(x), valuesOf(y))
	if len(samples)*f.Rows < fewValues {
		return min(likeness, quality.Apart)
	}
	return likeness
}

// chooseMeasure reads the obvious measure of a pattern, if it has one.
func (r *reading) chooseMeasure(l *layout, p pattern) error {
	best := p.best()
	// A count may be one of beads or spectra, beside an abundance whose name is not known.
	mayBeQuality := strings.HasPrefix(vocabulary.FoldMeasure(best.name), "count")
	isRival := func(g *group) bool {
		return g != best && (mayBeQuality && g.measure == vocabulary.NoMeasure ||
			g.measure == best.measure && best.place != unmarked || g.place == unmarked && best.measure < vocabulary.Preferred)
	}
	if best.measure < vocabulary.Abundance && best.place != unmarked || slices.ContainsFunc(p.groups, isRival) {
		return fault.Inputf("each of its samples (%s) has several measures: %s; pick one, as in --measure %s, or give --measure %s if every column is a sample",
			prose.QuoteSome(p.samples), labelsOf(p.groups), prose.Quote(best.label()), allMeasures)
	}
	l.readOnly(best.label(), p.membersOf(best))
	r.notes.Warnf("each sample has several measures (%s), and only %s was read; --measure picks another", labelsOf(p.groups), prose.Quote(best.label()))
	return nil
}

// others returns the columns outside some groups, and how many of them have values like those of main.
// A total over the samples, headed by a measure alone, is not counted.
func (r *reading) others(f *frame.Frame, l *layout, main member, members []member) (others []int, alike int) {
	const mostProbed = 100
	isMember := map[int]bool{}
	for _, m := range members {
		isMember[m.column] = true
	}
	others = slices.DeleteFunc(slices.Clone(l.values), func(c int) bool { return isMember[c] })
	probed := lists.Spaced(others, mostProbed)
	reference := r.probe(f, []int{main.column})
	for i, values := range r.probe(f, probed) {
		if vocabulary.MeasureOf(f.Columns[probed[i]].Name) == vocabulary.NoMeasure && quality.CompareGroups(reference, [][]float64{values}) == quality.Alike {
			alike++
		}
	}
	return others, alike * len(others) / max(1, len(probed))
}

// hasOtherSamples reports whether the true samples may lie outside a pattern, which then only sums them up (WT_mean_TPM, WT_sd).
func (r *reading) hasOtherSamples(f *frame.Frame, l *layout, p pattern, best *group) bool {
	if best.measure == vocabulary.Preferred {
		return false
	}
	var members []member
	for _, g := range p.groups {
		members = append(members, p.membersOf(g)...)
	}
	_, alike := r.others(f, l, p.membersOf(best)[0], members)
	return alike > len(p.samples)
}

// dropUnlikeColumns handles a table with one measure. Columns that lack its name, and whose values are all unlike it too, are annotations.
func (r *reading) dropUnlikeColumns(f *frame.Frame, l *layout, groups []*group) {
	groups = slices.DeleteFunc(slices.Clone(groups), func(g *group) bool { return g.measure < vocabulary.Abundance })
	if len(groups) != 1 || len(groups[0].samples) < 3 || len(groups[0].members) == len(l.values) || len(l.opts.KeepColumns) > 0 {
		return
	}
	g := groups[0]
	if others, alike := r.others(f, l, g.members[0], g.members); alike == 0 {
		l.readOnly(g.name, g.members)
		r.notes.Warnf("only the columns marked %s were read, as the others have unlike values: %s; --measure %s reads them all",
			prose.Quote(g.name), prose.QuoteSome(lists.Pick(f.Names(), others)), allMeasures)
	}
}
