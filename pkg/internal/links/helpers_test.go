package links

import (
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/describe"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// screened tests the complete graph of the data.
func screened(t testing.TB, data statistic.Data, o screen.Options) *findings.Screening {
	t.Helper()
	s, err := screen.Screen(t.Context(), data, scenario.Complete(data.Genes), o)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// described returns the findings of a run of one subset.
func described(t testing.TB, data statistic.Data, o screen.Options) []findings.Finding {
	t.Helper()
	found := selection.Select([]*findings.Screening{screened(t, data, o)}).Findings
	pointers := lists.Map(lists.Sequence(len(found)), func(i int) *findings.Finding { return &found[i] })
	if err := describe.Describe(t.Context(), data, pointers, describe.Options{Threads: o.Threads}); err != nil {
		t.Fatal(err)
	}
	if i := slices.IndexFunc(found, func(f findings.Finding) bool { return f.IsUnmeasurable }); i >= 0 {
		t.Fatalf("the screen passed %+v, which cannot be measured", found[i].Test)
	}
	return found
}

// findingOn returns the finding on A and B with a context.
func findingOn(t testing.TB, data statistic.Data, context string) findings.Finding {
	t.Helper()
	found := described(t, data, screen.Options{})
	i := slices.IndexFunc(found, func(f findings.Finding) bool { return f.A == "A" && f.B == "B" && f.Context == context })
	if i < 0 {
		t.Fatalf("A and B have no finding with %s, among %d", context, len(found))
	}
	return found[i]
}
