package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

// This file finds the repeating pattern in headers such as K1.Signal, K1.Error, K2.Signal and K2.Error.
// It goes by the headers alone, so it finds leaf_a, leaf_b, root_a and root_b as well.

// place is where the headers name a measure.
type place int

const (
	inPrefix place = iota
	inSuffix
	inHeader       // the sample is in the other header row
	inSecondHeader // the sample is in the header
	afterSample    // in a column of its own, with one header, after each sample's
	unmarked       // nowhere: the header is just the sample's name
)

// marks part the words of a header.
const marks = " _.:-|/,()[]'\""

// group holds the columns whose headers have one part in common, in one place.
type group struct {
	place place
	name  string
	// measure is what the name says.
	measure vocabulary.Measure
	// samples holds the rest of each header, once, and columns the first column that has it.
	samples []string
	columns map[string]int
	// members has all its columns, with their samples. A sample can be there twice.
	members []member
}

type member struct {
	column int
	sample string
}

// cut is one way to read a header.
type cut struct {
	place        place
	name, sample string
}

// cutsOf returns the ways to part a header in two.
func cutsOf(col frame.Column) (cuts []cut) {
	const mostWords = 6 // in a measure's name
	if col.SecondName != "" {
		return []cut{{inHeader, col.Name, col.SecondName}, {inSecondHeader, col.SecondName, col.Name}}
	}
	var before, after []string
	for i := 1; i < len(col.Name); i++ {
		if !strings.Contains(marks, col.Name[i:i+1]) || strings.Contains(marks, col.Name[i-1:i]) {
			continue
		}
		if head, tail := trimMarks(col.Name[:i]), trimMarks(col.Name[i:]); tail != "" {
			before, after = append(before, head), append(after, tail)
		}
	}
	for i := range before {
		if i < mostWords {
			cuts = append(cuts, cut{inPrefix, before[i], after[i]})
		}
		if i >= len(before)-mostWords {
			cuts = append(cuts, cut{inSuffix, after[i], before[i]})
		}
	}
	return append(cuts, cut{unmarked, "", col.Name})
}

// trimMarks keeps a bracket whose partner is inside, as in "[1] run" and "Abundance (scaled)".
func trimMarks(part string) string {
	trimmed := strings.Trim(part, marks)
	for _, pair := range []string{"()", "[]"} {
		opens, closes := strings.Count(trimmed, pair[:1]), strings.Count(trimmed, pair[1:])
		if opens > closes {
			trimmed += pair[1:]
		} else if opens < closes {
			trimmed = pair[:1] + trimmed
		}
	}
	return trimmed
}

// copyNumber is what R and pandas append to a repeated header.
var copyNumber = regexp.MustCompile(`\.+\d+$`)

// groupsOf returns the groups of some columns, in the order of their first columns.
func groupsOf(f *frame.Frame, columns []int) (groups []*group) {
	headers := lists.Map(columns, func(c int) string { return f.Columns[c].Name })
	isHeader, repeats := lists.Among(headers), map[string]int{}
	for i, header := range headers {
		if original := copyNumber.ReplaceAllString(header, ""); isHeader(original) {
			headers[i] = original
		}
		repeats[headers[i]]++
	}
	byName, measures := map[cut]*group{}, map[string]vocabulary.Measure{}
	measureOf := func(name string) vocabulary.Measure {
		if _, known := measures[name]; !known {
			measures[name] = vocabulary.MeasureOf(name)
		}
		return measures[name]
	}
	lastSample := ""
	for i, c := range columns {
		cuts := cutsOf(f.Columns[c])
		if repeats[headers[i]] == 1 {
			lastSample = headers[i]
		} else if lastSample != "" && f.Columns[c].SecondName == "" {
			cuts = append(cuts, cut{afterSample, headers[i], lastSample})
		}
		for _, k := range cuts {
			// "LFQ intensity" is not a case of "intensity", and "iBAQ peptides" not the iBAQ of a sample.
			isLonger := func(o cut) bool {
				return o.place == k.place && len(o.name) > len(k.name) && measureOf(o.name) != vocabulary.NoMeasure
			}
			if k.place <= inSuffix && measureOf(k.name) != vocabulary.NoMeasure && (slices.ContainsFunc(cuts, isLonger) || measureOf(headers[i]) != vocabulary.NoMeasure) {
				continue
			}
			key := cut{place: k.place, name: k.name}
			if byName[key] == nil {
				byName[key] = &group{place: k.place, name: k.name, measure: measureOf(k.name)}
				groups = append(groups, byName[key])
			}
			byName[key].add(c, k.sample)
		}
	}
	return groups
}

func (g *group) add(column int, sample string) {
	g.members = append(g.members, member{column, sample})
	if g.columns == nil {
		g.columns = map[string]int{}
	}
	if _, has := g.columns[sample]; !has {
		g.columns[sample], g.samples = column, append(g.samples, sample)
	}
}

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
