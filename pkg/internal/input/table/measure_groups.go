package table

import (
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// This file groups the columns whose headers share a part, as K1.Signal and K2.Signal do.
// It goes by the headers alone, so it groups leaf_a with leaf_b as well.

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

// mark is a part of a header that may name a measure.
type mark struct {
	place place
	name  string
}

// separators part the words of a header.
const separators = " _.:-|/,()[]'\""

// group holds the columns whose headers have one mark in common.
type group struct {
	mark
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
	mark
	sample string
}

// cutsOf returns the ways to part a header in two.
func cutsOf(col frame.Column) (cuts []cut) {
	const mostWords = 6 // in a measure's name
	if col.SecondName != "" {
		return []cut{{mark{inHeader, col.Name}, col.SecondName}, {mark{inSecondHeader, col.SecondName}, col.Name}}
	}
	var before, after []string
	for i := 1; i < len(col.Name); i++ {
		if !strings.Contains(separators, col.Name[i:i+1]) || strings.Contains(separators, col.Name[i-1:i]) {
			continue
		}
		if head, tail := trimSeparators(col.Name[:i]), trimSeparators(col.Name[i:]); tail != "" {
			before, after = append(before, head), append(after, tail)
		}
	}
	for i := range before {
		if i < mostWords {
			cuts = append(cuts, cut{mark{inPrefix, before[i]}, after[i]})
		}
		if i >= len(before)-mostWords {
			cuts = append(cuts, cut{mark{inSuffix, after[i]}, before[i]})
		}
	}
	return append(cuts, cut{mark{unmarked, ""}, col.Name})
}

// trimSeparators keeps a bracket whose partner is inside, as in "[1] run" and "Abundance (scaled)".
func trimSeparators(part string) string {
	trimmed := strings.Trim(part, separators)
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

// cutsOfAll returns the cuts of each of some columns, less those whose measure no other column has.
func cutsOfAll(f *frame.Frame, columns []int) [][]cut {
	headers := lists.Map(columns, func(c int) string { return f.Columns[c].Name })
	isHeader, repeats := lists.Among(headers), map[string]int{}
	for i, header := range headers {
		// R and pandas append .1, .2 and so on to a repeated header.
		if stem := strings.TrimRight(header, "0123456789"); stem != header && strings.HasSuffix(stem, ".") && isHeader(strings.TrimRight(stem, ".")) {
			headers[i] = strings.TrimRight(stem, ".")
		}
		repeats[headers[i]]++
	}
	all, uses, lastSample := make([][]cut, len(columns)), map[mark]int{}, ""
	for i, c := range columns {
		all[i] = cutsOf(f.Columns[c])
		if repeats[headers[i]] == 1 {
			lastSample = headers[i]
		} else if lastSample != "" && f.Columns[c].SecondName == "" {
			all[i] = append(all[i], cut{mark{afterSample, headers[i]}, lastSample})
		}
		for _, k := range all[i] {
			uses[k.mark]++
		}
	}
	for i := range all {
		all[i] = slices.DeleteFunc(all[i], func(k cut) bool { return uses[k.mark] < 2 })
	}
	return all
}

// groupsOf returns the groups of some columns, in the order of their first columns.
func groupsOf(f *frame.Frame, columns []int) (groups []*group) {
	byMark, measures := map[mark]*group{}, map[string]vocabulary.Measure{}
	isMeasure := func(name string) bool {
		if _, known := measures[name]; !known {
			measures[name] = vocabulary.MeasureOf(name)
		}
		return measures[name] != vocabulary.NoMeasure
	}
	for i, cuts := range cutsOfAll(f, columns) {
		for _, k := range cuts {
			// "LFQ intensity" is not a case of "intensity", and "iBAQ peptides" not the iBAQ of a sample.
			isLonger := func(o cut) bool { return o.place == k.place && len(o.name) > len(k.name) && isMeasure(o.name) }
			if isMeasure(k.name) && k.place <= inSuffix && (slices.ContainsFunc(cuts, isLonger) || isMeasure(f.Columns[columns[i]].Name)) {
				continue
			}
			if byMark[k.mark] == nil {
				byMark[k.mark] = &group{mark: k.mark, measure: measures[k.name]}
				groups = append(groups, byMark[k.mark])
			}
			byMark[k.mark].add(columns[i], k.sample)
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
