package sentences

import (
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Conditions states for a table where an outcome's weak and strong groups lie, in that cohort's units.
func Conditions(s replication.Target, o retest.Outcome) (weak, strong string) {
	if s.IsStratum() {
		return sggm.Edge{Stratum: o.Stratum}.Condition(), "elsewhere"
	}
	return Condition(o.Weak.Region, s.Context), Condition(o.Strong.Region, s.Context)
}

// Regions states the same for a sentence. Each follows the word "where".
func Regions(s replication.Target, o retest.Outcome) (weak, strong prose.Phrase) {
	if !s.IsStratum() {
		return Where(o.Weak.Region, s.Context), Where(o.Strong.Region, s.Context)
	}
	return Stratum(o.Stratum), prose.Phrase{"that does not hold"}
}
