package workdir

import (
	"cmp"

	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// firstReasons are the sentences that release 312903b stored without a cause.
// They describe files that exist, so they stay as they are when a reason is reworded.
var firstReasons = map[string]string{
	"not among the most variable genes (--top)": remarks.NotInTop,
	"in a gene set, but not in the data":        remarks.NotInData,
}

// addCauses brings the omissions of an earlier release up to date.
func addCauses(all []remarks.Omission) {
	for i, o := range all {
		all[i].Cause = cmp.Or(o.Cause, firstReasons[o.Reason])
	}
}

// migrate gives the file of a release up to 1f8dc40, which stored only the Gate, its method and features.
func (c *Computation) migrate() {
	switch {
	case c.Method != FirstMethod:
	case c.Gate == gates[ContextGenes]:
		c.Method, c.Features = FindingsMethod, []Feature{ContextGenes}
	default:
		c.Method = Method(c.Gate)
	}
}
