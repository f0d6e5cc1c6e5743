package methods

import (
	"path/filepath"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// OfReplication takes the second cohort's file, its preprocessing and its column of subjects, which may be empty.
func OfReplication(s workdir.ReplicationSummary, version, input string, recipe *expression.Recipe, subjectColumn string) Text {
	t := &Text{}
	t.say("The results were tested with sggm-step %s in a second cohort of %s (", version, prose.Count(s.Samples, "sample"))
	t.name(filepath.Base(input))
	if t.say("), without a new search."); s.SharedSamples > 0 {
		t.say(" Its input shared %s with the first cohort.", prose.Count(s.SharedSamples, "sample"))
	}
	t.preprocessing(recipe)
	t.say(" Each result was tested on one side, in the direction that the first cohort showed. Thresholds on a context were carried over as quantiles, and programmes by their weights.")
	t.subjects(subjectColumn, 0)
	var outcomes []func()
	for _, kind := range []struct {
		noun                    string
		replicated, tested, all int
	}{{"rewired gene", s.RewiredReplicated, s.RewiredTested, s.Rewired}, {"single-link finding", s.Replicated, s.Tested, s.Findings}, {"stratum", s.StrataReplicated, s.StrataTested, s.Strata}} {
		if kind.tested < kind.all {
			outcomes = append(outcomes, t.words("%d of %s (%d more could not be tested)", kind.replicated, prose.Count(kind.tested, kind.noun), kind.all-kind.tested))
		} else if kind.all > 0 {
			outcomes = append(outcomes, t.words("%d of %s", kind.replicated, prose.Count(kind.tested, kind.noun)))
		}
	}
	if len(outcomes) == 0 {
		outcomes = append(outcomes, t.words("nothing, as there was no result to test,"))
	}
	t.say(" At a false discovery rate of %g%% (%s), ", 100*findings.Threshold, benjamini)
	t.list(outcomes)
	if t.say(" replicated."); s.WithFallback > 0 {
		t.say(" For %s the test had to be adapted, as by leaving out a neighbouring gene that the second cohort lacked.", prose.Count(s.WithFallback, "finding"))
	}
	return *t
}
