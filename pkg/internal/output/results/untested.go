package results

import (
	"cmp"
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// warnOfUntested lists the contexts and the levels that some links of a subset could not be tested in.
func (r *Results) warnOfUntested() {
	if r.selection == nil {
		return
	}
	why := "too few samples remain, or a gene is constant in them"
	if r.stored.Plan.Subjects > 0 {
		why = "too few subjects remain, or a gene is constant in them"
	}
	var names []string
	subsets := map[string]int{}
	for i, shortfalls := range r.selection.Shortfalls {
		for _, s := range shortfalls {
			o := remarks.Omission{Kind: remarks.Context, Name: cmp.Or(s.Column, "context genes"), Subset: r.stored.Plan.Subsets[i].Name}
			if s.Level != "" {
				o.Kind, o.Name = remarks.Level, s.Column+" is "+s.Level
			}
			o.Reason = fmt.Sprintf("could not be tested, as %s, in %d of the %s of the subset", why, s.Untested, prose.Count(s.Links, "link"))
			r.remarks.LeftOut, names = append(r.remarks.LeftOut, o), append(names, o.Name)
			subsets[o.Name]++
		}
	}
	if len(names) > 0 {
		r.remarks.Warn("some links could not be tested in these contexts or levels, as %s (the table left_out counts them): %s", why,
			prose.SomeOf(lists.Map(lists.Distinct(names), func(name string) string { return fmt.Sprintf("%s (%s)", name, prose.Count(subsets[name], "subset")) })))
	}
}
