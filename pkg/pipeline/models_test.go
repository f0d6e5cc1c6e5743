package pipeline

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// So many triangles have more than 1,000 genes, so their models leave the quantiles to a file.
const groupsBeyondInlineQuantiles = 334

func evaluate(t *testing.T, job EvaluateJob) (Evaluation, error) {
	t.Helper()
	var text strings.Builder
	if err := new(Runner).Evaluate(t.Context(), job, &text); err != nil {
		return Evaluation{}, err
	}
	return parse[Evaluation](t, text.String()), nil
}

func score(t *testing.T, job ScoreJob) string {
	t.Helper()
	var text strings.Builder
	must(t, new(Runner).Score(t.Context(), job, &text))
	return text.String()
}

func matrixAt(t *testing.T, uri string) *expression.Matrix {
	t.Helper()
	m, _, err := table.Read(t.Context(), storage.New(), uri, table.Options{}, nil)
	must(t, err)
	return m
}

func TestEveryCommandPreprocessesAsTheRunDid(t *testing.T) {
	for _, c := range []struct {
		groups     int
		transform  string
		covariates bool
	}{{2, expression.MethodNone, false}, {34, expression.MethodLog2, false}, {2, expression.MethodRankNormal, false}, {34, expression.MethodRankNormal, true}, {groupsBeyondInlineQuantiles, expression.MethodLog2, true}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			m := triangles(c.groups, 150)
			m.Gene(1)[140] = math.NaN()
			job := quickJob(t, m, "other\t\tA1\tB1\tC1\nset\t\tA0\tB0\tC0\tC1\n")
			o := &job.Options.Preprocess
			if o.Transform = c.transform; c.covariates {
				o.Covariates, o.Categorical = save(t, "samples.csv", sheetOf(m.Samples)), []string{"batch"}
			}
			run(t, job)
			path, want := filepath.Join(job.Output, workdir.ModelFile("set")), modelOf(t, job.Output, "set").Score

			scored := score(t, ScoreJob{job.Input, path, job.Options})
			checkNear(t, "the score", parse[*sggm.Model](t, scored).Score.Total, want.Total, 1e-4)
			normalized := filepath.Join(t.TempDir(), "normalized.parquet")
			must(t, new(Runner).Normalize(t.Context(), NormalizeJob{job.Input, normalized, job.Options}))

			var all Evaluation
			for name, e := range map[string]EvaluateJob{
				"the run's model":     {Input: job.Input, Model: path, Covariates: o.Covariates},
				"the scored model":    {Input: job.Input, Model: save(t, "model.json", scored), Covariates: o.Covariates},
				"normalized data":     {Input: normalized, Model: path, Preprocessed: true},
				"the prepared matrix": {Input: filepath.Join(job.Output, workdir.MatrixFile), Model: path, Preprocessed: true},
			} {
				got, err := evaluate(t, e)
				must(t, err)
				checkNear(t, "the log-likelihood of "+name, got.LogLikelihood, want.LogLikelihood, 1e-4)
				if got.Samples != 149 || len(got.LeftOut) != 1 {
					t.Errorf("%s: %d samples, without %v", name, got.Samples, got.LeftOut)
				}
				if name == "the run's model" {
					all = got
				}
			}

			// Neither the other samples, nor more genes, nor their order change a sample's figure.
			m.KeepSamples(append([]bool{false, true, true}, make([]bool, 147)...))
			addGene(m, "NEW", func(int) float64 { return 0 })
			order := lists.Sequence(len(m.Genes))
			slices.Reverse(order)
			m.KeepGenes(order)
			two, err := evaluate(t, EvaluateJob{Input: save(t, "two.csv", csvOf(m)), Model: path, Covariates: o.Covariates})
			if must(t, err); !slices.Equal(two.PerSample, all.PerSample[1:3]) {
				t.Errorf("two samples alone have %v, and among all %v", two.PerSample, all.PerSample[1:3])
			}
		})
	}
}

func TestEvaluateSaysWhatItLacks(t *testing.T) {
	m := triangles(groupsBeyondInlineQuantiles, 30)
	job := quickJob(t, m, "set\t\tA0\tB0\tC0\n")
	sheet := save(t, "samples.csv", sheetOf(m.Samples))
	job.Options.Preprocess.Covariates = sheet
	run(t, job)
	path := filepath.Join(job.Output, workdir.ModelFile("set"))
	moved := save(t, "model.json", load(t, path))
	_, err := evaluate(t, EvaluateJob{Input: job.Input, Model: moved, Covariates: sheet, Quantiles: filepath.Join(job.Output, workdir.QuantilesFile)})
	must(t, err)

	for message, c := range map[string]struct {
		job  EvaluateJob
		code int
	}{
		"--covariates":        {EvaluateJob{Input: job.Input, Model: path}, 2},
		"--quantiles":         {EvaluateJob{Input: job.Input, Model: moved, Covariates: sheet}, 3},
		"is not from the run": {EvaluateJob{Input: job.Input, Model: moved, Covariates: sheet, Quantiles: sheet}, 3},
		"has 3 of the 1002":   {EvaluateJob{Input: save(t, "few.csv", csvOf(triangles(1, 30))), Model: path, Covariates: sheet}, 3},
		"has no gene A0":      {EvaluateJob{Input: save(t, "other.csv", csvOf(confounded(30))), Model: path, Covariates: sheet}, 3},
		`holds "x"`:           {EvaluateJob{Input: job.Input, Model: path, Covariates: save(t, "new.csv", strings.Replace(load(t, sheet), ",f,", ",x,", 1))}, 3},
		`line 31 (sample "s01"), column "age": "old" is not a number`: {EvaluateJob{Input: job.Input, Model: path, Covariates: save(t, "new.csv", strings.Replace(load(t, sheet), ",20.5", ",old", 1))}, 3},
		"cannot be applied": {EvaluateJob{Input: job.Input, Model: save(t, "model.json", strings.Replace(load(t, path), `"none"`, `"vst"`, 1))}, 3},
	} {
		_, err := evaluate(t, c.job)
		checkFails(t, err, c.code, message)
	}
}

func TestSimulateDrawsWhatScoreRecovers(t *testing.T) {
	path := testenv.Repo(t, "pkg/sggm/testdata/marks_plain.json")
	job := SimulateJob{Model: path, Output: filepath.Join(t.TempDir(), "draws.csv"), Samples: 20_000, Seed: 1}
	must(t, new(Runner).Simulate(t.Context(), job))
	want, got := parse[*sggm.Model](t, load(t, path)), parse[*sggm.Model](t, score(t, ScoreJob{job.Output, path, DefaultOptions()}))
	for i, e := range got.Edges {
		checkNear(t, "the covariance of "+e.A+" and "+e.B, e.Covariance/want.Edges[i].Covariance, 1, 0.06)
	}

	first := load(t, job.Output)
	for seed, same := range map[uint64]bool{1: true, 2: false} {
		job.Seed = seed
		if must(t, new(Runner).Simulate(t.Context(), job)); (load(t, job.Output) == first) != same {
			t.Errorf("seed %d gave the draws of seed 1: %v", seed, !same)
		}
	}
}

// For exact draws from p, the mean of q/p is 1 whatever the density q is. Here q is p without its last stratum.
func TestSimulateAgreesWithEvaluateWhereZIsNotOne(t *testing.T) {
	path := testenv.Repo(t, "pkg/sggm/testdata/bowtie_shared_hub.json")
	draws := filepath.Join(t.TempDir(), "draws.csv")
	must(t, new(Runner).Simulate(t.Context(), SimulateJob{Model: path, Output: draws, Samples: 20_000, Seed: 1}))
	p, err := evaluate(t, EvaluateJob{Input: draws, Model: path})
	must(t, err)
	q, err := evaluate(t, EvaluateJob{Input: draws, Model: save(t, "q.json", strings.Replace(load(t, path), `"stratum": [{"C": [0, null]}], `, "", 1))})
	must(t, err)
	var mean float64
	for s, sample := range p.PerSample {
		mean += math.Exp(q.PerSample[s].LogLikelihood-sample.LogLikelihood) / float64(p.Samples)
	}
	if checkNear(t, "the mean density ratio", mean, 1, 0.015); q.LogLikelihood >= p.LogLikelihood {
		t.Errorf("the draws are likelier under another model: %g against %g", q.LogLikelihood, p.LogLikelihood)
	}
}

func TestNormalizeEqualsLimma(t *testing.T) {
	want := matrixAt(t, testenv.Shared(t, "reference/quantile/limma.csv"))
	for _, name := range []string{"out.parquet", "out.arrow", "out.csv", "out.tsv"} {
		job := NormalizeJob{testenv.Shared(t, "reference/quantile/input.csv"), filepath.Join(t.TempDir(), name), DefaultOptions()}
		must(t, new(Runner).Normalize(t.Context(), job))
		got := matrixAt(t, job.Output)
		if !slices.Equal(got.Genes, want.Genes) || !slices.Equal(got.Samples, want.Samples) {
			t.Fatalf("%s has other genes or samples", name)
		}
		for i, x := range want.Values {
			if !math.IsNaN(x) || !math.IsNaN(got.Values[i]) {
				checkNear(t, fmt.Sprint("value ", i, " of ", name), got.Values[i], x, 1e-8)
			}
		}
	}
}
