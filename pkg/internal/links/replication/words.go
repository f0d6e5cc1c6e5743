package replication

import (
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Conditions states for a table where an outcome's weak and strong groups lie, in that cohort's units.
func (s Subject) Conditions(o findings.Outcome) (weak, strong string) {
	if s.IsStratum() {
		return sggm.Edge{Stratum: o.Stratum}.Condition(), "elsewhere"
	}
	return o.Weak.Region.Condition(s.Context), o.Strong.Region.Condition(s.Context)
}

// Phrases states the same for a sentence. Each follows the word "where".
func (s Subject) Phrases(o findings.Outcome) (weak, strong prose.Phrase) {
	if !s.IsStratum() {
		return o.Weak.Region.Phrase(s.Context), o.Strong.Region.Phrase(s.Context)
	}
	weak.DescribeStratum(o.Stratum)
	strong.Say("that does not hold")
	return weak, strong
}
