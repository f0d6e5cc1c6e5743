package report

import (
	"fmt"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// retestView is the test of a finding or a stratum on other samples: a second cohort, or those that a version added.
type retestView struct {
	Status   replication.Status `json:"status"`
	Reason   string             `json:"reason,omitempty"`
	Fallback string             `json:"fallback,omitempty"`
	P        *float64           `json:"p,omitempty"`
	Q        *float64           `json:"q,omitempty"`
}

func newRetestView(r replication.Result) retestView {
	return retestView{r.Status, r.Reason, r.Fallback, optionalChance(r.P), optionalChance(r.Q)}
}

var statusNames = map[replication.Status]string{
	replication.Replicated:   "replicated",
	replication.SameSign:     "same sign",
	replication.OppositeSign: "opposite sign",
	replication.NotTestable:  "not testable",
}

// tallySentences puts a tally of findings or of strata into words.
func tallySentences(t replication.Tally, noun string) string {
	if t.Tested() == 0 {
		return fmt.Sprintf("%s could not be tested.", prose.Count(t.All(), noun))
	}
	sentences := []string{fmt.Sprintf("Of %s tested, %d replicated (q ≤ %g), %d had the same sign without reaching that, and %d had the opposite sign.",
		prose.Count(t.Tested(), noun), t.Replicated, findings.Threshold, t.SameSign, t.OppositeSign)}
	if t.NotTestable > 0 {
		sentences = append(sentences, fmt.Sprintf("%d more could not be tested.", t.NotTestable))
	}
	if t.WithFallback > 0 {
		sentences = append(sentences, fmt.Sprintf("%d of the tests used a fallback.", t.WithFallback))
	}
	return strings.Join(sentences, " ")
}
