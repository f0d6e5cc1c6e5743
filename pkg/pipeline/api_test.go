package pipeline

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func TestErrorsIsTellsFailuresApart(t *testing.T) {
	var r Runner
	ctx := t.Context()
	done, prepared := quickJob(t, triangles(1, 40), ""), quickJob(t, triangles(1, 41), "")
	run(t, done)
	_, err := r.Prepare(ctx, prepared)
	must(t, err)
	server := s3test.Start(t)
	server.Inject(s3test.Fault{Kind: s3test.InternalError})
	runOn := func(input, output string) error {
		_, err := r.Run(ctx, NewJob(input, output))
		return err
	}
	_, unmerged := r.Merge(ctx, prepared.Output)
	_, newerModel := r.ScoreResult(ctx, NewScoreJob(done.Input, save(t, "model.json", `{"format_version": 99}`)))
	_, negative := r.ScoreResult(ctx, NewScoreJob(done.Input, save(t, "model.json", `{"format_version": -1}`)))
	withQuantiles := func(text string) error {
		model := fmt.Sprintf(`{"variables": [{"name": "A0", "variance": 1}], "preprocessing":
			{"transform": "none", "normalize": "quantile", "quantiles": {"sha256": "%x"}}}`, sha256.Sum256([]byte(text)))
		_, err := r.EvaluateResult(ctx, EvaluateJob{Input: done.Input, Model: save(t, "model.json", model), Quantiles: save(t, workdir.QuantilesFile, text)})
		return err
	}
	const target = `"genes": ["A0", "B0", "C0"], "target": [1, 2, 3]`
	newerPlan := filepath.Dir(save(t, workdir.PlanFile, `{"format_version": 99}`))

	all := []error{ErrUsage, ErrInput, ErrTransient, ErrOutputTaken, ErrUnfinished, ErrNewerFormat, fs.ErrNotExist}
	for name, c := range map[string]struct {
		err  error
		want []error
	}{
		"no output":             {runOn(done.Input, ""), []error{ErrUsage}},
		"another analysis":      {runOn(prepared.Input, done.Output), []error{ErrUsage, ErrOutputTaken}},
		"a file in the way":     {runOn(done.Input, filepath.Dir(save(t, workdir.ReportFile, "mine"))), []error{ErrUsage, ErrOutputTaken}},
		"an empty file":         {runOn(save(t, "data.csv", ""), t.TempDir()), []error{ErrInput}},
		"a missing file":        {runOn(filepath.Join(t.TempDir(), "absent.csv"), t.TempDir()), []error{ErrInput, fs.ErrNotExist}},
		"an outage":             {runOn(s3Input, t.TempDir()), []error{ErrTransient}},
		"fit before prepare":    {r.Fit(ctx, t.TempDir(), 0), []error{ErrInput, ErrUnfinished}},
		"merge before fit":      {unmerged, []error{ErrInput, ErrUnfinished}},
		"a model that is newer": {newerModel, []error{ErrInput, ErrNewerFormat}},
		"a negative version":    {negative, []error{ErrInput}},
		"current quantiles":     {withQuantiles(`{"format_version": 1, ` + target + `}`), nil},
		"newer quantiles":       {withQuantiles(`{"format_version": 99, ` + target + `}`), []error{ErrInput, ErrNewerFormat}},
		"unversioned quantiles": {withQuantiles(`{` + target + `}`), []error{ErrInput}},
		"a plan that is newer":  {r.Fit(ctx, newerPlan, 0), []error{ErrInput, ErrNewerFormat}},
	} {
		for _, target := range all {
			if got := errors.Is(c.err, target); got != slices.Contains(c.want, target) {
				t.Errorf("%s: errors.Is(%v, %q) is %t", name, c.err, target, got)
			}
		}
	}
}

func TestConstructorsAgreeOnTheDefaults(t *testing.T) {
	o := DefaultOptions()
	want := evidence.Options{Permutations: 1000, Search: search.Options{Penalty: sggm.Penalty{Gamma: 0.5}, Effort: 1, Seed: 1}}
	for name, got := range map[string]evidence.Options{
		"evidence": evidence.DefaultOptions(),
		"pipeline": {Permutations: o.Evidence.Permutations, Resamples: o.Evidence.Resamples, Search: o.Search.forSearch()},
	} {
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

// counts draws whole numbers, as from sequencing, whose logarithms are triangles.
func counts(groups, samples int) *expression.Matrix {
	m := triangles(groups, samples)
	for i, x := range m.Values {
		m.Values[i] = math.Round(math.Exp2(x))
	}
	return m
}

func TestAGoCallerGetsTheFiguresOfEvaluate(t *testing.T) {
	for _, c := range []struct {
		groups    int
		transform string
	}{{2, expression.MethodLog2}, {34, expression.MethodRankNormal}, {groupsBeyondInlineQuantiles, expression.MethodLog2}} {
		m := counts(c.groups, 60)
		job := quickJob(t, m, "set\t\tA0\tB0\tC0\n")
		o := &job.Options.Preprocess
		o.Transform, o.Covariates, o.CovariateColumns = c.transform, save(t, "samples.csv", sheetOf(m.Samples)), []string{"age"}
		run(t, job)
		path := filepath.Join(job.Output, workdir.ModelFile("set"))
		want, err := new(Runner).EvaluateResult(t.Context(), EvaluateJob{Input: job.Input, Model: path, Covariates: o.Covariates})
		must(t, err)

		model, err := sggm.ReadModel(strings.NewReader(load(t, path)))
		must(t, err)
		var written strings.Builder
		must(t, sggm.WriteModel(&written, model))
		if written.String() != load(t, path) {
			t.Errorf("%v: reading and writing changed the model", c)
		}

		age := expression.Covariate{Name: "age"}
		for s := range m.Samples {
			age.Numbers = append(age.Numbers, ageOf(s))
		}
		if c.groups == groupsBeyondInlineQuantiles {
			_, err := model.Preprocess(t.Context(), m, age)
			checkFails(t, err, 2, "LoadQuantiles")
			must(t, model.Preprocessing.LoadQuantiles(strings.NewReader(load(t, job.Output, workdir.QuantilesFile))))
		}
		data, err := model.Preprocess(t.Context(), m, age)
		must(t, err)
		densities, err := model.LogDensities(t.Context(), data)
		must(t, err)
		checkNear(t, "the log-likelihood", floats.Sum(densities), want.LogLikelihood, 0)
		if !slices.Equal(m.Values, counts(c.groups, 60).Values) {
			t.Errorf("%v: Preprocess changed the caller's matrix", c)
		}
	}
}

func TestEvaluateMatchesOtherSpellingsOfTheGenes(t *testing.T) {
	m := triangles(34, 40)
	job := quickJob(t, m, "set\t\tA0\tB0\tC0\n")
	run(t, job)
	for g, name := range m.Genes {
		m.Genes[g] = strings.ToLower(name)
	}
	got, err := evaluate(t, EvaluateJob{Input: save(t, "lower.csv", csvOf(m)), Model: filepath.Join(job.Output, workdir.ModelFile("set"))})
	must(t, err)
	checkNear(t, "the log-likelihood", got.LogLikelihood, modelOf(t, job.Output, "set").Score.LogLikelihood, 1e-4)
}

func TestAnInspectionHoldsTheWholeDescription(t *testing.T) {
	var d table.Description
	// The last three are for the later steps, and not for the user.
	names := lists.Map(reflect.VisibleFields(reflect.TypeOf(d)), func(f reflect.StructField) string { return f.Name })
	names = slices.DeleteFunc(names, lists.Among([]string{"Notes", "guessedEncoding", "UnusualSamples", "Aliases", "Symbols"}))
	for _, name := range names {
		switch field := reflect.ValueOf(&d).Elem().FieldByName(name); field.Kind() {
		case reflect.String:
			field.SetString("text")
		case reflect.Int:
			field.SetInt(1)
		case reflect.Slice:
			field.Set(reflect.MakeSlice(field.Type(), 1, 1))
		}
	}
	got := reflect.ValueOf(*newInspection(triangles(1, 3), &d))
	for _, name := range names {
		mine, errMine := json.Marshal(got.FieldByName(name).Interface())
		want, errWant := json.Marshal(reflect.ValueOf(d).FieldByName(name).Interface())
		if must(t, errors.Join(errMine, errWant)); string(mine) != string(want) {
			t.Errorf("%s is %s, want %s", name, mine, want)
		}
	}
}
