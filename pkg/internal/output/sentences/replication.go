package sentences

import (
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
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
func Regions(s replication.Target, o retest.Outcome, names *symbols.Table) (weak, strong prose.Phrase) {
	if !s.IsStratum() {
		context := ContextLabel(s.Context, s.Kind, names)
		return Where(o.Weak.Region, context), Where(o.Strong.Region, context)
	}
	return Stratum(labelledBoxes(o.Stratum, names)), prose.Phrase{"that does not hold"}
}

// Retested states what a result has tested. A link that is given fewer neighbours than it was found with need not vanish or reverse, so then it only differs.
func Retested(r replication.Result, names *symbols.Table) prose.Phrase {
	if r.AsFound == nil {
		return r.Claim
	}
	weak, _ := Regions(r.Target, r.First, names)
	p := prose.Phrase{"The link between ", names.Label(r.A), " and ", names.Label(r.B), " differs where "}
	p.Append(weak)
	return p
}

// Obstacle states why some results could not be tested.
func Obstacle(o replication.Obstacle) string {
	if o.Example == "" {
		return fmt.Sprintf("%s (%d)", o.Cause, o.Count)
	}
	return fmt.Sprintf("%s (%d); for example, %s", o.Cause, o.Count, o.Example)
}
