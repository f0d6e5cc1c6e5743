package workdir

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// prepared stores an analysis of four genes in two subsets.
func prepared(t *testing.T, c Computation) (Folder, *Plan) {
	t.Helper()
	f := Folder{Store: storage.New(), URI: t.TempDir()}
	m := &expression.Matrix{Genes: []string{"A", "B", "C", "D"}, Samples: []string{"x", "y"}, Values: []float64{1, 2, 3, 4, 5, 6, 7, 8}}
	p := &Plan{Header: NewHeader("0123456789abcdef"), Computation: c, Options: []byte("{}")}
	chosen := []subsets.Subset{{Name: "first", Genes: []string{"A", "B"}}, {Name: "second", Genes: []string{"D", "B"}}}
	must(t, p.SetSubsets(t.Context(), m, chosen, func(int) float64 { return 1 }, 1))
	p.Pack(2)
	files, err := p.SetData(m, &expression.Recipe{}, Preparation{})
	must(t, err)
	p.Files, err = f.PutAll(t.Context(), files)
	must(t, errors.Join(err, f.WritePlan(t.Context(), p)))
	return f, p
}

func edit(t *testing.T, f Folder, path, pattern, replacement string) {
	t.Helper()
	text, err := os.ReadFile(f.At(path))
	must(t, err)
	edited := regexp.MustCompile(pattern).ReplaceAll(text, []byte(replacement))
	if bytes.Equal(edited, text) {
		t.Fatalf("%s has no %s", path, pattern)
	}
	must(t, os.WriteFile(f.At(path), edited, 0o644))
}

func TestAMethodAndItsFeaturesAreStoredApart(t *testing.T) {
	withGenes := []Feature{ContextGenes}
	for _, want := range []Computation{{0, FirstMethod, nil}, {2, FindingsMethod, nil}, {3, FindingsMethod, withGenes}} {
		f, _ := prepared(t, Computation{Method: want.Method, Features: want.Features})
		check := func(form string) {
			p, err := f.ReadPlan(t.Context())
			must(t, err)
			if diff := cmp.Diff(want, p.Computation); diff != "" {
				t.Errorf("%s (-want +got):\n%s", form, diff)
			}
		}
		if check("as it is written"); want.Method != FirstMethod {
			edit(t, f, PlanFile, `(?s)"method_version".*?"versioned"`, `"versioned"`)
			check("as 1f8dc40 writes it")
		}
	}
	// A later method keeps its own number, with the feature or without.
	later := Computation{Method: 4, Features: withGenes}
	if later.setGate(); later.Gate != 4 {
		t.Errorf("method 4 with context genes has the gate %d", later.Gate)
	}
	for feature, gate := range gates {
		if feature != ContextGenes && gate <= 3 {
			t.Errorf("1f8dc40 would accept a plan with %s, which it lacks", feature)
		}
	}
}

func TestAPlanThatTakesANewerReleaseIsRefused(t *testing.T) {
	for want, c := range map[string]Computation{
		`the feature "subjects"`:                   {Method: CurrentMethod, Features: []Feature{"subjects"}},
		fmt.Sprintf("method %d,", CurrentMethod+2): {Method: CurrentMethod + 2},
	} {
		f, _ := prepared(t, c)
		if _, err := f.ReadPlan(t.Context()); !errors.Is(err, fault.ErrNewerFormat) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAShardHasItsOwnGenesAndNoticesOtherValues(t *testing.T) {
	f, p := prepared(t, Computation{})
	shard, err := f.ReadShard(t.Context(), p, p.Subsets[1:])
	must(t, err)
	want := sggm.Data{Names: []string{"D", "B"}, Columns: [][]float64{{7, 8}, {3, 4}}}
	if diff := cmp.Diff(want, shard.Data(p.Subsets[1])); diff != "" || len(shard.Matrix.Genes) != 2 {
		t.Errorf("of %v (-want +got):\n%s", shard.Matrix.Genes, diff)
	}
	p.Subsets[1].Checksum++
	if _, err := f.ReadShard(t.Context(), p, p.Subsets[1:]); !errors.Is(err, fault.ErrInput) {
		t.Errorf("with another checksum: got %v", err)
	}
}

func TestASubsetIsFinishedOnlyByAnIntactFitOfItsOwnGenes(t *testing.T) {
	f, p := prepared(t, Computation{})
	store := func(s Subset, genes ...string) {
		fit := &Fit{Header: p.Header, Subset: s.Name, Evidence: &evidence.Assessment{}, Model: &sggm.Model{}}
		fit.Model.Variables = lists.Map(genes, func(name string) sggm.Variable { return sggm.Variable{Name: name} })
		must(t, errors.Join(fit.Encode(), f.putFit(t.Context(), s, fit)))
	}
	checkTodo := func(want ...string) {
		t.Helper()
		todo, err := f.Resume(t.Context(), p, p.Subsets)
		if got := lists.Map(todo, func(s Subset) string { return s.Name }); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q are left (%v), want %q", got, err, want)
		}
	}
	store(p.Subsets[0], "B", "A")
	store(p.Subsets[1], "C", "B")
	checkTodo("second")
	store(p.Subsets[1], "D", "B")
	checkTodo()
	edit(t, f, FitFile("first"), `"min_block":0`, `"min_block":1`)
	checkTodo("first")
}

func TestReplacingAnAnalysisDeletesOnlyItsFiles(t *testing.T) {
	const other = "fedcba9876543210"
	f, p := prepared(t, Computation{})
	must(t, os.WriteFile(f.At("notes.txt"), nil, 0o644))
	c, err := f.Contents(t.Context())
	must(t, err)
	if !c.Holds(p.Fingerprint) || c.Finished() != nil || !errors.Is(c.RefuseOthers(other), fault.ErrOutputTaken) {
		t.Errorf("the folder is not known as this unfinished analysis's")
	}
	must(t, c.Claim(t.Context(), other, nil, true))
	if left, err := os.ReadDir(f.URI); err != nil || len(left) != 1 || left[0].Name() != "notes.txt" {
		t.Errorf("%v are left (%v)", left, err)
	}
}
