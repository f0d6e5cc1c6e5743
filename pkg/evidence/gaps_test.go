package evidence

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func TestFilledValuesAreNoEvidenceForAStratum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	data := scenario.Gaps(scenario.AtRandom).In(scenario.Positive.Draw("", 600, 1, rng), 0.1, rng)
	measured, _ := gaps.Complete(data)
	opts := DefaultOptions()
	opts.Search.Impute, opts.Search.MinBlock, opts.Search.Effort = true, leastBlock, 0.1
	found, err := search.Run(t.Context(), data, opts.Search)
	if err != nil {
		t.Fatal(err)
	}
	got, err := Assess(t.Context(), data, found, opts)
	if err != nil {
		t.Fatal(err)
	}
	opts.Search.Impute = false
	want, err := Assess(t.Context(), measured, found, opts)
	if err != nil {
		t.Fatal(err)
	}
	refitted, err := sggm.Fit(t.Context(), measured, found.Model, opts.Search.Penalty)
	if err != nil {
		t.Fatal(err)
	}
	i := slices.IndexFunc(found.Model.Edges, isStratified)
	if i < 0 || *got.Edges[i].PValue > 0.001 || found.Model.Score.Samples != 600 {
		t.Fatalf("the stratum was not found in all samples: %+v", found.Model)
	}
	correlations := func(c *sggm.Contrast) []float64 { return []float64{*c.Inside, *c.Outside, *c.Overall} }
	if diff := cmp.Diff(want, got) + cmp.Diff(correlations(refitted.Edges[i].Contrast), correlations(found.Model.Edges[i].Contrast), cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Error(diff)
	}
	if _, err := Assess(t.Context(), data, found, opts); fault.KindOf(err) != fault.Input {
		t.Errorf("gaps without Impute gave %v", err)
	}
}
