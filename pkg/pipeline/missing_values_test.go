package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// gappedJob is treatedJob with a share of its values missing.
func gappedJob(t *testing.T, share float64) (Job, *expression.Matrix) {
	job := treatedJob(t, "treated")
	d, err := new(Runner).read(t.Context(), storage.New(), job.Input, InputOptions{}, nil)
	must(t, err)
	scenario.AtRandom(d.Values, share, rand.New(rand.NewPCG(1, 1)))
	job.Input = save(t, "gaps.csv", csvOf(d.Matrix))
	return job, d.Matrix
}

func TestLostSamplesPointToImpute(t *testing.T) {
	job, _ := gappedJob(t, 0.05)
	if summary := run(t, job); summary.Filled != 0 || rowsOf(t, job.Output, "scores")[0]["filled_values"] != "" {
		t.Errorf("%d values were filled without --impute", summary.Filled)
	}
	checkHolds(t, warningsOf(t, job.Output), "--impute keeps")
}

func TestImputeKeepsTheSamplesAndCountsWhatItFills(t *testing.T) {
	job, m := gappedJob(t, 0.08)
	job.Options.Search.Impute, job.Options.Evidence.Resamples, job.Options.Findings.Pairs = true, 2, allPairs
	summary, data := run(t, job), sggm.DataOf(m)
	count := func(genes ...string) (missing int, complete int) {
		part, err := gaps.Select(data, genes)
		must(t, err)
		whole, _ := gaps.Complete(part)
		return gaps.Count(part), whole.Samples()
	}
	first, _ := count("A0", "B0", "C0", "X", "Y")
	second, _ := count("A1", "B1", "C1")
	again, _ := count("A0", "B0", "C0")
	checkColumn(t, job.Output, "scores", "samples", "300", "300", "300")
	checkColumn(t, job.Output, "scores", "filled_values", fmt.Sprint(first), fmt.Sprint(second), fmt.Sprint(again))
	checkHolds(t, strings.Join(summary.Lines(), "\n"), fmt.Sprintf("Filled %d missing values", first+second+again))
	if summary.Supported == 0 || strings.Contains(warningsOf(t, job.Output), "--impute") {
		t.Errorf("%d strata are supported, with the warnings %s", summary.Supported, warningsOf(t, job.Output))
	}

	// A finding is that of an analysis of the samples that have its genes, and no others.
	found := findingOf(t, job.Output, "A1", "B1", "C1")
	plain := quickJob(t, m, "second\t\tA1\tB1\tC1\n")
	run(t, plain)
	want := findingOf(t, plain.Output, "A1", "B1", "C1")
	for _, column := range []string{"p_value", "r_weak", "r_strong", "samples_weak", "samples_strong", "condition"} {
		if found[column] != want[column] {
			t.Errorf("%s is %s, and %s in the complete samples", column, found[column], want[column])
		}
	}
	byLevel := findingOf(t, job.Output, "X", "Y", "treated")
	weak, _ := strconv.Atoi(byLevel["samples_weak"])
	strong, _ := strconv.Atoi(byLevel["samples_strong"])
	if _, complete := count("X", "Y"); weak+strong > complete || weak+strong < complete-1 { // one sample has no row in the sheet
		t.Errorf("the groups have %d and %d samples, and %d have both genes", weak, strong, complete)
	}

	// The validated model is fitted to the same filled values.
	validated, err := sggm.ReadModel(strings.NewReader(load(t, job.Output, "subsets", "second", "validated.json")))
	must(t, err)
	if diff := cmp.Diff(modelOf(t, job.Output, "second").Variables[0].Mean, validated.Variables[0].Mean); diff != "" {
		t.Error(diff)
	}

	sharded := job
	sharded.Output, sharded.Shards = filepath.Join(t.TempDir(), "out"), 1
	run(t, sharded)
	for _, name := range []string{"findings.tsv", "strata.tsv", "edges.tsv"} {
		if load(t, job.Output, name) != load(t, sharded.Output, name) {
			t.Errorf("%s depends on the shards", name)
		}
	}
}

func TestALinkThatWasNeverMeasuredHasNoEvidence(t *testing.T) {
	m := triangles(1, 400)
	for s := range m.Samples {
		m.Gene(s % 3)[s] = math.NaN()
	}
	job := quickJob(t, m, "")
	job.Options.Search.Impute, job.Options.Preprocess.MaxMissing, job.Options.Search.Gamma, job.Options.Evidence.Resamples = true, 0.5, 0, 2
	if summary := run(t, job); summary.FindingCount+summary.Supported > 0 || summary.Filled != 400 || summary.Failed > 0 {
		t.Errorf("no sample has all three genes, and yet: %+v", summary)
	}
	checkColumn(t, job.Output, "scores", "validated_strata", "0")
	checkHolds(t, warningsOf(t, job.Output), "no held-out gain")
}

func TestImputeDoesNotInventMostOfASample(t *testing.T) {
	m := triangles(5, 60)
	for g := range 11 {
		m.Gene(g)[7] = math.NaN()
	}
	m.Gene(0)[8] = math.NaN()
	job := quickJob(t, m, "")
	job.Options.Search.Impute, job.Options.Search.NoStrata = true, true
	run(t, job)
	checkColumn(t, job.Output, "scores", "filled_values", "1")
	checkLeftOut(t, job.Output, "sample", m.Samples[7], "too many to fill")
}

func TestImputeChangesNothingWithoutGaps(t *testing.T) {
	plain, imputed := quickJob(t, triangles(2, 150), ""), quickJob(t, triangles(2, 150), "")
	imputed.Options.Search.Impute = true
	run(t, plain)
	run(t, imputed)
	for _, name := range []string{"findings.tsv", "strata.tsv", "subsets/all/model.json", "subsets/all/validated.json"} {
		if load(t, plain.Output, name) != load(t, imputed.Output, name) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestVersionsWithGapsAreCompared(t *testing.T) {
	job := seriesJob(t)
	job.Options.Search.Impute = true
	grown := func(samples int) *Summary {
		m := patients(0, samples, always(0.9), always(0))
		for g := range m.Genes {
			scenario.AtRandom(m.Gene(g), 0.05, rand.New(rand.NewPCG(1, uint64(g))))
		}
		return run(t, next(t, job, m))
	}
	grown(400)
	s := grown(800)
	checkHolds(t, s.Changes, "400 samples added; 0 new findings, 0 lost; 1 of 1 earlier finding holds")
	// Merge reads the count back from the stored fit, so its key is part of the format.
	checkHolds(t, load(t, s.Output, workdir.FitFile("all")), fmt.Sprintf(`"filled":%d`, s.Filled))
}
