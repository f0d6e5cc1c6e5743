package sentences

import (
	"fmt"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// ProgrammeLabel names a programme by its leading genes, as in "programme 5 (NQO1, SRXN1, SLC7A11)".
func ProgrammeLabel(set *programmes.Set, p programmes.Programme) (label prose.Phrase) {
	label.Say(strings.Replace(p.Name, "-", " ", 1) + " (")
	label.Names(set.Leading(p, 1, 3), ", ")
	label.Say(")")
	return label
}

// Programme says what a programme is: its leading genes at both ends, and what it goes with.
func Programme(set *programmes.Set, p programmes.Programme, genes int) (lines []prose.Phrase) {
	var ends prose.Phrase
	ends.Say("High: ")
	ends.Names(set.Leading(p, 1, genes), ", ")
	if low := set.Leading(p, -1, genes); len(low) > 0 {
		ends.Say(". Low: ")
		ends.Names(low, ", ")
	}
	ends.Say(fmt.Sprintf(". It has %.0f%% of the variance.", 100*p.Share))
	lines = append(lines, ends)
	associations := func(start, measure string, all []programmes.Association) {
		var line prose.Phrase
		for i, a := range all {
			line.Say([]string{start, ", "}[min(1, i)])
			if line.Name(a.Name); a.Level != "" {
				line.Say(" being ")
				line.Name(a.Level)
			}
			line.Say(fmt.Sprintf(" (%s = %s)", measure, prose.Correlation(a.R)))
		}
		if line.Say("."); len(all) > 0 {
			lines = append(lines, line)
		}
	}
	associations("It follows ", "mean r", p.Sets)
	associations("It goes with ", "r", p.Columns)
	if p.Depth != 0 {
		lines = append(lines, prose.Phrase{fmt.Sprintf("It goes with the library size (r = %s), so it may be technical.", prose.Correlation(p.Depth))})
	}
	return lines
}
