package pipeline

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// treatedJob has two triangles, and the genes X and Y, which are linked in the treated samples
// only. Its sheet lacks the first sample, and has a column of ids and one with a rare level.
func treatedJob(t testing.TB, treatment string) Job {
	m, rng := triangles(2, 300), rand.New(rand.NewPCG(5, 5))
	addGene(m, "X", func(int) float64 { return 10 + rng.NormFloat64() })
	addGene(m, "Y", func(s int) float64 { return 10 + 1.5*float64(s%2)*(m.Gene(6)[s]-10) + rng.NormFloat64() })
	sheet := "sample," + treatment + ",patient,site,age\n"
	for s := 1; s < len(m.Samples); s++ {
		site, age := []string{"north", "south"}[s/2%2], fmt.Sprint(ageOf(s))
		if s < 4 {
			site, age = "east", "NA"
		}
		sheet += fmt.Sprintf("%s,%d,p%d,%s,%s\n", m.Samples[s], s%2, s, site, age)
	}
	job := quickJob(t, m, "first\t\tA0\tB0\tC0\tX\tY\nsecond\t\tA1\tB1\tC1\nagain\t\tA0\tB0\tC0\n")
	job.Options.Findings.Contexts = save(t, "samples.csv", sheet)
	return job
}

func findingOf(t *testing.T, dir, a, b, context string) map[string]string {
	t.Helper()
	rows := slices.DeleteFunc(rowsOf(t, dir, "findings"), func(row map[string]string) bool {
		return row["a"] != a || row["b"] != b || row["context"] != context
	})
	if len(rows) != 1 {
		t.Fatalf("%s and %s have %d rows with %s in:\n%s", a, b, len(rows), context, load(t, dir, "findings.tsv"))
	}
	return rows[0]
}

func checkCells(t *testing.T, row, want map[string]string) {
	t.Helper()
	for column, cell := range want {
		if row[column] != cell {
			t.Errorf("%s is %q, want %q, in: %s", column, row[column], cell, row["sentence"])
		}
	}
}

func TestFindingsOfGenesAndColumns(t *testing.T) {
	job := treatedJob(t, "treated")
	summary := run(t, job)

	gene := findingOf(t, job.Output, "A0", "B0", "C0")
	checkCells(t, gene, map[string]string{"given": "C0", "context_kind": "gene", "samples_weak": "100", "direct": "true", "stratum": "true", "explained_by": ""})
	checkHolds(t, gene["condition"], "C0 > 10.")
	checkNear(t, "r where C0 is low", parse[float64](t, gene["r_strong"]), 0.9, 0.06)
	checkCells(t, findingOf(t, job.Output, "X", "Y", "treated"), map[string]string{
		"subset": "first", "context_kind": "column", "condition": "treated is 0", "condition_strong": "treated is 1",
		"samples_weak": "149", "samples_strong": "150", "stratum": "false",
	})
	q := lists.Map(columnOf(t, job.Output, "findings", "q_value"), func(cell string) float64 { return parse[float64](t, cell) })
	if !slices.IsSorted(q) || summary.FindingCount != len(q) || summary.Samples != 300 {
		t.Errorf("got the q-values %v, and %+v", q, summary)
	}
	text := strings.Join(summary.Lines(), "\n")
	checkHolds(t, text, "treated: 1 link", "The link between X and Y", "where treated is 0")
	if strings.Index(text, "The link between") > strings.Index(text, "are linked") {
		t.Errorf("the strata come before the findings:\n%s", text)
	}
	checkLeftOut(t, job.Output, remarks.Context, "patient", "fewer than 2 levels")
	checkLeftOut(t, job.Output, remarks.Level, "site is east", "fewer than 10 samples")
	checkHolds(t, warningsOf(t, job.Output), "has no row for 1 of 300 samples", "could not test 1 column")
	checkHolds(t, load(t, job.Output, workdir.NetworkFile("first")), `<data key="finding_condition">treated is 0</data>`)
}

func TestTheFindingsTableHasItsColumnsEvenWhenEmpty(t *testing.T) {
	job := quickJob(t, confounded(15), "")
	checkHolds(t, strings.Join(run(t, job).Lines(), "\n"), "No findings", "--contexts")
	const columns = "subset a b given context context_kind condition r_weak r_weak_low r_weak_high r_strong r_strong_low r_strong_high " +
		"samples_weak samples_strong verdict explained_by direct stratum p_value q_value condition_strong zeros_left_out sentence " +
		"caveat confounded_with a_mean_weak a_mean_strong a_sd_weak a_sd_strong b_mean_weak b_mean_strong b_sd_weak b_sd_strong " +
		"a_symbol b_symbol context_symbol given_symbol r_weak_low_usual r_weak_high_usual r_strong_low_usual r_strong_high_usual\n"
	if got := load(t, job.Output, "findings.tsv"); got != strings.ReplaceAll(columns, " ", "\t") {
		t.Errorf("got %q", got)
	}

	job.Output, job.Options.Findings.Off = t.TempDir(), true
	if summary, files := run(t, job), tree(t, job.Output); summary.Screened || files["findings.tsv"] != "" || files[workdir.ValidatedFile("all")] == "" {
		t.Errorf("--no-findings gave %+v and %v", summary, slices.Sorted(maps.Keys(files)))
	}
}

func TestFindingsAreTheSameOnAnyThreadsAndShards(t *testing.T) {
	job := treatedJob(t, "treated")
	job.Options.Findings.Pairs = "all"
	_, err := (&Runner{Threads: 1}).Run(t.Context(), job)
	must(t, err)
	want := tree(t, job.Output)

	r := Runner{Threads: 4}
	job.Output, job.Shards = t.TempDir(), 3
	_, err = r.Prepare(t.Context(), job)
	must(t, err)
	// The later stages run in pods that have the output folder and nothing else.
	must(t, errors.Join(os.Remove(job.Input), os.Remove(job.Options.Findings.Contexts)))
	for shard := range 3 {
		must(t, r.Fit(t.Context(), job.Output, 2-shard))
	}
	_, err = r.Merge(t.Context(), job.Output)
	must(t, err)
	checkSameResults(t, tree(t, job.Output), want)
}

func TestMergeReadsLargeSubsetsApart(t *testing.T) {
	plan := &workdir.Plan{Samples: valuesAtOnce / 10}
	for _, genes := range []int{30, 4, 6, 9, 5} {
		plan.Subsets = append(plan.Subsets, workdir.Subset{Indices: make([]int, genes)})
	}
	if got := fmt.Sprint(inBatches(plan.Subsets, plan.Samples)); got != "[[0] [1 2] [3] [4]]" {
		t.Errorf("got %s", got)
	}
}

func TestTheSheetOfContextsIsPartOfTheAnalysis(t *testing.T) {
	job := treatedJob(t, "treated")
	run(t, job)
	sheet := load(t, job.Options.Findings.Contexts)
	job.Options.Findings = FindingOptions{Contexts: save(t, "moved.csv", sheet), ContextColumns: []string{}, Pairs: "graph"}
	if !run(t, job).Reused {
		t.Error("the same sheet elsewhere, with the defaults spelled out, is another analysis")
	}
	job.Options.Findings.Contexts = save(t, "edited.csv", strings.Replace(sheet, "north", "south", 1))
	_, err := new(Runner).Run(t.Context(), job)
	checkFails(t, err, 2, "a different analysis")

	path := filepath.Join(job.Output, workdir.ContextsFile)
	must(t, os.WriteFile(path, []byte(strings.Replace(load(t, path), "north", "south", 1)), 0o644))
	must(t, os.Remove(filepath.Join(job.Output, workdir.ManifestFile)))
	_, err = new(Runner).Merge(t.Context(), job.Output)
	checkFails(t, err, 3, workdir.ContextsFile, "run prepare again")
}

func TestWrongContextOptions(t *testing.T) {
	good := treatedJob(t, "treated")
	for _, c := range []struct {
		change func(o *Options)
		code   int
		phrase string
	}{
		{func(o *Options) { o.Findings.ContextColumns = []string{"treatment"} }, 3, `has no column "treatment": its columns are treated, patient`},
		{func(o *Options) { o.Preprocess.Categorical = []string{"batch"} }, 3, `has no column "batch"`},
		{func(o *Options) { o.Findings.Contexts = save(t, "ids.csv", "sample\ns001\ns002\n") }, 3, "no column besides the sample ids"},
		{func(o *Options) { o.Findings.Pairs = "some" }, 2, "--pairs must be one of graph, all"},
		{func(o *Options) { o.Findings = FindingOptions{Pairs: "all"} }, 2, "give it with --contexts"},
		{func(o *Options) { o.Findings = FindingOptions{ContextColumns: []string{"age"}} }, 2, "give it with --contexts"},
		{func(o *Options) { o.Findings.Off = true }, 2, "--no-findings"},
		{func(o *Options) { o.Findings.Contexts = filepath.Join(good.Output, "findings.tsv") }, 2, "the results would replace"},
	} {
		job := good
		c.change(&job.Options)
		_, err := new(Runner).Run(t.Context(), job)
		checkFails(t, err, c.code, c.phrase)
	}
}

func TestACovariateFromAnotherSheetIsConfoundedWithAContext(t *testing.T) {
	job := treatedJob(t, "=treated")
	sheet := "sample,batch\n"
	for s, name := range lists.Numbered("s", 300) {
		sheet += fmt.Sprintf("%s,%d\n", name, 1+s%4)
	}
	o := &job.Options
	o.Preprocess.Covariates, o.Preprocess.Categorical, o.Findings.ContextColumns = save(t, "batches.csv", sheet), []string{"batch", "=treated"}, []string{"=treated"}
	run(t, job)
	// A spreadsheet must not take the column's name for a formula.
	checkCells(t, findingOf(t, job.Output, "X", "Y", "'=treated"), map[string]string{"explained_by": "", "caveat": "confounded", "confounded_with": "batch", "condition": "'=treated is 0"})
}

func TestDropoutsThatPreprocessingMovesFakeNoFinding(t *testing.T) {
	data := scenario.LogDropouts.Draw("", 4000, 1, rand.New(rand.NewPCG(1, 1)))
	m := &expression.Matrix{Genes: data.Names, Samples: lists.Numbered("s", 4000), Values: slices.Concat(data.Columns...)}
	sheet := "sample,plate\n"
	for s, name := range m.Samples {
		sheet += fmt.Sprintf("%s,p%d\n", name, s%100)
	}
	job := quickJob(t, m, "")
	job.Options.Preprocess.Covariates, job.Options.Search.NoStrata = save(t, "plates.csv", sheet), true
	if summary := run(t, job); summary.FindingCount > 0 || summary.PairsTested != 3 {
		t.Errorf("got %+v", summary)
	}
}

func TestEachSubsetHasThreeModelsThatEveryCommandTakes(t *testing.T) {
	job := quickJob(t, triangles(1, 400), "")
	job.Options.Preprocess.Transform = expression.MethodLog2
	run(t, job)
	scores := rowsOf(t, job.Output, "scores")[0]
	checkCells(t, scores, map[string]string{"predict_with": "subsets/all/validated.json", "validated_strata": "1"})
	likelihoods := map[string]float64{}
	for column, strata := range map[string]int{"best_scoring_model": 1, "plain_model": 0, "predict_with": 1} {
		path := filepath.Join(job.Output, scores[column])
		model := parse[*sggm.Model](t, load(t, path))
		got, err := evaluate(t, EvaluateJob{Input: job.Input, Model: path})
		must(t, err)
		checkNear(t, column+": the log-likelihood", got.LogLikelihood, model.Score.LogLikelihood, 1e-4)
		if likelihoods[column] = got.LogLikelihood; countStrata(model) != strata {
			t.Errorf("%s has %d strata", column, countStrata(model))
		}
		if column == "plain_model" {
			checkNear(t, "the plain score", model.Score.Total, parse[float64](t, scores["plain_score"]), 1e-3)
		}
	}
	if likelihoods["predict_with"] < likelihoods["plain_model"]+50 {
		t.Errorf("got the log-likelihoods %v", likelihoods)
	}

	want := tree(t, job.Output)
	must(t, os.WriteFile(filepath.Join(job.Output, scores["predict_with"]), []byte("{}"), 0o644))
	run(t, job)
	checkSameResults(t, tree(t, job.Output), want)
}
