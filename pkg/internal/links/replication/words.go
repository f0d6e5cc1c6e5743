package replication

import (
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Conditions states for a table where an outcome's weak and strong groups lie, in that cohort's units.
func Conditions(s Subject, o findings.Outcome) (weak, strong string) {
	if s.IsStratum() {
		return sggm.Edge{Stratum: o.Stratum}.Condition(), "elsewhere"
	}
	return findings.Condition(o.Weak.Region, s.Context), findings.Condition(o.Strong.Region, s.Context)
}

// Regions states the same for a sentence. Each follows the word "where".
func Regions(s Subject, o findings.Outcome) (weak, strong prose.Phrase) {
	if !s.IsStratum() {
		return findings.Where(o.Weak.Region, s.Context), findings.Where(o.Strong.Region, s.Context)
	}
	return prose.Stratum(o.Stratum), prose.Phrase{"that does not hold"}
}
