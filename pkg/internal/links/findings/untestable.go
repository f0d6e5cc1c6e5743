package findings

import (
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// warnOfUntestable names the edges whose samples cannot make two groups, whatever the context. Their tests have a P of 1.
func (d Data) warnOfUntestable(edges []Test, warn func(note string)) {
	var names []string
	index, hasGaps := gaps.NewIndex(d.Genes), gaps.Count(d.Genes) > 0
	for _, t := range edges {
		samples := d.Genes.Samples()
		if hasGaps {
			_, isComplete := gaps.Complete(index.Narrow(append([]string{t.A, t.B}, t.Given...)))
			samples = count(isComplete)
		}
		if samples < 2*(MinGroup+len(t.Given)) {
			names = append(names, t.A+"--"+t.B)
		}
	}
	if len(names) > 0 {
		warn(fmt.Sprintf("Too few samples measure %d of its %s for any finding, which takes two groups of %d samples and one more for each common neighbour: %s.",
			len(names), prose.Count(len(edges), "edge"), MinGroup, prose.SomeOf(names)))
	}
}
