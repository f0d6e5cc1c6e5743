package dataset

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

func (s *sheet) has(column string) bool {
	return s != nil && column != "" && (s.IDColumn == column || slices.Contains(s.Columns, column))
}

// readSubjects sets Subjects, from the first of some sheets that has their column, and Groupings. It follows the last step that drops samples.
func (d *Dataset) readSubjects(name string, sheets ...*sheet) error {
	for _, s := range slices.DeleteFunc(sheets, func(s *sheet) bool { return s == nil }) {
		keep := lists.Map(s.samples, lists.Among(d.Samples))
		for _, c := range s.All() {
			switch isSubjects := c.Name == name && name != "" && d.Subjects.Name == ""; {
			case isSubjects && c.Problem != "":
				return fault.Inputf("%s: %s", s.uri, c.Problem)
			case isSubjects:
				d.Subjects = expression.Covariate{Name: name, Labels: c.Text}.ForSamples(keep)
				d.warnOfSpellings(s, c)
			case c.Problem == "": // a column that cannot be read is an error only where it is used
				d.Groupings = append(d.Groupings, expression.Covariate{Name: c.Name, Labels: c.Text}.ForSamples(keep))
			}
		}
	}
	if name == "" {
		return nil
	}
	unnamed := lists.Keep(d.Samples, lists.Map(d.Subjects.Labels, func(label string) bool { return label == "" }))
	if len(unnamed) == len(d.Samples) {
		return fault.Inputf("the column %s of --subject-column is empty for these samples: fill it in, or name another", prose.Quote(name))
	}
	if len(unnamed) > 0 {
		d.Remarks.Warn("the column %s names no subject for %s, so each counts as a subject of its own: %s", prose.Quote(name), prose.Count(len(unnamed), "sample"), prose.SomeOf(unnamed))
	}
	d.Remarks.Log.Info("the tests count subjects", "column", name, "subjects", d.CountSubjects(), "samples", len(d.Samples))
	return nil
}

// CountSubjects returns their number, or 0 if no column names them.
func (d *Dataset) CountSubjects() int {
	return subjects.New(d.Subjects.Labels).Count(len(d.Subjects.Labels))
}
