package pipeline

import (
	"maps"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

func TestNormalizeKeepsOutOfAFolderThatItReads(t *testing.T) {
	quick := quickJob(t, confounded(20), "")
	job := NormalizeJob{Input: filepath.Dir(quick.Input), Options: quick.Options}
	before := tree(t, job.Input)
	for _, name := range []string{"data.csv", "normalized.parquet"} {
		job.Output = filepath.Join(job.Input, name)
		checkFails(t, new(Runner).Normalize(t.Context(), job), 2, "which this command reads")
	}
	if !maps.Equal(tree(t, job.Input), before) {
		t.Error("the input has changed")
	}

	t.Chdir(t.TempDir())
	job.Output = "normalized.parquet"
	must(t, new(Runner).Normalize(t.Context(), job))
}

func TestNormalizeWritesWhatRunFitsBesideASampleWithoutValues(t *testing.T) {
	const empty = 7
	for _, transform := range []string{expression.MethodNone, expression.MethodLog2, expression.MethodRankNormal} {
		m := triangles(34, 90)
		for g := range m.Genes {
			m.Gene(g)[empty] = math.NaN()
		}
		job := quickJob(t, m, threeSets)
		o := &job.Options.Preprocess
		o.Transform, o.Covariates, o.Categorical = transform, save(t, "samples.csv", sheetOf(m.Samples)), []string{"batch"}
		_, err := new(Runner).Prepare(t.Context(), job)
		must(t, err)
		output := filepath.Join(t.TempDir(), "normalized.parquet")
		must(t, new(Runner).Normalize(t.Context(), NormalizeJob{job.Input, output, job.Options}))

		fitted, written := matrixAt(t, filepath.Join(job.Output, workdir.MatrixFile)), matrixAt(t, output)
		if len(fitted.Genes) != 9 || len(fitted.Samples) != 89 || !slices.Equal(written.Samples, m.Samples) {
			t.Fatalf("%s: run has %d genes by %d samples, and normalize the samples %v", transform, len(fitted.Genes), len(fitted.Samples), written.Samples)
		}
		for g, gene := range fitted.Genes {
			values := written.Gene(slices.Index(written.Genes, gene))
			if !math.IsNaN(values[empty]) || !slices.Equal(slices.Concat(values[:empty], values[empty+1:]), fitted.Gene(g)) {
				t.Errorf("%s: normalize gives %s the values %v, and run %v", transform, gene, values[:empty+1], fitted.Gene(g)[:empty])
			}
		}
	}
}
