package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// This file finds annotations by their place, at an end of the samples, and by how they differ from those.

// footer counts the last rows that describe the columns, as a limit of detection does. An empty line
// sets them apart, and they lack the text, such as a plate, that every other row has beside its id.
func (l *layout) footer(id int) (int, error) {
	const mostRows = 5
	f, isDescribed := l.frame, false
	if f.Apart == 0 || f.Apart > mostRows || 2*f.Apart >= f.Rows {
		return 0, nil
	}
	for _, c := range l.labels {
		cells, err := f.Labels(c)
		if err != nil {
			return 0, err
		}
		all := cells.All()
		rows, last := all[:f.Rows-f.Apart], all[f.Rows-f.Apart:]
		if c != id && strings.Join(last, "") != "" {
			return 0, nil
		}
		isDescribed = isDescribed || c != id && !slices.Contains(rows, "")
	}
	if !isDescribed {
		return 0, nil
	}
	return f.Apart, nil
}

// dropFooter leaves out so many of the last samples.
func (r *reading) dropFooter(m *expression.Matrix, rows int) {
	if rows == 0 {
		return
	}
	first := len(m.Samples) - rows
	for _, name := range m.Samples[first:] {
		r.notes.LeaveOut(remarks.Row, name, "it follows an empty line, and lacks the descriptions that the samples have")
	}
	r.notes.Warnf("the last rows (%s) follow an empty line and lack the descriptions that the samples have, so they were left out; if they are samples, remove that line", prose.QuoteSome(m.Samples[first:]))
	m.KeepSamples(lists.Marks(len(m.Samples), func(s int) bool { return s < first }))
}

// warnOfOddEnds names the first or the last columns, if the others are numbered and they are not, and if one of them has unusual values.
// The rest of such a run are annotations too, even if their values look like a sample's, as those of a reference channel do.
func (r *reading) warnOfOddEnds(samples []string) {
	isNumbered := func(name string) bool { return strings.ContainsFunc(name, unicode.IsDigit) }
	numbered := lists.Marked(lists.Map(samples, isNumbered))
	if len(numbered) == 0 || 2*len(numbered) <= len(samples) {
		return
	}
	isUnusual := lists.Among(lists.Map(r.found.UnusualSamples, func(u quality.UnusualSample) string { return u.Sample }))
	for _, run := range [][]string{samples[:numbered[0]], samples[numbered[len(numbered)-1]+1:]} {
		if slices.ContainsFunc(run, isUnusual) && slices.ContainsFunc(run, func(name string) bool { return !isUnusual(name) }) {
			r.notes.Warnf("the columns %s were read as samples, but their place and their names set them apart, and some have unusual values; if they are annotations, leave them out with --ignore-columns", prose.QuoteSome(run))
		}
	}
}
