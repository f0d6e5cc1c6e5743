package results

import (
	"errors"
	"fmt"
	"log/slog"
	"math"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// stored is an analysis of one subset with a stratum of this p-value, and of one that failed.
func stored(p float64) *workdir.Analysis {
	model := &sggm.Model{
		Variables: []sggm.Variable{{Name: "=A"}, {Name: "<B>"}, {Name: "C"}},
		Edges: []sggm.Edge{
			{A: "=A", B: "<B>", Stratum: []sggm.Box{{"C": {Low: 1, High: math.Inf(1)}}}, Contrast: &sggm.Contrast{SamplesInside: 40}},
			{A: "=A", B: "C"}, {A: "<B>", B: "C"},
		},
		Score: sggm.Score{Samples: 100},
	}
	edges := []evidence.Edge{{Neighbours: []string{"C"}, PValue: &p}, {Neighbours: []string{"<B>"}}, {Neighbours: []string{"=A"}}}
	return &workdir.Analysis{
		Plan: &workdir.Plan{Samples: 100, Subsets: []workdir.Subset{{ID: "good", Name: "good"}, {ID: "bad", Name: "bad"}}},
		Fits: []*workdir.Fit{{Subset: "good", Model: model, Evidence: &evidence.Assessment{Edges: edges}, Notes: []string{"A note."}}, {Subset: "bad", Failure: "too few samples"}},
	}
}

func gather(t *testing.T, a *workdir.Analysis) (*Results, map[string]string) {
	t.Helper()
	r, err := Gather(a, nil, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, file := range r.Files(Setup{}) {
		files[file.Path] = string(tabletest.Written(t, file.Content))
	}
	return r, files
}

func TestTheSummaryAndTheTablesAgreeOnWhatIsSupported(t *testing.T) {
	// Three pairs could have had a stratum.
	for p, supported := range map[float64]int{0.01: 1, 0.02: 0} {
		r, files := gather(t, stored(p))
		s := r.Summary()
		tabletest.Same(t, []int{s.Subsets, s.Failed, s.Edges, s.Strata, s.Supported}, []int{1, 1, 3, 1, supported})
		tabletest.Mentions(t, []string{files["strata.tsv"]}, "C > 1", fmt.Sprintf("\t%g\t%g\t", p, 3*p))
		tabletest.Mentions(t, []string{files["left_out.tsv"]}, "bad", "too few samples")
		tabletest.Same(t, r.Warnings(), []string{"could not fit 1 subset (the table left_out says why): bad", "subset good: A note."})
	}
}

func TestNamesStayTextInEveryFile(t *testing.T) {
	_, files := gather(t, stored(0.01))
	tabletest.Mentions(t, []string{files["edges.tsv"]}, "\t'=A\t<B>\t")
	nodes, edges := tabletest.AsCytoscapeReads(t, files[workdir.NetworkFile("good")])
	tabletest.Same(t, lists.Map(nodes, func(n map[string]string) string { return n["name"] + n["shared name"] }), []string{"=A=A", "<B><B>", "CC"})
	tabletest.Same(t, []string{edges[0]["name"], edges[0]["shared name"], edges[0]["a"], edges[0]["b"]}, []string{"=A (stratified) <B>", "=A (stratified) <B>", "=A", "<B>"})
	tabletest.Same(t, []string{edges[0]["samples_inside"], edges[1]["samples_inside"]}, []string{"40", ""})
	if page := files[workdir.ReportFile]; strings.Contains(page, "<B>") || !strings.Contains(page, "&lt;B&gt;") {
		t.Error("the report does not escape the name")
	}
}

func TestNoFittedSubsetIsTheInputsFaultUnlessOneCrashed(t *testing.T) {
	for _, crashed := range []bool{false, true} {
		a := stored(1)
		a.Fits[0] = &workdir.Fit{Subset: "good", Failure: "no", Crashed: crashed}
		if _, err := Gather(a, nil, slog.New(slog.DiscardHandler)); err == nil || errors.Is(err, fault.ErrInput) == crashed {
			t.Errorf("crashed is %t: got %v", crashed, err)
		}
	}
}
